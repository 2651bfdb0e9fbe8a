"""A table for each item, made from the fields that it declares: a row for each entry."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime
from typing import Any

from msgspec import structs

from ...standards.core.facts import DesignFacts
from ...standards.core.fields import YES_NO, Field, ImpossibleValues, Shape, clean_values
from ...standards.core.items import Item
from ...standards.core.text import Text
from ...standards.registry import ITEMS, KINDS, UPLOADED_RESULTS
from ...standards.tolerances import TOLERANCES
from ..blocks import Block
from ..cells import dates, numbers, words
from ..cells.conventions import Hints
from ..cells.text import expected, folded
from ..columns import Column, Parser, Table
from ..records import DesignRow, Reading
from ..sheets import Cell
from .common import INSTRUMENT, LONGEST_NUMBER, LOT, MEMBER, REMARK, TAKEN_ON, name_up_to, yes_or_no
from .entries import entry, lines

# Labs have layouts of their own for these, which are known by their headers alone.
OWN_TABLES = {
    "rebound": "rebound",
    "core": "cores",
    "fibre-wash": "washes",
    **dict.fromkeys(TOLERANCES, "measurements"),
}

_BATCH = Column(
    "batch",
    Text("Batch", "批次"),
    name_up_to(LONGEST_NUMBER),
    "批次 批次编号 浇筑记录 浇筑记录编号 batch-no",
    in_title=True,
)
_NOTE = replace(REMARK, parse=name_up_to(1000))
_A_TIME = Text("a date and a time", "日期和时间")
_NOT_FILLED = Text(
    "Rows with no values yet were not read. This is the first.",
    "尚未填写数据的行未读取，此为首行。",
)
_OTHER_DESIGN = Text(
    "A lot has one set of figures from the drawings for an item, and {other} gives others. "
    "Give these rows another lot.",
    "同一检验批的同一检查项目只能有一组图纸数据，{other} 所填与此不同。请将这些行另列一个检验批。",
)


def _time(cell: Cell, hints: Hints) -> str:
    moment = dates.moment(cell, hints, what=_A_TIME)
    if not isinstance(moment, datetime) or moment == datetime.combine(moment, datetime.min.time()):
        raise expected(_A_TIME, cell)  # a bare date is not midnight
    return moment.isoformat()


def _parser(field: Field) -> Parser:
    if field.shape is Shape.CHOICE:
        return yes_or_no if field.choices == YES_NO else words.one_of(field.choices)
    parsers: dict[Shape, Parser] = {
        Shape.NUMBERS: numbers.numbers,
        Shape.GRADE: words.grade,
        Shape.TIME: _time,
        Shape.TEXT: name_up_to(200),
    }
    return parsers.get(field.shape, numbers.number)


def column_name(item: Item, field: Field) -> str:
    """Apart from every other table's, since `age` or `size` has a meaning of its own there."""
    return f"{item.code}/{field.name}"


def _drawn_name(item: Item, field: Field) -> str:
    """An entry may have a field of the same name."""
    return f"{item.code}/drawn-{field.name}"


def _column(name: str, field: Field, *, is_result: bool) -> Column:
    return Column(
        name,
        field.label,
        _parser(field),
        folded(field.name),
        field.unit,
        several=field.shape is Shape.NUMBERS,
        is_result=is_result,
        in_title=field.shape is Shape.TEXT,
    )


def _table(item: Item) -> Table:
    columns = [_column(column_name(item, f), f, is_result=f.is_numeric) for f in item.fields]
    columns += [_column(_drawn_name(item, f), f, is_result=False) for f in item.design_fields]
    needs = [column_name(item, field) for field in item.fields if field.required]
    return Table(
        f"item-{item.code.replace('.', '-')}",
        item.title,
        (MEMBER, LOT, _BATCH, *columns, TAKEN_ON, INSTRUMENT, _NOTE),
        needs=(" ".join(["member"] * item.names_member + needs),),
        anchor=columns[0].name,
    )


ITEM_TABLES = {
    code: _table(item)
    for code, item in ITEMS.items()
    if item.fields
    and code not in OWN_TABLES
    and all(field.shape is not Shape.SERIES for field in item.fields)  # a log has its own page
}
ITEM_OF = {table.name: ITEMS[code] for code, table in ITEM_TABLES.items()}
# An upload takes these with no lot opened first.
TABLES_WITH_NO_PLAN = [
    table for code, table in ITEM_TABLES.items() if code in KINDS[UPLOADED_RESULTS].places
]


def table_name_of(item: Item) -> str:
    """Empty for an item that no table holds."""
    table = ITEM_TABLES.get(item.code)
    return table.name if table else OWN_TABLES.get(item.code, "")


def read_declared(block: Block, reading: Reading) -> None:
    item = ITEM_OF[block.layout.table.name]
    block.aliases |= {field.name: column_name(item, field) for field in item.fields}
    for row, line in lines(block):
        held = {field.name: line[block.aliases[field.name]] for field in item.fields}
        given = {name: value for name, value in held.items() if value not in (None, ())}
        if row in block.faulty:
            continue
        if given.keys() <= {name for name, column in block.aliases.items() if column not in block}:
            block.findings.warn_once(block.place(row, "member"), _NOT_FILLED)
        elif item.names_member and not line["member"]:
            block.require(row, "member")
        elif found := entry(block, row, item, given, line, block.place(row, next(iter(given)))):
            found.batch = line["batch"] or ""
            found.facts = structs.replace(found.facts, note=line["remark"] or "")
            reading.entries.append(found)
            _read_design(block, row, item, line, reading)


def _read_design(
    block: Block, row: int, item: Item, line: Mapping[str, Any], reading: Reading
) -> None:
    """Any one row of a lot may give them. What they lack is for the verdict to say."""
    columns = {field.name: _drawn_name(item, field) for field in item.design_fields}
    given = {name: line[each] for name, each in columns.items() if line[each] not in (None, ())}
    if not given:
        return
    try:
        values = clean_values((replace(f, required=False) for f in item.design_fields), given)
    except ImpossibleValues as impossible:
        for name, message in impossible.problems.items():
            block.findings.refuse(block.place(row, columns.get(name, name)), message)
        return
    drawn = DesignRow(DesignFacts(item.code, values), block.place(row, columns[next(iter(given))]))
    first = reading.designs.setdefault((line["lot"] or "", item.code), drawn)
    if first.facts != drawn.facts:
        other = first.place.seen_from(drawn.place)
        block.findings.refuse(drawn.place, _OTHER_DESIGN.format(other=other))
