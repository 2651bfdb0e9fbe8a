"""Columns and sheets that are not read: a warning, or a refusal if a result may depend on it."""

import re

from ..standards.core.text import Text
from .blocks import Block, Source
from .cells.clues import DEFAULTS, USUAL_AGES, clues_in
from .cells.numbers import looks_like_figure
from .cells.text import is_blank, text_of
from .header_cells import is_a_grade
from .headings import Heading, unheaded_key
from .layouts import Layout
from .questions import IGNORE, about_sheet
from .sheets import Row
from .vocabulary import is_paperwork

_SAMPLED = 200
_OF_SPECIMENS = re.compile("试[件块]|荷载|specimen", re.IGNORECASE)
_FACTOR = re.compile(r"0\.(8[5-9]|9[0-9]?)|1(\.(0[0-9]?|10?))?")

_UNKNOWN = Text("The column “{header}” was not read.", "“{header}”列未读取。")
_NO_HEADER = Text("This column has no header, so it was not read.", "该列没有表头，未读取。")
_TIED = Text(
    "Two columns both look like “{column}”. Say which one it is.",
    "有两列都像是“{column}”，请指明是哪一列。",
)
_LOOKS_LIKE = Text(
    "The header “{header}” is not known, but its cells look like “{column}”. Say what it is.",
    "无法识别表头“{header}”，但其内容像是“{column}”，请指明该列的含义。",
)
_UNHEADED_LIKE = Text(
    "This column has no header, but its cells look like “{column}”. Say what it is.",
    "该列没有表头，但其内容像是“{column}”，请指明该列的含义。",
)
_OTHER_AGE = Text(
    "The results at {age} d were not read: a set is judged by those beside them.",
    "{age} d 的结果未读取：各组按同一行的另一龄期评定。",
)
_AS_ANSWERED = Text(
    "The column “{header}” was left out, as was answered.", "“{header}”列按此前的回答未读取。"
)
_TWO_KINDS = Text(
    "The results in one row are of more than one “{column}”. Give each its own rows, or say "
    "which column is not to be read.",
    "同一行中有不同“{column}”的结果，请分行填写，或指明不读取哪一列。",
)
_OF_ONE_PANEL = Text(
    "Of the tables side by side, only some have a column for “{column}”. Give each its own.",
    "并排的表格中只有部分有“{column}”列，请为每个表格都补上。",
)
_UNSURE_HEADER = Text(
    "This may be the header of a table of {table}, but not all its cells read as headers. "
    "Reword those that are only a figure.",
    "该行可能是{table}的表头，但有的单元格不像表头，请改写只有数字的表头。",
)
_SHEET_LEFT_OUT = Text(
    "This hidden sheet was left out, as was answered.", "该隐藏工作表按此前的回答未读取。"
)
_HIDDEN = Text(
    "This sheet is hidden, but its rows are read like any others.",
    "该工作表是隐藏的，其各行照常读取。",
)
_SPILLS = Text(
    "This row has more cells than the header. A cell that holds “{delimiter}” needs quotation "
    "marks.",
    "该行的单元格比表头多。含有“{delimiter}”的单元格应加引号。",
)
_LACKS = Text(
    "This looks like a table of {table}, but no header is known for: {columns}. "
    "Say which column is which, or rename the headers.",
    "该表像是{table}，但找不到以下各列的表头：{columns}。请指明各列的含义，或修改表头。",
)
_HEADLESS = Text(
    "These look like results, but the sheet has no header. Copy the header row onto it.",
    "这些行像是检测结果，但该工作表没有表头，请补上表头行。",
)
_OTHER_TEST = Text(
    "“{title}” is no compression test of cubes, so its table is not read as strength sets. "
    "If these are cores, name their first column “core”.",
    "“{title}”不是立方体抗压试验，其表格不按试件强度读取。如为芯样，"
    "请将编号列的表头改为“芯样编号”。",
)
_SHEET_UNREAD = Text(
    "This sheet holds no table that is known, so it was not read.",
    "该工作表没有可识别的表格，未读取。",
)


def check_unread_columns(block: Block) -> None:
    for heading in block.layout.headings:
        if not heading.meaning:
            _check_unread(block, heading)
    _check_one_kind(block)
    if block.source.sheet.delimiter:
        _check_spills(block)


def _check_unread(block: Block, heading: Heading) -> None:
    findings, key = block.findings, heading.key or unheaded_key(heading.index)
    cells = [text_of(cell) for cell in dict.fromkeys(block.cells(heading)) if not is_blank(cell)]
    if not cells or heading.is_of_no_concern:
        return
    place = block.source.place(block.layout.bottom, heading.index)
    if findings.answers.get(key) == IGNORE:
        if heading.rival_of or any(map(looks_like_figure, cells[:_SAMPLED])):
            findings.assume(place, _AS_ANSWERED.format(header=heading.text or place.cell), key)
    elif heading.other_age:
        findings.warn_once(place, _OTHER_AGE.format(age=heading.states["age"]))
    elif heading.tied and heading.rival_of not in ("remark", "conclusion", "test", "location"):
        findings.refuse(place, _TIED.format(column=block.label(heading.rival_of)), key)
    elif likeness := _likeness(block, heading, cells[:_SAMPLED]):
        message = _LOOKS_LIKE if heading.key else _UNHEADED_LIKE
        findings.refuse(
            place, message.format(header=heading.text, column=block.label(likeness)), key
        )
    else:
        message = _UNKNOWN.format(header=heading.text) if heading.key else _NO_HEADER
        findings.warn_once(place, message, key)


def _likeness(block: Block, heading: Heading, cells: list[str]) -> str:
    """Passing over a column of sizes, ages or the like would change values with no trace."""
    wanted = {
        name for name in DEFAULTS if name in block.layout.table.by_name and not block.gives(name)
    }
    if heading.rival_of or is_paperwork(heading.text):
        return ""
    names = set.intersection(*({clue.name for clue in clues_in(cell)} for cell in cells))
    if all(map(_FACTOR.fullmatch, cells)) and set(cells) != {"1"}:
        names.add("size_factor")
    if all(cell.isdigit() for cell in cells):
        ages = set(map(int, cells))
        if re.search("龄|天|age|day", heading.text.lower()) or (
            ages <= set(USUAL_AGES) and ages & {7, 28}
        ):
            names.add("age")
    if set(cells) <= {"0", "90", "-90", "45", "-45", "30", "-30", "60", "-60"} and set(cells) & {
        "90",
        "-90",
    }:
        names.add("angle")
    return min(names & wanted, default="")


def _check_one_kind(block: Block) -> None:
    """Columns for two curings or two sizes would be read as the cubes of one set."""
    layout = block.layout
    results = [h for h in layout.headings if h.index in layout.result_indexes and not h.spanned]
    for name in ("curing", "size"):
        named = [heading for heading in results if name in heading.states]
        if other := next((h for h in named if h.states[name] != named[0].states[name]), None):
            place = block.source.place(layout.bottom, other.index)
            block.findings.refuse(place, _TWO_KINDS.format(column=block.label(name)), other.key)
    for whole in block.source.header_rows if layout.span else ():
        for panel in whole.panels if layout in whole.panels else ():
            for name in (
                n for n in panel.columns if n in DEFAULTS and not block.gives(n) and n not in block
            ):
                place = block.source.place(layout.bottom, panel.columns[name][0].index)
                block.findings.refuse(place, _OF_ONE_PANEL.format(column=block.label(name)))


def _check_spills(block: Block) -> None:
    """An unquoted comma moves every later cell of its row into the wrong column."""
    width = (
        max(
            len(layout.headings)
            for layout in block.source.header_rows
            if layout.top == block.layout.top
        )
        if block.source.header_rows
        else len(block.layout.headings)
    )
    if max(map(len, block.rows), default=0) <= width:
        return
    message = _SPILLS.format(delimiter=block.source.sheet.delimiter)
    for number, cells in zip(block.numbers, block.rows, strict=True):
        if not all(map(is_blank, cells[width:])):
            block.findings.refuse(block.source.place(number, width), message)


def check_unread_sheet(source: Source, guess: Layout | None, *, alone: bool) -> None:
    """`alone`: nothing else in the file could be read either."""
    rows = source.sheet.rows[: _SAMPLED * 5]
    if not guess and not any(looks_like_figure(cell) for row in rows for cell in row):
        return
    if guess and (alone or _may_hold_results(source, guess) or _is_a_report(rows)):
        question = about_sheet(source.sheet.name)
        if alone or not source.findings.answer(question):
            lacking = guess.table.lacks(
                [*guess.columns, *(set(guess.stated) - {"report_number", "commission_number"})]
            )
            columns = Text.join((column.label for column in lacking), ", ", "、")
            message = (_LACKS if lacking else _UNSURE_HEADER).format(
                table=guess.table.title, columns=columns
            )
            source.findings.refuse(source.place(guess.top), message, question.key)
            return
    if not guess and not alone and (headless := _row_of_results(rows)) is not None:
        question = about_sheet(source.sheet.name)
        if not source.findings.answer(question):
            source.findings.refuse(source.place(headless), _HEADLESS, question.key)
            return
    if not source.sheet.hidden:  # as the sheet behind a template's drop-down lists is
        source.findings.warn(source.place(), _SHEET_UNREAD)


def _is_a_report(rows: list[Row]) -> bool:
    """It speaks of specimens, names a grade, and has three figures on one row."""
    words = [cell for row in rows for cell in row if isinstance(cell, str)]
    figured = any(sum(map(looks_like_figure, row)) >= 3 for row in rows)
    return figured and any(map(is_a_grade, words)) and any(map(_OF_SPECIMENS.search, words))


def _row_of_results(rows: list[Row]) -> int | None:
    for number, row in enumerate(rows):
        if any(map(is_a_grade, row)) and any(map(looks_like_figure, row)):
            return number
    return None


def is_left_out(block: Block) -> bool:
    """A hidden sheet is read aloud, unless the lab has said to leave it out."""
    source = block.source
    if source.sheet.hidden:
        question = about_sheet(source.sheet.name)
        if block.findings.answers.get(question.key) == IGNORE:
            block.findings.assume(source.place(), _SHEET_LEFT_OUT, question.key)
            return True
        block.findings.assume(
            block.place(0, block.layout.table.columns[0].name), _HIDDEN, question.key
        )
    return is_of_another_test(block)


def is_of_another_test(block: Block) -> bool:
    """Flexural strengths, or cores', sit under the very headers that cubes do."""
    if not block.other_test or block.layout.table.name != "strength":
        return False
    title, question = block.other_test, about_sheet(block.source.sheet.name)
    place, message = (
        block.source.place_of(title),
        _OTHER_TEST.format(title=title.text),
    )
    if block.findings.answer(question):
        block.findings.warn_once(place, message)
    else:
        block.findings.refuse(place, message, question.key)
    return True


def _may_hold_results(source: Source, guess: Layout) -> bool:
    named = guess.table.columns[0].name in guess.columns
    below = range(guess.bottom + 1, guess.bottom + 1 + _SAMPLED)
    figured = {
        heading.index
        for heading in guess.headings
        if not heading.is_of_no_concern
        and any(looks_like_figure(source.sheet.at(row, heading.index)) for row in below)
    }
    results = figured.intersection(guess.result_indexes)
    unknown = [h for h in guess.headings if h.index in figured and not h.meaning]
    return len(results) > 1 or (named and bool(results or unknown))
