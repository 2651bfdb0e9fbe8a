"""Writing xlsx, row by row. Text stays text: nothing that a person typed becomes a formula."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import IO, Any

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, Cell, WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.worksheet.datavalidation import DataValidation

from .problems import column_letters

CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

_LISTS = "Lists"
_LONGEST_TEXT = 32_767
_LONGEST_NAME = 31
_LAST_CHECKED_ROW = 5_000
_NOT_IN_A_NAME = dict.fromkeys(map(ord, "[]:*?/\\'"), " ")
_HEADER_FONT = Font(bold=True)
_HEADER_FILL = PatternFill("solid", fgColor="DDE6EE")
_HEADER_ALIGNMENT = Alignment(vertical="center", wrap_text=True)


@dataclass
class Listing:
    """A sheet with one header row."""

    name: str
    headers: Sequence[str]
    rows: Iterable[Sequence[Any]] = ()
    widths: dict[int, int] = field(default_factory=dict)
    lists: dict[int, Sequence[str]] = field(default_factory=dict)  # drop-downs, by column
    text_columns: Sequence[int] = ()  # so that a typed 3-1 stays a set's number


def new_sheet(workbook: Workbook, name: str) -> Any:
    title = ILLEGAL_CHARACTERS_RE.sub("", name).translate(_NOT_IN_A_NAME).strip()
    return workbook.create_sheet(title[:_LONGEST_NAME] or None)


def safe_cell(sheet: Any, value: Any) -> Cell:
    if not isinstance(value, str):
        cell = WriteOnlyCell(sheet, value)
        if isinstance(value, date):
            cell.number_format = "yyyy-mm-dd hh:mm" if isinstance(value, datetime) else "yyyy-mm-dd"
        return cell
    cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("", value)[:_LONGEST_TEXT] or None)
    if cell.value:
        cell.data_type = "s"
    return cell


def write_listings(listings: Iterable[Listing], into: IO[bytes]) -> None:
    workbook = Workbook(write_only=True)
    lists: list[str] = []
    for listing in listings:
        sheet = add_listing(workbook, listing)
        for column, choices in listing.lists.items():
            if choices:
                first = len(lists) + 1
                lists += choices
                _offer(sheet, column, f"{_LISTS}!$A${first}:$A${len(lists)}")
    if lists:
        # On a sheet of their own, since a list written into the rule holds only 255 characters.
        hidden = new_sheet(workbook, _LISTS)
        hidden.sheet_state = "hidden"
        # In one column: across, it could be too wide to upload; side by side, it reads as results.
        for choice in lists:
            hidden.append([safe_cell(hidden, choice)])
    workbook.save(into)


def add_listing(workbook: Workbook, listing: Listing) -> Any:
    sheet = new_sheet(workbook, listing.name)
    sheet.freeze_panes = "A2"
    for column, header in enumerate(listing.headers):
        dimension = sheet.column_dimensions[column_letters(column)]
        wide = sum(1 if character.isascii() else 2 for character in header)
        dimension.width = listing.widths.get(column, min(max(wide + 3, 13), 30))
        if column in listing.text_columns:
            dimension.number_format = "@"
    sheet.append([_header_cell(sheet, header) for header in listing.headers])
    for row in listing.rows:
        sheet.append([None if value in (None, "") else safe_cell(sheet, value) for value in row])
    return sheet


def _header_cell(sheet: Any, header: str) -> Cell:
    cell = safe_cell(sheet, header)
    cell.font, cell.fill, cell.alignment = _HEADER_FONT, _HEADER_FILL, _HEADER_ALIGNMENT
    return cell


def _offer(sheet: Any, column: int, source: str) -> None:
    letter = column_letters(column)
    rule = DataValidation(type="list", formula1=source, allow_blank=True)
    rule.add(f"{letter}2:{letter}{_LAST_CHECKED_ROW}")
    sheet.data_validations.append(rule)
