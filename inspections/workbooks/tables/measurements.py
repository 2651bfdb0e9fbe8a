"""Measurements: each deviation, or each measured size beside its design, is one point."""

from itertools import zip_longest

from ...standards.core.fields import ROUND
from ...standards.core.text import Text
from ...standards.core.tolerance import Tolerance
from ...standards.gb50204.cover import BAR_NUMBER, MAIN_BARS
from ...standards.tolerances import TOLERANCES, tolerances_named
from ..blocks import Block
from ..cells import numbers
from ..cells.text import expected, name, text_of
from ..columns import Column, Table
from ..questions import about_item
from ..records import Reading
from ..sheets import Cell
from .common import INSTRUMENT, LOT, MEMBER, POPULATION, REMARK, TAKEN_ON, yes_or_no
from .entries import entry, has_all, lines

_AN_ITEM = Text(
    "an item's code or name, such as slab.length", "检查项目的代码或名称（如 slab.length）"
)
_UNPAIRED = Text(
    "Expected as many deviations as measured sizes.", "偏差的个数应与实测值的个数相同。"
)
_NOT_MEASURED = Text("This row has no measurement yet.", "该行尚无测量值。")


def _item_name(cell: Cell, hints: object) -> str:
    if not tolerances_named(text_of(cell)):
        raise expected(_AN_ITEM, cell)
    return name(cell, 200)


def _sizes(name: str, label: Text, spellings: str) -> Column:
    return Column(name, label, numbers.numbers, spellings, "mm", several=True, is_result=True)


MEASUREMENTS = Table(
    "measurements",
    Text("measurements", "尺寸偏差表"),
    (
        MEMBER,
        Column(
            "item",
            Text("Item", "检查项目"),
            _item_name,
            "检验项目 检测项目 验收项目 实测项目 项目代码 项目 item-code check",
        ),
        LOT,
        Column(
            "length",
            Text("Length", "构件长度"),
            numbers.number,
            "长度 构件长 member-length l",
            "mm",
        ),
        Column("rough", Text("Rough", "粗糙面"), yes_or_no, "是否粗糙面 是否粗糙 rough-face"),
        POPULATION,
        Column(ROUND.name, ROUND.label, numbers.whole, "抽样轮次 抽样次数 第几次抽样 sample-round"),
        Column(
            "design",
            Text("Design", "设计值"),
            numbers.number,
            "设计尺寸 设计 图纸尺寸 理论值 design-value design-size nominal",
            "mm",
        ),
        _sizes(
            "measured",
            Text("Measured", "实测值"),
            "实测尺寸 测量值 实测 实际值 实际尺寸 measured-value measured-size actual",
        ),
        _sizes(
            "deviation",
            Text("Deviation", "偏差"),
            "偏差值 实测偏差 实测偏差值 尺寸偏差 误差 检查记录 deviations",
        ),
        Column(BAR_NUMBER.name, BAR_NUMBER.label, numbers.whole, "钢筋编号 bar-no"),
        Column(MAIN_BARS.name, MAIN_BARS.label, numbers.whole, "主筋根数 纵筋根数 main-bars"),
        TAKEN_ON,
        INSTRUMENT,
        REMARK,
    ),
    needs=("member item deviation", "member item design measured"),
    anchor="item",
)
_CARRIED = {"member": ("lot", "length", "rough", "population", "round"), "item": ("design",)}
_GIVEN = ("design", "length", "rough", "population")


def read_measurements(block: Block, reading: Reading) -> None:
    for row, line in lines(block, _CARRIED):
        deviations, measured = line["deviation"], line["measured"]
        if not deviations and not measured:
            if line["item"] and row not in block.faulty:
                block.findings.warn(block.place(row, "item"), _NOT_MEASURED)
            continue
        needed = ("member", "item") if deviations else ("member", "item", "design")
        if not has_all(block, row, line, *needed) or not (item := _item(block, row, line["item"])):
            continue
        if deviations and measured and len(deviations) != len(measured):
            block.refuse(row, "deviation", _UNPAIRED)
            continue
        column = "deviation" if deviations else "measured"
        points = zip_longest(block.figure_places(row, column), deviations, measured)
        for place, deviation, size in points:
            given = {each: line[each] for each in _GIVEN} | {
                "deviation": deviation,
                "measured": size,
            }
            if line["round"] not in (None, 1):
                given["round"] = line["round"]
            given |= {f.name: line[f.name] for f in (BAR_NUMBER, MAIN_BARS) if f in item.fields}
            if found := entry(block, row, item, given, line, place, {column: place}):
                reading.entries.append(found)


def _item(block: Block, row: int, written: str) -> Tolerance | None:
    candidates = tolerances_named(written)
    if len(candidates) == 1:
        return candidates[0]
    question = about_item(written, {each.code: each.title for each in candidates})
    return TOLERANCES.get(block.findings.ask(question, block.place(row, "item")))
