"""What can be known of a text without a font at hand."""

import re
from decimal import Decimal
from unicodedata import east_asian_width

from inspections.standards.core.numbers import shown

# What XML cannot hold, and the marks that would turn the rest of a line around.
_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
_LATIN_WIDTH = 0.56


def printable(text: str) -> str:
    return _UNPRINTABLE.sub(" ", text.replace("\r\n", "\n"))


def figure(value: Decimal) -> str:
    """As it was read or rounded, so that 35.0 keeps its zero; a long quotient is cut."""
    written = f"{value:f}"
    return written if len(written.partition(".")[2]) <= 3 else shown(value)


def width_of(text: str) -> float:
    """In ems, roughly."""
    if text.isascii():
        return len(text) * _LATIN_WIDTH
    return sum(1 if east_asian_width(letter) in "WF" else _LATIN_WIDTH for letter in text)


def shortened(text: str, ems: float, *, keep_start: bool = False) -> str:
    """Cut in the middle. Set numbers differ at their ends, and lots' names at their starts."""

    def ends(kept: int) -> str:
        start = kept - kept // 3 - 1 if keep_start else kept // 3
        return f"{text[:start]}…{text[start - kept :]}"

    if width_of(text) <= ems:
        return text
    kept = min(len(text), int(ems / _LATIN_WIDTH))
    while kept > 2 and width_of(ends(kept)) > ems:
        kept -= 1
    return ends(kept)
