"""A first guess at a blank's layout, from its labels and the names of its rows."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher

from msgspec import structs

from ...standards.core.items import Item
from .labels import BOXES, COLUMNS, CONCLUSIONS, SIGNERS, caption_in, is_label, squeezed
from .layout import Layout, Line, lines_of, table_end
from .opening import Blank, Box

_ALIKE = 0.7  # under this, a row is left for a person to point at
_ASIDE = re.compile(r"[（(].*?[)）]|^.*·|:.*")


def propose(blank: Blank, items: Sequence[Item]) -> Layout:
    layout = _table(blank)
    lines = [line for line in lines_of(blank, layout) if line.name]
    claims = sorted(
        (match, -place, item.code)
        for place, item in enumerate(items)
        if (match := _match(item, lines))
    )
    # A row goes to the one item that fits it best. The others are left for a person.
    rows = {code: top for top, code in {-match[-1]: code for match, _, code in claims}.items()}
    return structs.replace(layout, boxes=_boxes(blank, layout), rows=rows)


def _table(blank: Blank) -> Layout:
    """Its head is the row that labels the most columns."""
    best: dict[str, Box] = {}
    for row in range(1, blank.height + 1):
        boxes = blank.within(row, 1, row, blank.width)[::-1]
        found = {c: b for b in boxes for c, label in COLUMNS.items() if label.matches(b.text)}
        if "item" in found and len(found) > max(len(best), 1):
            best = found
    if not best:
        return Layout()
    first = max(box.bottom for box in best.values()) + 1
    columns = {column: (box.left, box.right) for column, box in best.items()}
    return Layout(columns=columns, first_row=first, last_row=table_end(blank, first))


def _boxes(blank: Blank, layout: Layout) -> dict[str, str]:
    found: dict[str, str] = {}
    for box in blank.boxes.values():
        if not box.text or layout.first_row <= box.top <= layout.last_row:
            continue
        beside = blank.at(box.top, box.right + 1)
        for name, label in BOXES.items():
            is_free = beside and not is_label(beside.text)
            if beside and label.matches(box.text) and is_free and _is_a_box(blank, beside):
                found.setdefault(name, beside.name)
            elif caption_in(box.text, label) or (name in CONCLUSIONS and label.matches(box.text)):
                found.setdefault(name, box.name)
    for signer, conclusion in SIGNERS.items():
        if conclusion in found:
            found.setdefault(signer, found[conclusion])
    return found


def _is_a_box(blank: Blank, box: Box) -> bool:
    return bool(box.text) or box.right > box.left or blank.is_ruled(box)


def _match(item: Item, lines: Sequence[Line]) -> tuple[float, int, int] | None:
    """Its best row: how alike the names are, how many letters they share, and the row, negated."""
    scored = []
    for line in lines:
        if line.importance in (None, item.importance):
            for title in (item.title.zh, item.title.en):
                core, whole = squeezed(_ASIDE.sub("", title)), line.context + line.name
                names = (
                    line.name,
                    _ASIDE.sub("", line.name),
                    line.context,
                    whole,
                    line.name + line.context,
                )
                if (alike := max(_likeness(core, name) for name in names)) >= _ALIKE:
                    shared = set(squeezed(title)) & set(squeezed(whole))
                    scored.append((alike, len(shared), -line.top))
    return max(scored, default=None)


def _likeness(ours: str, theirs: str) -> float:
    return SequenceMatcher(None, ours, squeezed(theirs)).ratio()
