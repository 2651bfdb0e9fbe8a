"""A lot form written into a blank, with continuation sheets and SiteQA's annexes after it."""

import io
import math
from collections import defaultdict
from collections.abc import Collection, Mapping
from copy import copy
from dataclasses import replace
from decimal import Decimal

from msgspec import structs
from openpyxl.worksheet.worksheet import Worksheet

from inspections.standards.core.checks import Check
from inspections.standards.core.text import Text
from inspections.standards.naming import check_name
from inspections.workbooks.blanks.labels import BOXES, SIGNERS, caption_in
from inspections.workbooks.blanks.layout import Layout, Line, cleared_boxes, lines_of
from inspections.workbooks.blanks.opening import Blank, Box

from ..documents import fitted_to_workbook
from ..documents.description import OUT_MARK, UNSIGNED, Annex, Block, Notes, Value, written
from ..documents.xlsx import add_sheets
from ..records.checklist import checklist, findings_of
from ..records.checks import NOTES, remarks_on, requirement_of, sample_of
from ..records.forms import NONE, lines, named, signed_by
from ..records.lot import settlements
from ..records.lot_annexes import with_annexes
from ..records.lot_forms import LotForm, as_filed, first_found, result_cell, result_of
from ..records.standards import clause_of
from ..typography import figure, width_of
from .entries import Entry, place

_CONTINUED = Text("Continued {number}", "续表 {number}")
_CONTINUES = Text("Continuation sheets: {count}.", "另有续表 {count} 页。")
_ABOVE = Text("See above", "见前页")
_MORE = Text("Further items and notes", "其他验收项目及说明")
_UNPLACED = Text(
    "Items for which this form has no room: {count}. They are on the sheet “{sheet}”.",
    "本表未能列出的验收项目 {count} 项，见“{sheet}”。",
)
_SETTLED = Text("{code}: {found}; {route}; {report}", "{code}：{found}；{route}；{report}")
_ELSEWHERE = Text("See “{sheet}”", "见“{sheet}”").format(sheet=_MORE)
_POINTS_A_CHARACTER = 5.25  # a unit of column width
_TALLEST_ROW = 409


def fill(blank: Blank, layout: Layout, form: LotForm, language: str) -> bytes:
    """The blank is used up."""
    table, first = lines_of(blank, layout), blank.sheet
    placing, book = place(form.checks, table, layout), first.parent
    assert book
    for box in cleared_boxes(blank, layout):
        first.cell(box.top, box.left).value = None
    sheets = [first, *(_continuation(first, n, language) for n in range(1, placing.sheets))]
    continues = _CONTINUES.format(count=len(sheets) - 1) if len(sheets) > 1 else None
    for index, sheet in enumerate(sheets):
        writer = _Writer(sheet, form, language)
        which = _CONTINUED.format(number=index) if index else continues
        writer.header(blank, layout, _values(form, len(placing.unplaced), which))
        for line in table:
            entries = placing.by_line.get(line.top, [])
            if index < len(entries):
                writer.entry(
                    line, entries[index], elsewhere=entries[index].check in placing.unplaced
                )
            elif line.name:
                inspected = any(entry.check.applicable for entry in entries)
                writer.put_in(line.cells["result"], _ABOVE if inspected else NONE)
    annexes = with_annexes(form.own_source, form.title, _further(form, placing.unplaced))
    add_sheets(book, fitted_to_workbook(annexes), language)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def _continuation(first: Worksheet, number: int, language: str) -> Worksheet:
    assert first.parent
    sheet = first.parent.copy_worksheet(first)
    sheet.title = _CONTINUED.format(number=number).into(language)
    for name in ("HeaderFooter", "row_breaks", "col_breaks"):
        setattr(sheet, name, copy(getattr(first, name)))
    sheet.print_area, sheet.print_title_rows = first.print_area, first.print_title_rows
    sheet.sheet_view.showGridLines = first.sheet_view.showGridLines
    return sheet


def _values(form: LotForm, unplaced: int, sheet: Text | None) -> dict[str, Text | str]:
    source = as_filed(form.source)
    submission = source.submission
    settled = [
        _SETTLED.format(
            code=each.code,
            found=first_found(source, each),
            route=each.route,
            report=f"{each.organisation} {each.reference}".strip() or NONE,
        )
        for each in source.settlements
    ]
    finding = [
        sheet,
        form.verdict,
        *settled,
        _UNPLACED.format(count=unplaced, sheet=_MORE) if unplaced else None,
        *([submission.meaning, *submission.remarks] if submission else []),
    ]
    conclusion = [
        UNSIGNED if source.provenance.draft else None,
        source.provenance.warning,
        *(text for each in source.acceptances for text in (each.meaning, *each.remarks)),
    ]
    accepted = next(iter(source.acceptances), None)
    return {name: form.boxes.get(name) or NONE for name in BOXES} | {
        "number": form.number,
        "finding": lines(finding),
        "conclusion": lines(conclusion),
        "foreman": source.header("foreman"),
        "inspector": signed_by(submission),
        "supervisor": signed_by(accepted),
    }


def _further(form: LotForm, unplaced: Collection[Check]) -> list[Block]:
    """Every remark on a check, since a blank has no room for them."""
    source = form.source
    table, numbered = checklist(
        list(unplaced), cite=clause_of, result=lambda c: result_cell(source, c)
    )
    notes = [
        named(check_name(check), Text.join(texts, " ", ""))
        for check in form.checks
        if check not in unplaced
        for _name, texts in remarks_on(check)
    ]
    if not (unplaced or notes or source.settlements):
        return []
    tables = [settlements(source), *([replace(table, joined=False)] if unplaced else [])]
    return [Annex(_MORE), *tables, Notes([*numbered, *notes], NOTES)]


class _Writer:
    def __init__(self, sheet: Worksheet, form: LotForm, language: str) -> None:
        self.sheet, self.form, self.language = sheet, form, language
        self.widths = {
            column: each.width
            for each in sheet.column_dimensions.values()
            for column in range(each.min or 0, min(each.max or 0, sheet.max_column) + 1)
        }

    def header(self, blank: Blank, layout: Layout, values: Mapping[str, Text | str]) -> None:
        held = defaultdict(list)
        for name in filter(layout.boxes.__contains__, BOXES):
            held[layout.boxes[name]].append(name)
        for cell, names in held.items():
            box, parts = blank.boxes[cell], []
            for name in names:
                label = BOXES[name]
                shares = len(names) > 1 and name not in SIGNERS.values()
                caption = Text.same(own) if (own := caption_in(box.text, label)) else label.name
                captioned = shares or own or label.matches(box.text)
                parts.append(named(caption, values[name]) if captioned else values[name])
            self.put(box, lines(parts))

    def entry(self, line: Line, entry: Entry, *, elsewhere: bool) -> None:
        check, cells = entry.check, line.cells
        if not line.name:
            self.put_in([max(cells["item"], key=self.width)], check_name(check))
        self.requirement(cells.get("requirement", []), check)
        self.put_in(cells.get("sample", []), sample_of(check))
        # Where two checks share a line, each sheet has to say which it shows.
        name = check_name(check) if entry.named and line.name else None
        for box, point in zip(cells["record"], entry.points, strict=False):
            self.put(box, point.value if point.within else OUT_MARK + figure(point.value))
        result = result_of(self.form.source, check)
        if entry.points:
            result = lines([name, result])
        else:
            self.record(
                cells["record"], lines([name, *([_ELSEWHERE] if elsewhere else findings_of(check))])
            )
        if check.points:
            within = sum(point.within for point in check.points)
            self.put_in(cells.get("rate", []), f"{100 * within // len(check.points)}%")
        self.put_in(cells["result"], result)

    def requirement(self, boxes: list[Box], check: Check) -> None:
        """A limit is the one that judged the readings, whatever the blank prints."""
        bands = dict.fromkeys(str(structs.replace(p.band, working="")) for p in check.points)
        if any(bands):
            for box in boxes:
                self.put(box, None)
            self.put_in(boxes, f"{'; '.join(bands)} {check.unit}".strip())
        elif not any(box.text for box in boxes):
            self.put_in(boxes, requirement_of(check))

    def record(self, boxes: list[Box], words: Text) -> None:
        """Words take the room of all the line's cells for readings."""
        first, last = boxes[0], boxes[-1]
        whole = Box(
            first.top, first.left, max(b.bottom for b in boxes), max(b.right for b in boxes)
        )
        if first != last:
            for box in boxes:
                if (box.top, box.left) != (box.bottom, box.right):
                    self.sheet.unmerge_cells(None, box.top, box.left, box.bottom, box.right)
            self.sheet.merge_cells(None, whole.top, whole.left, whole.bottom, whole.right)
        self.put(whole, words)

    def put_in(self, boxes: list[Box], value: Value) -> None:
        if boxes:
            self.put(boxes[0], value)

    def put(self, box: Box, value: Value) -> None:
        cell, text = self.sheet.cell(box.top, box.left), written(value, self.language)
        if text:
            self.unhide(box)
        if isinstance(value, Decimal):
            places = len(text.rstrip("…").partition(".")[2])
            cell.value, cell.number_format = value, f"0.{'0' * places}".rstrip(".")
            return
        cell.value = text or None
        if text:
            cell.data_type = "s"  # never a formula, whatever it starts with
            cell.quotePrefix = text.startswith(("=", "+", "-", "@"))
            cell.number_format = "General"
            self.make_room(box, text)

    def unhide(self, box: Box) -> None:
        """What is written in a hidden row or column would be missing from the print."""
        self.sheet.row_dimensions[box.top].hidden = False
        for columns in self.sheet.column_dimensions.values():
            if columns.hidden and (columns.min or 0) <= box.left <= (columns.max or 0):
                columns.hidden = False

    def make_room(self, box: Box, text: str) -> None:
        """No spreadsheet fits a row to merged cells, so the lines are counted here."""
        cell = self.sheet.cell(box.top, box.left)
        size, alignment = cell.font.sz or 11, copy(cell.alignment)
        alignment.wrap_text = True
        cell.alignment = alignment  # type: ignore[assignment]
        room = max(1, self.width(box) * _POINTS_A_CHARACTER / size - 0.5)
        needed = (
            1.55 * size * sum(math.ceil(width_of(each) / room) or 1 for each in text.split("\n"))
        )
        rows = [self.sheet.row_dimensions[row] for row in range(box.top, box.bottom + 1)]
        heights = [row.height or self.sheet.sheet_format.defaultRowHeight or 15 for row in rows]
        if needed > sum(heights):
            rows[-1].height = min(heights[-1] + needed - sum(heights) + 2, _TALLEST_ROW)

    def width(self, box: Box) -> float:
        usual = self.sheet.sheet_format.defaultColWidth or 8.43
        return sum(self.widths.get(column) or usual for column in range(box.left, box.right + 1))
