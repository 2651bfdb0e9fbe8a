"""Rebound zones: a row for each, with its 16 readings."""

from collections.abc import Iterable
from typing import Any

from ...standards.core.text import Text
from ...standards.staggered.coring import REBOUND as ITEM
from ...standards.staggered.rebound import ANGLES, HAMMERS, READINGS, SURFACES
from ..blocks import Block, Figures
from ..cells import numbers, words
from ..columns import Column, Table
from ..problems import Place
from ..records import Reading
from .common import GRADE, INSTRUMENT, LOT, MEMBER, POPULATION, REMARK, TAKEN_ON, ZONE
from .entries import add_once, entry, has_all, lines

_ANGLES = {"horizontal": "0 水平方向 水平0"} | {
    f"{way}{degrees}": f"{sign}{degrees} {sign}{degrees}度 {zh}{degrees}度 {zh[1]}{degrees}"
    + (f" {zh} 垂直{zh} 竖直{zh}" if degrees == 90 else "")
    for way, sign, zh in (("up", "", "向上"), ("down", "-", "向下"))
    for degrees in (30, 45, 60, 90)
}
_SURFACES = {
    "side": "浇筑侧面 侧",
    "top": "顶面 浇筑表面 浇筑顶面 上表面 板面",
    "bottom": "浇筑底面 板底 底",
}

REBOUND = Table(
    "rebound",
    Text("rebound zones", "回弹测区表"),
    (
        MEMBER,
        ZONE,
        LOT,
        GRADE,
        POPULATION,
        Column(
            "angle",
            Text("Angle", "测试角度"),
            words.one_of(ANGLES, _ANGLES),
            "检测角度 回弹角度 弹击角度 角度 测试方向 弹击方向",
            in_title=True,
            wording=r".{1,5}(角度|方向)",
        ),
        Column(
            "surface",
            Text("Surface", "浇筑面"),
            words.one_of(SURFACES, _SURFACES),
            "测试面 检测面 测面 弹击面 face",
            in_title=True,
            wording=r".{0,4}(浇筑|测试|检测)面(位置)?",
        ),
        Column(
            "hammer",
            Text("Hammer", "回弹仪类型"),
            words.one_of(HAMMERS, {"ordinary": "普通", "high-strength": "高强"}),
            in_title=True,
        ),
        Column(
            "readings",
            Text("R", "回弹值"),
            numbers.numbers,
            "回弹读数 测点回弹值 实测回弹值 ri rebound rebound-value rebound-readings",
            several=True,
            is_result=True,
        ),
        TAKEN_ON,
        INSTRUMENT,
        REMARK,
    ),
    needs=("member zone grade readings",),
    anchor="grade",
)
_Line = tuple[int, dict[str, Any]]

_UNSTATED = {
    "angle": Text(
        "No angle is stated, so horizontal is taken.",
        "未注明测试角度，按水平方向处理。",
    ),
    "surface": Text(
        "No surface is stated, so a side is taken.",
        "未注明浇筑面，按侧面处理。",
    ),
}
_AS_ABOVE = Text(
    "Where “{column}” is left blank, that of the member's zone above is taken.",
    "“{column}”为空的测区，按同一构件的上一测区处理。",
)
_OF_THE_MEMBER = ("lot", "grade", "population", "angle", "surface", "hammer")
_GIVEN = ("grade", "zone", "readings", "angle", "surface", "hammer", "population")
_READINGS = next(field for field in ITEM.fields if field.name == "readings")


def read_zones(block: Block, reading: Reading) -> None:
    above: dict[str, Any] = {}
    for row, line in _whole_zones(lines(block, {"member": _OF_THE_MEMBER})):
        if not line["readings"] and line["zone"] is None:
            continue
        _complete_direction(block, row, line, above)
        above = line
        if has_all(block, row, line, "member", "zone", "grade"):
            given = {name: line[name] for name in _GIVEN}
            place = block.place(row, "readings")
            cells = {"readings": _odd_reading(block, row, line["readings"])}
            found = entry(block, row, ITEM, given, line, place, cells)
            add_once(reading, found, line["member"], line["zone"])


def _complete_direction(
    block: Block, row: int, line: dict[str, Any], above: dict[str, Any]
) -> None:
    """An angle or a surface holds for its member's later zones, and never for the next member."""
    for name, unstated in _UNSTATED.items():
        if line[name] is None and above.get("member") == line["member"] and above.get(name):
            line[name] = above[name]
            message = _AS_ABOVE.format(column=REBOUND[name].label)
            block.findings.assume(block.place(row, name), message)
        elif line[name] is None and row not in block.faulty:
            block.findings.assume(block.place(row, name), unstated)


def _whole_zones(rows: Iterable[_Line]) -> list[_Line]:
    """Sixteen readings may be written as two rows of eight, or four of four."""
    zones: list[_Line] = []
    for row, line in rows:
        above = zones[-1][1] if zones else None
        if (
            above
            and line["member"] == above["member"]
            and line["zone"] in (None, above["zone"])
            and 0 < len(above["readings"]) <= READINGS - len(line["readings"])
        ):
            above["readings"] += line["readings"]
        else:
            zones.append((row, line))
    return zones


def _odd_reading(block: Block, row: int, readings: Figures) -> Place:
    """The first that is missing or impossible."""
    if len(readings) == READINGS:
        odd = [not _READINGS.possible.holds(each) for each in readings]
        places = block.figure_places(row, "readings") if any(odd) else []
        if places and odd.index(True) < len(places):
            return places[odd.index(True)]
        return block.place(row, "readings")
    return block.first_blank(row, "readings")
