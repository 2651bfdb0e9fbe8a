"""Finds an item's own table by the code that its header carries, as in `Lot [bar-tensile]`.

Hundreds of items share labels such as "Depth", so these headers are matched exactly, never guessed.
"""

import re

from ..standards.core.text import Text
from .blocks import Block, Source
from .cells.numbers import looks_like_figure
from .cells.text import folded, is_blank, narrow
from .columns import Column, Table
from .headings import Heading, column_key, unheaded_key
from .layouts import Layout
from .questions import IGNORE
from .sheets import Row
from .tables.declared import ITEM_TABLES

_HEADER_WITHIN = 30  # rows
_TAG = re.compile(r"\s*\[([a-z0-9.-]{3,80})\]\s*$")
_NUMBERED = re.compile(r"\s+[0-9]{1,2}(?=\s*(\(.*\))?$)")
_LACKS = Text(
    "This table of “{table}” has no column for: {columns}.", "“{table}”表缺少以下各列：{columns}。"
)
_SECOND_TABLE = Text(
    "A sheet holds one item's table. Move this one to a sheet of its own.",
    "每个工作表只能有一个检查项目的表格，请将此表移到单独的工作表。",
)


def tag_of(code: str) -> str:
    return f" [{code}]"


def tagged_block(source: Source) -> Block | None:
    """All the rows under a header that names an item, or None if the sheet has no such header."""
    rows = source.sheet.rows
    tables = ((top, _table_named(cells)) for top, cells in enumerate(rows[:_HEADER_WITHIN]))
    top, table = next(((top, table) for top, table in tables if table), (0, None))
    if table is None:
        return None
    layout = Layout(table, top, top, _headings(source, table, top))
    source.header_rows.append(layout)
    if lacking := table.lacks(layout.columns):
        columns = Text.join((column.label for column in lacking), ", ", "、")
        source.findings.refuse(source.place(top), _LACKS.format(table=table.title, columns=columns))
        return Block(source, layout, {})
    numbers = []
    for number, cells in enumerate(rows):
        if number < top and sum(map(looks_like_figure, cells)) > 1:
            source.findings.refuse(source.place(top), _SECOND_TABLE)
            break
        if number > top and cells != rows[top] and not all(map(is_blank, cells)):
            if _table_named(cells):
                source.findings.refuse(source.place(number), _SECOND_TABLE)
                break
            numbers.append(number)
    return Block(source, layout, {}, numbers=numbers, rows=[rows[number] for number in numbers])


def _table_named(cells: Row) -> Table | None:
    tags = (_TAG.search(narrow(c)) for c in cells if isinstance(c, str) and len(c) < 200)
    return next((ITEM_TABLES[tag[1]] for tag in tags if tag and tag[1] in ITEM_TABLES), None)


def _headings(source: Source, table: Table, top: int) -> list[Heading]:
    sheet, headings, taken = source.sheet, [], set()
    width = len(sheet.rows[top]) if sheet.delimiter else max(map(len, sheet.rows[top:]))
    for index in range(width):
        text = _TAG.sub("", narrow(sheet.at(top, index))).strip()
        heading = Heading(index, (text,), column_key(text)) if text else Heading(index, ())
        headings.append(heading)
        chosen = source.findings.answers.get(heading.key or unheaded_key(index), "")
        column = table.by_name.get(chosen) or (None if chosen == IGNORE else _column(table, text))
        if column and column.name in taken and not column.several:
            heading.rival_of, heading.tied = column.name, True
        elif column:
            heading.meaning = column.name
            taken.add(column.name)
    return headings


def _column(table: Table, header: str) -> Column | None:
    """By its label, with or without its unit. A field's own label wins over a shared column's."""
    for text, numbered in ((header, False), (_NUMBERED.sub("", header), True)):
        for column in sorted(table.columns, key=lambda each: "/" not in each.name):
            spellings = {stem + unit for stem in column.stems for unit in ("", folded(column.unit))}
            if folded(text) in spellings and (column.several or not numbered):
                return column
    return None
