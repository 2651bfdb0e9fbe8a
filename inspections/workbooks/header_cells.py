"""What a cell of a header looks like, and the words that stand over each column."""

import re
from collections.abc import Sequence
from datetime import date
from itertools import pairwise

from .cells.clues import USUAL_AGES, clues_in
from .cells.numbers import looks_like_figure
from .cells.text import is_blank, text_of, ticked
from .headers import qualifiers_of, words_of
from .sheets import Cell, Sheet

_ROWS_MEASURED = 50
_LAST_ORDINAL = 30
_A_GRADE = re.compile(r"\s*C[UF]?[0-9]{2,3}\s*", re.IGNORECASE)


def header_parts(sheet: Sheet, top: int, main: int, bottom: int) -> list[tuple[str, ...]]:
    # Only a CSV's header says how wide its table is; other files leave out blanks at a row's end.
    width = max(map(len, sheet.rows[top : bottom + (1 if sheet.delimiter else _ROWS_MEASURED)]))
    levels = [
        [_header_text(sheet.at(row, index)) for index in range(width)]
        for row in range(top, bottom + 1)
    ]
    for row, (level, below) in enumerate(pairwise(levels), top):
        merged = {m.left: m.right for m in sheet.merges_from(row)}
        reach = -1
        for index in range(width):
            if level[index]:
                # With no merged cells to go by, as in a CSV, a header spans the words below it.
                reach = merged.get(index, width if below[index] else index)
                if row < main and not is_numbered(below[index]):
                    level[index], reach = (level[index] if not below[index] else ""), index
            elif index <= reach and (below[index] or reach < width):
                level[index] = level[index - 1]
    parts = [tuple(dict.fromkeys(filter(None, column))) for column in zip(*levels, strict=True)]
    lowest = levels[-1]
    return [
        () if index and not lowest[index] and own == parts[index - 1] else own
        for index, own in enumerate(parts)
    ]


def _header_text(cell: Cell) -> str:
    """A unit on a row of its own gets the brackets that mark it as one."""
    text = "" if is_blank(cell) else text_of(cell)
    return (
        f"({text.strip('()（） ')})" if (len(text) > 1 or text == "N") and is_unit(cell) else text
    )


def is_a_grade(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_A_GRADE.fullmatch(cell))


def could_be_header(cells: Sequence[Cell]) -> bool:
    for cell in cells:
        if isinstance(cell, date) or is_a_grade(cell) or _offers_boxes(cell):
            return False
        if (
            looks_like_figure(cell)
            and not is_numbered(cell)
            and not (is_worded(cell) or is_qualifier(cell))
        ):
            return False
    return True


def _offers_boxes(cell: Cell) -> bool:
    return isinstance(cell, str) and "□" in cell.replace("☐", "□") and ticked(cell) != cell


def is_qualifier(cell: Cell) -> bool:
    """28d, 150mm or 标养, which say what the results under them are of."""
    if not isinstance(cell, str) or not clues_in(cell):
        return False
    bare, states = qualifiers_of([cell])
    return bool(states) and not any(words_of(part).stems[0] for part in bare)


def is_worded(cell: Cell) -> bool:
    """28d强度 starts as a figure does."""
    return isinstance(cell, str) and len(words_of(cell).stems[0].strip("0123456789")) > 1


def is_numbered(cell: Cell) -> bool:
    if isinstance(cell, float | int):
        return cell in range(1, _LAST_ORDINAL + 1)
    if not isinstance(cell, str) or not cell:
        return False
    words = words_of(cell)
    return 0 < words.ordinal <= _LAST_ORDINAL and not re.search(
        r"[-+0-9]", words.stems[0] + cell[:1].strip("0123456789")
    )


def is_unit(cell: Cell) -> bool:
    words = words_of(f"({text_of(cell).strip('()（） ')})")
    return bool(words.unit) and not words.stems[0] and not words.ordinal


def count_up(ordinals: list[int]) -> bool:
    return all(b in (a + 1, 1) for a, b in pairwise(ordinals)) and max(ordinals) > 1


def are_ages(numbers: Sequence[int]) -> bool:
    return set(numbers) <= set(USUAL_AGES) and max(numbers, default=0) >= 7
