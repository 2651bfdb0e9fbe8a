"""Finds an item's own table by the code that its header carries, as in `Lot [bar-tensile]`.

Hundreds of items share labels such as "Depth", so these headers are matched exactly, never guessed.
"""

import re
from collections.abc import Iterator
from functools import cache

from ..standards.core.text import Text
from .blocks import Block, Source
from .cells.numbers import looks_like_figure
from .cells.text import folded, is_blank, narrow, text_of
from .cells.units import scale
from .columns import Column, Table
from .header_cells import is_unit
from .headings import Heading, column_key, unheaded_key
from .layouts import Layout
from .questions import IGNORE, about_sheet
from .sheets import Row, Sheet
from .statements import NoteReader, Stated
from .tables.declared import ITEM_OF, ITEM_TABLES
from .vocabulary import opens_a_note

_HEADER_WITHIN = 30  # rows
_SHEET_NAME = 31  # characters, to which a template's title is cut
_TAG = re.compile(r"\s*[\[【]\s*([a-z0-9.-]{3,80})\s*[\]】]\s*$", re.IGNORECASE)
_NUMBERED = re.compile(r"\s+[0-9]{1,2}(?=\s*(\(.*\))?$)")
_IN_BRACKETS = re.compile(r"\s*\([^()]{1,12}\)$")
_LACKS = Text(
    "This table of “{table}” has no column for: {columns}.", "“{table}”表缺少以下各列：{columns}。"
)
_SECOND_TABLE = Text(
    "A sheet holds one item's table. Move this one to a sheet of its own.",
    "每个工作表只能有一个检查项目的表格，请将此表移到单独的工作表。",
)
_OTHER_UNIT = Text(
    "“{header}” cannot be read as “{column}”. Give it under the template's header.",
    "“{header}”无法按“{column}”读取，请按模板的表头和单位填写。",
)
_UNTAGGED = Text(
    "These headers fit: {tables}. Write the item's [code] after the first header.",
    "这些表头符合：{tables}。请在第一个表头后写上该项目的代码（连同方括号）。",
)


def tag_of(code: str) -> str:
    return f" [{code}]"


def tagged_block(source: Source) -> Block | None:
    """All the rows under a header that names an item, or None if the sheet has no such header."""
    for top, cells in enumerate(source.sheet.rows[:_HEADER_WITHIN]):
        if table := _table_named(cells):
            return _block(source, table, top)
    return None


def titled_block(source: Source) -> Block | None:
    """An item's table that has lost its code, where the tab or a title still names the item."""
    sheet = source.sheet
    for top, tables in _fitting(sheet):
        above = {folded(text_of(cell)) for cells in sheet.rows[:top] for cell in cells}
        titled = [table for table in tables if _titles(table) & {folded(sheet.name), *above}]
        if len(titled) == 1:
            return _block(source, titled[0], top)
    return None


def ask_for_tag(source: Source) -> bool:
    """Refuses a sheet that has an item's headers and nothing that says which item it is."""
    question = about_sheet(source.sheet.name)
    for top, tables in _fitting(source.sheet, least=2):
        if source.sheet.hidden or source.findings.answer(question):
            break
        named = (
            Text.join((each.title, Text.same(tag_of(ITEM_OF[each.name].code))), "", "")
            for each in tables[:3]
        )
        message = _UNTAGGED.format(tables=Text.join(named, "; ", "；"))
        source.findings.refuse(source.place(top), message, question.key)
        return True
    return False


def _table_named(cells: Row) -> Table | None:
    tags = (_TAG.search(narrow(c)) for c in cells if isinstance(c, str) and len(c) < 200)
    codes = (tag[1].lower() for tag in tags if tag)
    return next((ITEM_TABLES[code] for code in codes if code in ITEM_TABLES), None)


def _titles(table: Table) -> set[str]:
    titles = (table.title.en, table.title.zh)
    return {folded(title[:length]) for title in titles for length in (None, _SHEET_NAME)}


def _fitting(sheet: Sheet, least: int = 1) -> Iterator[tuple[int, list[Table]]]:
    """Each row that has all the headers which some tables need, and `least` of their own."""
    for top, cells in enumerate(sheet.rows[:_HEADER_WITHIN]):
        headers = {folded(cell) for cell in cells[:60] if isinstance(cell, str) and len(cell) < 200}
        own = {}
        for table in ITEM_TABLES.values():
            known = _spellings(table)
            found = {known[header].name for header in headers & known.keys()}
            if found and not table.lacks(found):
                own[table] = sum("/" in name for name in found)
        if tables := [table for table in own if own[table] >= least]:
            yield top, sorted(tables, key=lambda table: -own[table])


def _block(source: Source, table: Table, top: int) -> Block:
    rows = source.sheet.rows
    bottom = top + _is_row_of_units(table, rows[top + 1] if top + 1 < len(rows) else [])
    layout = Layout(table, top, bottom, _headings(source, table, top, bottom))
    source.header_rows.append(layout)
    stated = _stated_above(source, table, top)
    if lacking := table.lacks([*layout.columns, *stated]):
        columns = Text.join((column.label for column in lacking), ", ", "、")
        source.findings.refuse(source.place(top), _LACKS.format(table=table.title, columns=columns))
        return Block(source, layout, {})
    numbers = []
    for number, cells in enumerate(rows[bottom + 1 :], bottom + 1):
        if cells in rows[top : bottom + 1] or _holds_no_entry(layout, cells):
            continue
        if _table_named(cells):
            source.findings.refuse(source.place(number), _SECOND_TABLE)
            break
        numbers.append(number)
    return Block(source, layout, stated, numbers=numbers, rows=[rows[each] for each in numbers])


def _is_row_of_units(table: Table, cells: Row) -> bool:
    units = {narrow(column.unit) for column in table.columns}
    filled = [cell for cell in cells if not is_blank(cell)]
    return bool(filled) and all(
        is_unit(c) or narrow(text_of(c)).strip("()") in units for c in filled
    )


def _holds_no_entry(layout: Layout, cells: Row) -> bool:
    """A blank row, or a conclusion or a signature with no figure under any result."""
    first = next((cell for cell in cells if not is_blank(cell)), None)
    if first is None:
        return True
    if not isinstance(first, str) or not opens_a_note(first):
        return False
    results = (cells[index] for index in layout.result_indexes if index < len(cells))
    # Where results are words, only a colon tells 结论：合格 from a lot of an unlucky name.
    is_label = bool(layout.result_indexes or re.search("[:：]", first))
    return is_label and not any(map(looks_like_figure, results))


def _stated_above(source: Source, table: Table, top: int) -> dict[str, Stated]:
    """Labels such as 检验批：3F. Figures under no label are some other table."""
    reader, stated = NoteReader([table], source.findings.answers), {}
    for row, cells in enumerate(source.sheet.rows[:top]):
        note = reader.read(cells, row)
        source.notes.append(note)
        if note.loose_figures > 1:
            source.findings.refuse(source.place(top), _SECOND_TABLE)
        for each in note.statements:
            if each.name in table.by_name and each.sure and not is_blank(each.cell):
                stated[each.name] = each
    return stated


def _headings(source: Source, table: Table, top: int, bottom: int) -> list[Heading]:
    sheet, headings, taken = source.sheet, [], set()
    width = len(sheet.rows[top]) if sheet.delimiter else max(map(len, sheet.rows[top:]))
    for index in range(width):
        text = _TAG.sub("", narrow(sheet.at(top, index))).strip()
        if text and bottom > top and not is_blank(unit := sheet.at(bottom, index)):
            text = f"{_IN_BRACKETS.sub('', text)} ({narrow(unit).strip('() ')})"
        heading = Heading(index, (text,), column_key(text)) if text else Heading(index, ())
        headings.append(heading)
        chosen = source.findings.answers.get(heading.key or unheaded_key(index), "")
        column = table.by_name.get(chosen)
        if not column and chosen != IGNORE:
            if (column := _column(table, text)) is None:
                column = _in_another_unit(source, table, heading, top)
            elif scale(heading.unit, column.unit) not in (None, 1):
                heading.parts += (f"({column.unit})",)  # "Picked from 5 kg" is still in grams
        if column and column.name in taken and not column.several:
            heading.rival_of, heading.tied = column.name, True
        elif column:
            heading.meaning = column.name
            taken.add(column.name)
    return headings


def _in_another_unit(source: Source, table: Table, heading: Heading, top: int) -> Column | None:
    """Centimetres are converted. Any other unit refuses the file, or its figures would be lost."""
    column = _column(table, _IN_BRACKETS.sub("", heading.text))
    converts = column and column.unit and scale(heading.unit, column.unit)
    if column and column.is_result and not converts:
        label = Text.join((column.label, Text.same(column.unit)), " ", " ")
        message = _OTHER_UNIT.format(
            header=heading.text, column=label if column.unit else column.label
        )
        source.findings.refuse(source.place(top, heading.index), message, heading.key)
    return column


def _column(table: Table, header: str) -> Column | None:
    """By its label, with or without its unit. One of several figures may have its number too."""
    known = _spellings(table)
    numbered = known.get(folded(_NUMBERED.sub("", header)))
    return known.get(folded(header)) or (numbered if numbered and numbered.several else None)


@cache
def _spellings(table: Table) -> dict[str, Column]:
    """A field's own label wins over a shared column's."""
    known: dict[str, Column] = {}
    for column in sorted(table.columns, key=lambda each: "/" not in each.name):
        for stem in column.stems:
            known.setdefault(stem, column)
            known.setdefault(stem + folded(column.unit), column)
    return known
