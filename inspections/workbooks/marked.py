"""A refused file's cells, written out again with each problem marked where it stands."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import IO, Any

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill
from openpyxl.worksheet.cell_range import CellRange, MultiCellRange

from ..standards.core.text import Text
from .formats.opening import open_sheets
from .problems import Findings, Problem, Refused, column_letters
from .sheets import Fault, Sheet
from .writing import Listing, add_listing, new_sheet, safe_cell

_PROBLEMS = Text("Problems", "问题清单")
_HEADERS = (Text("Sheet", "工作表"), Text("Cell", "单元格"), Text("Problem", "问题"))
_FILL = PatternFill("solid", fgColor="FFC7CE")
_FONT = Font(bold=True, color="9C0006")
_COLUMN_WIDTH = 15


def write_marked(
    data: bytes,
    problems: Sequence[Problem],
    answers: Mapping[str, str],
    language: str | None,
    into: IO[bytes],
    on_row: Callable[[int], None] = lambda rows: None,
) -> None:
    """Once its cells are mended, the copy can be uploaded in the original's place.

    `on_row` is called for each row that is copied, with the number of them all.
    """
    workbook, sheets = Workbook(write_only=True), _sheets(data, answers)
    total = sum(len(sheet.rows) for sheet in sheets)
    for sheet in sheets:
        notes: dict[int, dict[int, str]] = defaultdict(dict)
        for problem in problems:
            if problem.sheet == sheet.name and problem.cell:
                notes[problem.place.row][problem.place.column] = problem.message.into(language)
        _copy(sheet, new_sheet(workbook, sheet.name), notes, lambda: on_row(total))
    rows = [(each.sheet, each.cell, each.message.into(language)) for each in problems]
    headers = [header.into(language) for header in _HEADERS]
    add_listing(workbook, Listing(_PROBLEMS.into(language), headers, rows, widths={2: 110}))
    workbook.save(into)


def count_cells(data: bytes, answers: Mapping[str, str]) -> int:
    """What the time of writing the copy grows with."""
    return sum(len(row) for sheet in _sheets(data, answers) for row in sheet.rows)


def _sheets(data: bytes, answers: Mapping[str, str]) -> list[Sheet]:
    try:
        return open_sheets(data, Findings(answers))
    except Refused:
        return []


def _copy(
    sheet: Sheet, copy: Any, notes: Mapping[int, Mapping[int, str]], on_row: Callable[[], None]
) -> None:
    for column in range(max(map(len, sheet.rows), default=0)):
        copy.column_dimensions[column_letters(column)].width = _COLUMN_WIDTH
    with suppress(ValueError):  # ranges that no spreadsheet could hold
        copy.merged_cells = MultiCellRange(
            [
                CellRange(None, m.left + 1, m.top + 1, m.right + 1, m.bottom + 1)
                for m in sheet.merges
            ]
        )
    for number, row in enumerate(sheet.rows):
        marks = notes.get(number, {})
        width = max(len(row), max(marks, default=-1) + 1)
        copy.append([_cell(copy, sheet.at(number, c), marks.get(c)) for c in range(width)])
        on_row()


def _cell(copy: Any, value: Any, note: str | None) -> Cell | None:
    if value == "" and not note:
        return None
    cell = safe_cell(copy, (value.code or "#N/A") if isinstance(value, Fault) else value)
    if note:
        cell.fill, cell.font = _FILL, _FONT
        cell.comment = Comment(str(safe_cell(copy, note).value), "SiteQA", height=110, width=340)
    return cell
