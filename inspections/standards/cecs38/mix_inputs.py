"""What the design of a steel-fibre mix asks for."""

from dataclasses import replace

from ..core import quantities
from ..core.bands import between
from ..core.detailing import choice, figure
from ..core.fields import GRADE, Field, Shape
from ..core.text import Text
from . import mix
from .fibre_gain import FIBRE_TYPE
from .mix_tables import CEMENT_GAIN


def _figure(name: str, en: str, zh: str, unit: str, lower: str, upper: str) -> Field:
    return figure(name, en, zh, unit, possible=between(lower, upper))


def _optional(*fields: Field) -> tuple[Field, ...]:
    return tuple(replace(each, required=False) for each in fields)


def _one_of(name: str, en: str, zh: str, **choices: tuple[str, str]) -> Field:
    return choice(name, en, zh, {key: Text(*label) for key, label in choices.items()})


SECOND_TEST = _one_of(
    "test",
    "The drawings also ask for",
    "设计同时要求",
    splitting=("Splitting strength", "劈裂抗拉强度"),
    flexural=("Flexural strength", "抗折强度"),
)
_REQUIREMENTS = (
    GRADE,
    _figure("deviation", "Standard deviation σ", "强度标准差 σ", "MPa", "1", "15"),
    replace(mix.FOR_DURABILITY, required=True),
    SECOND_TEST,
    figure(
        "target",
        "Splitting or flexural strength asked for",
        "抗拉或抗折强度设计要求值",
        "MPa",
        **quantities.TENSILE_STRENGTH,
    ),
    figure(
        "plain",
        "That strength with no fibre",
        "同配合比素混凝土的抗拉或抗折强度",
        "MPa",
        **quantities.TENSILE_STRENGTH,
    ),
    *_optional(
        _one_of(
            "works",
            "Works with a narrower range of fibre",
            "体积率另有规定的工程",
            bearing=("Deck, bearing zone or pile end", "桥面、局部受压构件、桩顶桩尖"),
            roof=("Waterproof roof or sleeper", "刚性防水屋面、轨枕"),
        )
    ),
)
_MATERIALS = (
    FIBRE_TYPE,
    replace(mix.FIBRE_LENGTH, required=True),
    replace(mix.FIBRE_DIAMETER, required=True),
    choice(
        "cement", "Class of cement", "水泥强度等级", {name: Text.same(name) for name in CEMENT_GAIN}
    ),
    _one_of(
        "stone",
        "Coarse aggregate",
        "粗骨料",
        crushed=("Crushed", "碎石"),
        gravel=("Gravel", "卵石"),
    ),
    choice(
        "size",
        "Largest aggregate",
        "粗骨料最大粒径",
        {"15": Text.same("10–15 mm"), "20": Text.same("20 mm")},
    ),
    _figure("fineness", "Fineness modulus of the sand", "砂的细度模数", "", "1.5", "3.8"),
    _figure("density", "Assumed density", "假定质量密度", "kg/m³", "2000", "3000"),
)
_WORKABILITY = _optional(
    _figure("slump", "Slump", "坍落度", "mm", "10", "50"),
    _figure("vebe", "Or Vebe time", "或维勃稠度", "s", "10", "30"),
    _figure(
        "reduction", "Water that a reducer saves, as tested", "减水剂的实测减水率", "%", "0", "45"
    ),
    _figure("dose", "Dose of the reducer, of the cement", "减水剂掺量（占水泥）", "%", "0", "10"),
)
_OWN = _optional(
    _figure("alpha", "Fibre coefficient α", "钢纤维影响系数 α", "", "0.1", "2"),
    _figure("ratio", "Water-cement ratio", "水灰比", "", "0.2", "0.8"),
    _figure("water", "Water, before any reducer", "用水量（未计减水剂）", "kg/m³", "100", "350"),
    _figure("sand_ratio", "Sand ratio", "砂率", "%", "20", "80"),
)

SECTIONS = (
    (Text("Requirements", "设计要求"), _REQUIREMENTS),
    (Text("Materials", "原材料"), _MATERIALS),
    (Text("Workability and water", "稠度与用水量"), _WORKABILITY),
    (Text("Your own figures, instead of the standard's", "自定取值（不填则按规程）"), _OWN),
)
FIELDS = tuple(field for _heading, fields in SECTIONS for field in fields)

COMPRESSIVE = Field(
    "compressive",
    Text("Cube strengths of mixes 1, 2 and 3", "配合比 1、2、3 的抗压强度"),
    "MPa",
    Shape.NUMBERS,
    between(5, 150),
    count=3,
)
TENSILE = Field(
    "tensile",
    Text("Splitting or flexural strengths of mixes 4, 2 and 5", "配合比 4、2、5 的抗拉或抗折强度"),
    "MPa",
    Shape.NUMBERS,
    between("0.5", 25),
    count=3,
)
RESULT_FIELDS = (
    COMPRESSIVE,
    TENSILE,
    *_optional(
        _figure(
            "measured_density",
            "Measured density of mix 2",
            "配合比 2 的实测质量密度",
            "kg/m³",
            "2000",
            "3000",
        )
    ),
)
