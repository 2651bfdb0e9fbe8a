"""Fibre washes: a row for each."""

from decimal import Decimal

from ...standards.cecs38.wash import FIBRE_WASH
from ...standards.core.text import Text
from ..blocks import Block
from ..cells import dates, numbers
from ..columns import Column, Table
from ..questions import SMALL_FRACTIONS
from ..records import Reading
from .common import INSTRUMENT, LOT, REMARK, TAKEN_ON, name_up_to
from .entries import entry, has_all, lines

_LEAST_PERCENTAGE = Decimal("0.1")  # no mix holds so little fibre

WASHES = Table(
    "washes",
    Text("fibre washes", "钢纤维水洗表"),
    (
        Column(
            "shift",
            Text("Shift", "工作班"),
            name_up_to(100),
            "工作班次 班次 台班 工作班号 班组 work-shift",
            in_title=True,
        ),
        Column("day", Text("Date", "日期"), dates.day, "检测日期 试验日期 浇筑日期 取样日期"),
        LOT,
        Column(
            "design_fraction",
            Text("Design fraction", "设计体积率"),
            numbers.number,
            "钢纤维设计体积率 设计钢纤维体积率 设计纤维体积率 设计体积掺量 配合比体积率 "
            "design-volume-fraction",
            "%",
            in_title=True,
        ),
        Column(
            "volume",
            Text("Volume", "试样体积"),
            numbers.number,
            "取样体积 样品体积 拌合物体积 容量筒容积 体积 sample-volume",
            "L",
            in_title=True,
        ),
        Column(
            "fibre_mass",
            Text("Fibre mass", "纤维质量"),
            numbers.numbers,
            "钢纤维质量 钢纤维重量 纤维重量 洗出纤维质量 洗出钢纤维质量 水洗纤维质量 fiber-mass "
            "fibre-weight fiber-weight mass",
            "g",
            several=True,
            is_result=True,
        ),
        INSTRUMENT,
        REMARK,
    ),
    needs=("shift design_fraction volume fibre_mass",),
    anchor="design_fraction",
)
_GIVEN = ("shift", "design_fraction", "volume", "fibre_mass")


def read_washes(block: Block, reading: Reading) -> None:
    for row, line in lines(block, {"shift": ("lot", "design_fraction", "day")}):
        if not has_all(block, row, line, *_GIVEN):
            continue
        given = {name: line[name] for name in _GIVEN}
        line[TAKEN_ON.name] = line["day"]
        # 白班 of two days is two shifts.
        if line["day"] and str(line["day"]) not in line["shift"]:
            given["shift"] = f"{line['day']} {line['shift']}"
        fraction, place = line["design_fraction"], block.place(row, "design_fraction")
        if (
            0 < fraction < _LEAST_PERCENTAGE
            and block.findings.ask(SMALL_FRACTIONS, place) == "share"
        ):
            given["design_fraction"] = (fraction * 100).normalize()
        places = block.figure_places(row, "fibre_mass")
        for mass, place in zip(line["fibre_mass"], places, strict=True):
            wash = given | {"fibre_mass": mass}
            if found := entry(block, row, FIBRE_WASH, wash, line, place, {"fibre_mass": place}):
                reading.entries.append(found)
