"""Cores: a row for each, with its size and load or with its strength."""

from ...standards.core.text import Text
from ...standards.staggered.coring import CORE as ITEM
from ..blocks import Block
from ..cells import numbers
from ..cells.text import BadCell, folded, text_of
from ..columns import Column, Table
from ..records import Reading
from ..sheets import Cell
from .common import GRADE, INSTRUMENT, LOT, MEMBER, REMARK, TAKEN_ON, ZONE, identifier, yes_or_no
from .entries import add_once, entry, has_all, lines

_SOUND = {
    "无缺陷",
    "完好",
    "良好",
    "正常",
    "合格",
    "无异常",
    "无裂缝",
    "未见",
    "未见异常",
    "ok",
    "good",
    "sound",
}
_FLAWS = ("裂", "筋", "孔", "蜂窝", "疏松", "夹渣", "有缺陷", "crack", "bar", "void", "honeycomb")
_DENIALS = ("无", "未", "不", "no")
_ONE_DIAMETER = Text(
    "Only one diameter is given, so it is taken for both.", "只给出一个直径，按两个方向相同处理。"
)
_TWO_DIAMETERS = Text("Expected two diameters.", "应有两个直径。")


def _defects(cell: Cell, hints: object) -> str:
    words = folded(text_of(cell))
    try:
        return "no" if words in _SOUND else yes_or_no(cell, hints)
    except BadCell:
        if any(flaw in words for flaw in _FLAWS) and not any(no in words for no in _DENIALS):
            return "yes"
        raise


def _figure(name: str, label: Text, spellings: str, unit: str, *, result: bool = False) -> Column:
    return Column(name, label, numbers.number, spellings, unit, is_result=result)


CORES = Table(
    "cores",
    Text("cores", "芯样表"),
    (
        Column(
            "core",
            Text("Core", "芯样编号"),
            identifier,
            "芯样号 芯样 芯样试件编号 core-no core-id core-number",
        ),
        Column(
            "specimen", Text("Specimen number", "试件编号"), identifier, "试样编号 样品编号 编号"
        ),
        LOT,
        GRADE,
        MEMBER,
        ZONE,
        Column(
            "diameter",
            Text("Diameter", "直径"),
            numbers.numbers,
            "实测直径 d dia 平均直径 mean-diameter",
            "mm",
            several=True,
        ),
        _figure("height", Text("Height", "高度"), "平均高度 高 h", "mm"),
        _figure(
            "load",
            Text("Load", "破坏荷载"),
            "抗压荷载 荷载值 力值 极限荷载 破坏载荷 最大荷载 荷载 破坏压力 压力 failure-load "
            "max-load force f",
            "kN",
            result=True,
        ),
        _figure(
            "value",
            Text("Value", "抗压强度"),
            "抗压强度值 强度值 强度 strength compressive-strength core-strength",
            "MPa",
            result=True,
        ),
        _figure("flatness", Text("Flatness", "平整度"), "端面平整度 不平整度 端面不平整度", "mm"),
        _figure(
            "squareness",
            Text("Squareness", "垂直度"),
            "端面垂直度 不垂直度 端面不垂直度 perpendicularity",
            "°",
        ),
        Column("aggregate", Text("Largest aggregate", "骨料最大粒径"), numbers.number, "", "mm"),
        Column(
            "defects",
            Text("Defects", "缺陷"),
            _defects,
            "外观缺陷 缺陷情况 有无缺陷 外观质量 外观 defect",
        ),
        TAKEN_ON,
        INSTRUMENT,
        REMARK,
    ),
    needs=(
        "core grade diameter height load",
        "core grade value",
        "specimen grade diameter height load",
        "specimen grade diameter value",
    ),
    anchor="grade",
)
_GIVEN = (
    "grade",
    "core",
    "zone",
    "height",
    "load",
    "value",
    "flatness",
    "squareness",
    "defects",
    "aggregate",
)


def read_cores(block: Block, reading: Reading) -> None:
    for row, line in lines(block):
        line["core"] = line["core"] or line["specimen"]
        if not any(line[name] for name in ("core", "diameter", "load", "value")):
            continue
        diameters, places = line["diameter"], block.figure_places(row, "diameter")
        if len(diameters) == 1 == len(block.layout.columns["diameter"]):
            block.findings.warn_once(places[0], _ONE_DIAMETER)
            diameters, places = diameters * 2, places * 2
        if len(diameters) > 2:
            block.refuse(row, "diameter", _TWO_DIAMETERS)
        elif has_all(block, row, line, "core", "grade", *(["height"] if line["load"] else [])):
            names = ("diameter_1", "diameter_2")
            given = {name: line[name] for name in _GIVEN} | dict(
                zip(names, diameters, strict=False)
            )
            cells = dict.fromkeys(names, block.first_blank(row, "diameter"))
            cells |= dict(zip(names, places, strict=False))
            place = block.place(row, "load" if line["load"] else "value")
            add_once(reading, entry(block, row, ITEM, given, line, place, cells), line["core"])
