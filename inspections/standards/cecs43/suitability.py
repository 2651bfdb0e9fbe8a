"""Which joint suits which building (tables 1.0.2 and 1.0.3, 3.2.1)."""

from dataclasses import dataclass

from msgspec import structs

from ..core.bands import Band, at_most, between
from ..core.checks import Check, Outcome
from ..core.citations import Evidence
from ..core.detailing import choice, detail, given, measure
from ..core.facts import LotFacts
from ..core.fields import Values
from ..core.observed import ALL, BY_RECORDS, Observed
from ..core.text import Text
from ..gb55008.members import is_seismic_1_or_2
from .standard import CECS_43

_JOINT_CLASSES = {
    "tenon": (1, Text("Column tenon", "榫式柱连接")),
    "dowel": (3, Text("Grouted dowels", "浆锚式柱连接")),
    "socket": (2, Text("Column socket", "插入式柱连接")),
    "corbel": (1, Text("Corbel", "明牛腿式")),
    "keyed": (2, Text("Keyed", "齿槽式")),
    "hidden-corbel": (2, Text("Hidden corbel", "暗牛腿式")),
    "monolithic": (2, Text("Monolithic", "整浇式")),
    "cast-column-a": (1, Text("Cast column, type A", "现浇柱预制梁（A 型）")),
    "cast-column-b": (2, Text("Cast column, type B", "现浇柱预制梁（B 型）")),
    "stacked": (3, Text("Stacked and grouted", "叠压浆锚式")),
}
# In m, by structure and intensity: for joints of class 1, 2 and 3.
_TALLEST = {
    "frame": {"6": (40, 40, 20), "7": (35, 35, 20), "8": (30, 20, 0)},
    "frame-wall": {"6": (60, 60, 20), "7": (55, 55, 20), "8": (50, 50, 20)},
}
_STRUCTURES = {
    "frame": Text("Frame", "框架结构"),
    "frame-wall": Text("Frame and walls", "框剪结构"),
}
_INTENSITIES = {
    "6": Text("6, or not seismic", "6 度或非抗震设计"),
    "7": Text("7", "7 度"),
    "8": Text("8", "8 度"),
}


def tallest_building(values: Values) -> Band:
    heights = _TALLEST[values.text("structure")][values.text("intensity")]
    return at_most(heights[_JOINT_CLASSES[values.text("joint")][0] - 1])


BUILDING_HEIGHT = detail(
    given(
        choice("joint", "Joint", "节点型式", {key: row[1] for key, row in _JOINT_CLASSES.items()}),
        choice("structure", "Structure", "结构类型", _STRUCTURES),
        choice("intensity", "Seismic intensity", "设防烈度", _INTENSITIES),
    ),
    measure(
        "height",
        "Height of the building",
        "房屋高度",
        "m",
        shall=tallest_building,
        possible=between(1, 500),
    ),
    code="frame-building-height",
    title=Text("The joint suits the building", "节点类别与房屋高度"),
    # The table names class 3 for low buildings. That a better class will do is our reading.
    citation=CECS_43.cite("1.0.2", "1.0.3", evidence=Evidence.READING),
    method=BY_RECORDS,
    optional=True,
)
_CLASS_2 = Text(
    "The drawings' figures for this lot give seismic class 2.", "本检验批的图纸数据为抗震等级二级。"
)


@dataclass(frozen=True, kw_only=True)
class DowelUse(Observed):
    def judge(self, facts: LotFacts, *, planned: bool) -> list[Check]:
        """An answer cannot outweigh the class that the lot itself states."""
        (check,) = super().judge(facts, planned=planned)
        if is_seismic_1_or_2(facts):
            check = structs.replace(check, outcome=Outcome.FAIL, notes=[*check.notes, _CLASS_2])
        return [check]


DOWEL_USE = DowelUse(
    code="frame-dowel-use",
    citation=CECS_43.cite("3.2.1"),
    title=Text("Where grouted dowels are used", "浆锚式柱连接的适用范围"),
    extent=ALL,
    requirement=Text(
        "In a civil building no higher than seismic class 3, and in no column under tension.",
        "用于抗震等级不高于三级的民用房屋受压构件，未用于受拉构件。",
    ),
    method=BY_RECORDS,
    waivable=False,
)
