"""Opening a blank. Only its cells' looks and words are kept, so nothing in it is ever run."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any
from zipfile import ZipFile

from openpyxl import Workbook, load_workbook
from openpyxl.formatting.formatting import ConditionalFormattingList
from openpyxl.utils import get_column_letter, range_boundaries
from openpyxl.worksheet.datavalidation import DataValidationList
from openpyxl.worksheet.worksheet import Worksheet

from ...standards.core.text import Text
from ..formats.damage import DAMAGED, refusing_damage
from ..limits import MEGABYTE
from ..problems import refusal
from .labels import COLUMNS

LARGEST = 2 * MEGABYTE
MOST_ROWS, MOST_COLUMNS = 200, 80
_MOST_SHEETS_TRIED = 5
_LARGEST_UNPACKED = 4 * MEGABYTE
_MOST_SPANNED = 100_000  # cells of all merges and links, each of which is made on opening

_NO_XLSX = Text(
    "This is not an xlsx workbook, or it has a password. Save the blank as xlsx, with none.",
    "这不是 xlsx 工作簿，或设有密码。请将空白表另存为不带密码的 xlsx。",
)
_TOO_LARGE = Text(
    "A blank may have {rows} rows and {columns} columns. Save the one form in a file by itself.",
    "空白表最多 {rows} 行、{columns} 列。请将这一张表单独另存为一个文件。",
).format(rows=MOST_ROWS, columns=MOST_COLUMNS)
_SPANS = re.compile(
    rb"""<(?:\w+:)?(?:mergeCell|hyperlink|comment)\s[^>]*?\bref\s*=\s*["']([^"']*)"""
)


@dataclass(frozen=True, order=True)
class Box:
    """A cell, or a merged range. Rows and columns count from 1."""

    top: int
    left: int
    bottom: int
    right: int
    text: str = ""

    @property
    def name(self) -> str:
        return f"{get_column_letter(self.left)}{self.top}"


class Blank:
    def __init__(self, sheet: Worksheet) -> None:
        self.sheet, self.height, self.width = sheet, sheet.max_row, sheet.max_column
        self._at: dict[tuple[int, int], Box] = {}
        for merged in sheet.merged_cells.ranges:
            box = self._box(merged.min_row, merged.min_col, merged.max_row, merged.max_col)
            self._at |= dict.fromkeys(merged.cells, box)
        for row in range(1, self.height + 1):
            for column in range(1, self.width + 1):
                if (row, column) not in self._at:
                    self._at[row, column] = self._box(row, column, row, column)

    def _box(self, top: int, left: int, bottom: int, right: int) -> Box:
        value = self.sheet.cell(top, left).value
        return Box(top, left, bottom, right, "" if value is None else str(value).strip())

    @cached_property
    def boxes(self) -> dict[str, Box]:
        """By name, in reading order."""
        return {box.name: box for box in sorted(set(self._at.values()))}

    def at(self, row: int, column: int) -> Box | None:
        return self._at.get((row, column))

    def within(self, top: int, left: int, bottom: int, right: int) -> list[Box]:
        """Every box that reaches into this range."""
        places = ((r, c) for r in range(top, bottom + 1) for c in range(left, right + 1))
        return sorted({self._at[place] for place in places if place in self._at})

    def is_ruled(self, box: Box) -> bool:
        return _is_ruled(self.sheet.cell(box.top, box.left).border)

    def is_bare(self, row: int) -> bool:
        """Whether the row has neither words nor rules."""
        return not any(b.text or self.is_ruled(b) for b in self.within(row, 1, row, self.width))


def open_blank(data: bytes, sheet_name: str = "") -> Blank:
    """That sheet, or else the first that shows, alone in its workbook. Raises Refused."""
    with _opened(data) as book:
        sheet = book[sheet_name] if sheet_name else _visible(book)[0]
        if not _fits(sheet):
            raise refusal(_TOO_LARGE)
        for name in set(book.sheetnames) - {sheet.title}:
            del book[name]
        book.active = 0
        book.defined_names.clear()
        _strip(sheet)
        return Blank(sheet)


def sheet_with_table(data: bytes) -> str:
    """The first that shows and heads a table of items: a cover or a guide may come before it."""
    with _opened(data) as book:
        for sheet in filter(_fits, _visible(book)[:_MOST_SHEETS_TRIED]):
            texts = [str(value) for row in sheet.values for value in row if value]
            if all(any(map(COLUMNS[column].matches, texts)) for column in ("item", "record")):
                return sheet.title
    return ""


@contextmanager
def _opened(data: bytes) -> Iterator[Workbook]:
    if not data.startswith(b"PK"):
        raise refusal(_NO_XLSX)
    with refusing_damage():
        _check_size(data)
        yield load_workbook(io.BytesIO(data), data_only=True, keep_links=False, rich_text=True)


def _visible(book: Workbook) -> list[Worksheet]:
    return [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]


def _fits(sheet: Worksheet) -> bool:
    """Empty cells far beyond the form, which someone gave a font or a fill, are dropped first."""
    if sheet.max_row > MOST_ROWS or sheet.max_column > MOST_COLUMNS:
        cells = vars(sheet)["_cells"]  # walking the rows would make every cell between them
        used = [at for at, c in cells.items() if c.value is not None or _is_ruled(c.border)]
        used += [(merged.max_row, merged.max_col) for merged in sheet.merged_cells.ranges]
        bottom, right = (max((at[axis] for at in used), default=1) for axis in (0, 1))
        for place in [at for at in cells if at[0] > bottom or at[1] > right]:
            del cells[place]
    return sheet.max_row <= MOST_ROWS and sheet.max_column <= MOST_COLUMNS


def _is_ruled(border: Any) -> bool:
    return any(side and side.style for side in (border.left, border.right, border.bottom))


def _check_size(data: bytes) -> None:
    with ZipFile(io.BytesIO(data)) as package:
        if sum(part.file_size for part in package.infolist()) > _LARGEST_UNPACKED:
            raise refusal(_TOO_LARGE)
        spanned = 0
        for part in package.infolist():
            content = package.read(part)
            # In UTF-16 neither a DOCTYPE nor a range would be seen here.
            if b"<!DOCTYPE" in content or b"<\0" in content[:8] or b"\0<" in content[:8]:
                raise refusal(DAMAGED)
            for span in _SPANS.findall(content):
                left, top, right, bottom = range_boundaries(span.decode())
                if not (left and top and right and bottom):
                    raise refusal(_TOO_LARGE)
                spanned += abs(right - left + 1) * abs(bottom - top + 1)
        if spanned > _MOST_SPANNED:
            raise refusal(_TOO_LARGE)


def _strip(sheet: Worksheet) -> None:
    """Formulas were read as their values. A picture might be someone's seal or signature."""
    sheet.defined_names.clear()
    sheet.tables.clear()
    sheet.conditional_formatting = ConditionalFormattingList()
    sheet.data_validations = DataValidationList()
    vars(sheet).update(_images=[], _charts=[], _pivots=[], legacy_drawing=None)
    for row in sheet.iter_rows():
        for cell in row:
            if cell.hyperlink or cell.comment:
                cell.hyperlink = cell.comment = None
