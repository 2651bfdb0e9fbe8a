"""A document as a workbook that prints on A4: a sheet for the form, and one for each annex."""

import io
import math
import re
from collections.abc import Iterator, Sequence
from datetime import UTC, date
from decimal import Decimal
from itertools import accumulate, pairwise

import segno
from openpyxl import Workbook
from openpyxl.drawing.image import Image
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.worksheet import Worksheet

from inspections.standards.core.text import Text

from ..charts import check_charts
from ..typography import width_of
from .description import (
    NUMBER,
    OUT_MARK,
    SCAN,
    TEXT_WIDTH,
    UNSIGNED,
    Annex,
    Block,
    Charts,
    Document,
    Form,
    Notes,
    Photos,
    Placed,
    Style,
    Table,
    Value,
    written,
)
from .pdf import svg_as_png

_RECORD = Text("Record", "记录")
_PAGE = Text("Page &P of &N", "第 &P 页　共 &N 页")
_RULE = Side("thin")
_FONTS = {"zh": "宋体", "en": "Arial"}

_PIXELS = 96 / 25.4  # in a mm
_CHARACTER = 7  # pixels in a unit of column width
_EM = 3.35  # mm: 9 pt, and a little to spare
_LINE = 12.5  # pt
_TALLEST_ROW = 409  # pt: Excel's limit
_MOST_ROWS_UNREPEATED = 16
_QR_SIZE = 20  # mm


def as_xlsx(document: Document, language: str) -> bytes:
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    add_sheets(workbook, document, language)
    workbook.properties.title = written(document.title, language)
    workbook.properties.creator = "SiteQA"
    workbook.properties.created = document.provenance.at.astimezone(UTC).replace(tzinfo=None)
    saved = io.BytesIO()
    workbook.save(saved)
    return saved.getvalue()


def add_sheets(workbook: Workbook, document: Document, language: str) -> None:
    for style in _styles(language):
        if style.name not in workbook.named_styles:
            workbook.add_named_style(style)
    sheets = _by_sheet(document)
    on_a_blank = bool(workbook.worksheets) and not sheets[0][1]  # which has no room for the code
    for head, blocks in sheets:
        if blocks or not workbook.worksheets:
            with_code = isinstance(head, Form) or (on_a_blank and blocks is sheets[-1][1])
            title = head.title if isinstance(head, Annex) else _RECORD
            name = re.sub(r"[\\/*?:\[\]']", " ", title.into(language))[:28]
            sheet = _Sheet(workbook.create_sheet(name), blocks, language)
            sheet.write(document, head, with_code=with_code)


def _by_sheet(document: Document) -> list[tuple[Annex | Form, list[Block]]]:
    sheets: list[tuple[Annex | Form, list[Block]]] = [(Form(document.title, document.number), [])]
    for block in document.blocks:
        if isinstance(block, Annex | Form):
            sheets.append((block, []))
        elif not isinstance(block, Table) or block.rows:
            sheets[-1][1].append(block)
    return sheets


def _styles(language: str) -> Iterator[NamedStyle]:
    def style(name: str, side: str, size: int = 9, *, bold: bool = False) -> NamedStyle:
        turn = (255 if language == "zh" else 90) if name == Style.UPRIGHT else 0
        alignment = Alignment(
            side, "top" if turn else "center", textRotation=turn, wrap_text=not turn
        )
        font = Font(_FONTS[language], size, bold)
        return NamedStyle(f"record {name}", font, alignment=alignment)

    for each in Style:
        side = "left" if each is Style.PLAIN else "center"
        ruled = style(each, side, bold=each in (Style.STRONG, Style.OUT))
        ruled.border = Border(_RULE, _RULE, _RULE, _RULE)
        if each in (Style.LABEL, Style.UPRIGHT):
            ruled.fill = PatternFill("solid", "F3F3F3")
        yield ruled
    yield style("title", "center", 14, bold=True)
    yield style("heading", "left", bold=True)
    yield style("number", "right")
    yield style("note", "left", 8)


def _edges(table: Table) -> list[int]:
    """Whole millimetres, so that tables share the columns that they nearly share."""
    return [round(edge) for edge in accumulate(table.millimetres, initial=0.0)]


class _Sheet:
    """Its columns are cut wherever any of its tables has an edge."""

    def __init__(self, sheet: Worksheet, blocks: Sequence[Block], language: str) -> None:
        self.sheet, self.blocks, self.language = sheet, blocks, language
        self.tables = [block for block in blocks if isinstance(block, Table)]
        self.edges = sorted({0, TEXT_WIDTH, *(e for table in self.tables for e in _edges(table))})
        self.row = 1

    def write(self, document: Document, head: Annex | Form, *, with_code: bool) -> None:
        provenance = document.provenance
        self.line(head.title, "title", scale=1.7)
        number = NUMBER.format(number=head.number) if isinstance(head, Form) else None
        self.line(number or document.subject, "number")
        for warning in (UNSIGNED if provenance.draft else None, provenance.warning):
            if warning:
                self.line(warning, "heading")
        for block in self.blocks:
            self.block(block)
        self.gap()
        for line in provenance.lines:
            self.line(line, "note")
        if provenance.check_url and with_code:
            self.line(Text.join([SCAN, Text.same(provenance.check_url)], ": ", "："), "note")
            code = io.BytesIO()
            segno.make_qr(provenance.check_url).save(code, kind="png", scale=6, border=2)
            self.picture(code.getvalue(), _QR_SIZE)
        self.set_up_page(draft=provenance.draft)

    def block(self, block: Block) -> None:
        match block:
            case Table():
                self.table(block)
            case Notes() if block.lines:
                self.gap()
                if block.title:
                    self.line(block.title, "heading")
                for number, line in enumerate(block.lines, 1):
                    self.line(f"{number}. {line.into(self.language)}", "note")
            case Charts():
                for svg in check_charts(block.check, self.language):
                    self.gap()
                    self.picture(svg_as_png(svg), TEXT_WIDTH * 0.85)
            case Photos():
                for photo in block.photos:
                    self.gap()
                    self.picture(photo.jpeg, TEXT_WIDTH * 0.55)
                    self.line(photo.caption, "note")

    def table(self, table: Table) -> None:
        if not table.joined:
            self.gap()
        if table.title:
            self.line(table.title, "heading")
        if table.head:
            # A sheet can repeat only one row: that of its longest table, where it first stands.
            longest = max((each for each in self.tables if each.head), key=lambda t: len(t.rows))
            is_long = len(longest.rows) > _MOST_ROWS_UNREPEATED
            if is_long and table.head == longest.head and not self.sheet.print_title_rows:
                self.sheet.print_title_rows = f"{self.row}:{self.row}"
            self.cells(table, table.placed_head(), 1)
        self.cells(table, table.placed_rows(), len(table.rows))

    def cells(self, table: Table, cells: Sequence[Placed], count: int) -> None:
        """A row of the table takes several of the sheet where a text is too tall for one."""
        edges, depths = _edges(table), [1] * count
        boxes = []
        for placed in sorted(cells, key=lambda placed: placed.cell.down):
            left, right = edges[placed.column], edges[placed.column + placed.cell.across]
            parts = self.parts(placed.cell.value, right - left)
            depths[placed.row] = max(depths[placed.row], len(parts))
            boxes.append((placed, left, right, parts))
        tops = list(accumulate(depths, initial=0))
        heights = [0.0] * tops[-1]
        for placed, left, right, parts in boxes:
            style, first = placed.cell.style, tops[placed.row]
            starts = [*range(first, first + len(parts)), tops[placed.row + placed.cell.down]]
            for part, (top, end) in zip(parts, pairwise(starts), strict=True):
                self.put(part, style, self.row + top, end - top, left, right)
                needed = self.height_of(part, right - left) + (14 if table.roomy else 0)
                if style is Style.UPRIGHT:
                    needed = _LINE * width_of(written(part, self.language))
                short_by = max(0.0, needed - sum(heights[top:end])) / (end - top)
                heights[top:end] = [height + short_by for height in heights[top:end]]
        for height in heights:
            self.advance(height)

    def parts(self, value: Value, width: float) -> Sequence[Value]:
        if self.height_of(value, width) <= _TALLEST_ROW:
            return [value]
        text = written(value, self.language)
        middle = len(text) // 2
        cut = max(text.rfind(mark, middle // 2, middle) for mark in "\n 、，") + 1 or middle
        return [*self.parts(text[:cut], width), *self.parts(text[cut:], width)]

    def line(self, value: Value, style: str, scale: float = 1) -> None:
        for part in self.parts(value, TEXT_WIDTH):
            self.put(part, style, self.row, 1, 0, TEXT_WIDTH)
            self.advance(scale * self.height_of(part, TEXT_WIDTH / scale))

    def gap(self) -> None:
        self.advance(6)

    def advance(self, height: float) -> None:
        self.sheet.row_dimensions[self.row].height = min(math.ceil(height), _TALLEST_ROW)
        self.row += 1

    def height_of(self, value: Value, width: float) -> float:
        """Excel does not fit a row to merged cells, so the lines are counted here."""
        paragraphs = written(value, self.language).split("\n")
        room = max(width - 2, _EM) / _EM
        return 4 + _LINE * sum(math.ceil(width_of(each) / room) or 1 for each in paragraphs)

    def put(self, value: Value, style: str, row: int, down: int, left: int, right: int) -> None:
        first, last = self.edges.index(left) + 1, self.edges.index(right)
        area = CellRange(min_col=first, min_row=row, max_col=last, max_row=row + down - 1)
        for place in area.cells:
            self.sheet.cell(*place).style = f"record {style}"
        if last > first or down > 1:
            # merge_cells compares each new range with every other, which takes minutes.
            self.sheet.merged_cells.ranges.add(area)
        cell, text = self.sheet.cell(row, first), written(value, self.language)
        mark = OUT_MARK if style == Style.OUT else ""
        if isinstance(value, Decimal | int):
            places = len(text.rstrip("…").partition(".")[2])
            digits = f"0.{'0' * places}" if places else "0"
            cell.value = value
            cell.number_format = f'"{mark}"{digits};"{mark}"-{digits}' if mark else digits
        elif isinstance(value, date):
            cell.value, cell.number_format = value, "yyyy-mm-dd"
        elif text:
            cell.value = mark + text
            cell.data_type = "s"  # never a formula or an error, whatever it starts with
            cell.quotePrefix = text.startswith(("=", "+", "-", "@"))  # nor once it is edited

    def picture(self, content: bytes, width: float) -> None:
        image = Image(io.BytesIO(content))
        scale = width * _PIXELS / image.width
        image.width, image.height = round(image.width * scale), round(image.height * scale)
        self.sheet.add_image(image, f"A{self.row}")
        self.advance(image.height * 0.75 + 4)

    def set_up_page(self, *, draft: bool) -> None:
        sheet = self.sheet
        for number, (left, right) in enumerate(pairwise(self.edges), 1):
            width = (right - left) * _PIXELS / _CHARACTER
            sheet.column_dimensions[get_column_letter(number)].width = width
        sheet.sheet_view.showGridLines = False
        sheet.print_area = f"A1:{get_column_letter(len(self.edges) - 1)}{self.row - 1}"
        sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
        sheet.page_setup.orientation = sheet.ORIENTATION_PORTRAIT
        sheet.page_setup.fitToPage, sheet.page_setup.fitToHeight = True, 0
        sheet.page_margins = PageMargins(left=0.79, right=0.59, top=0.7, bottom=0.8, footer=0.4)
        if (footer := sheet.oddFooter) is not None:
            footer.left.text = UNSIGNED.into(self.language) if draft else None
            footer.right.text = _PAGE.into(self.language)
