"""Pavements, bridge decks, industrial floors and roofs (8.1 to 8.4)."""

from dataclasses import replace

from ..core import quantities
from ..core.bands import Band, at_least, at_most, between
from ..core.citations import Evidence
from ..core.detailing import (
    Row,
    at_least_times,
    at_most_times,
    choice,
    chosen,
    detail,
    entered,
    figure,
    limited,
    measure,
    points,
)
from ..core.fields import Field, Values
from ..core.mixes import mix_grade
from ..core.observed import observed
from ..core.text import Text
from . import mix
from .standard import CECS_38

DESIGN_THICKNESS = figure(
    "design_thickness", "Thickness on the drawings", "设计厚度", **quantities.THICKNESS
)


def thickness(zh: str = "厚度", *, advised: Band, clause: str = "8.1.2") -> Row:
    """The clause sizes the layer; holding the built layer to that size is our reading."""
    return points(
        "thickness",
        "Thickness",
        zh,
        shall=at_least_times(1, DESIGN_THICKNESS.name),
        should=advised,
        citation=CECS_38.cite(clause, evidence=Evidence.READING),
        **quantities.LAYER,
    )


PAVEMENT = detail(
    thickness(advised=at_least(100)),
    measure(
        "joint_spacing",
        "Spacing of contraction joints",
        "横向缩缝间距",
        "m",
        should=between(5, 15),
        **quantities.PANEL,
    ),
    code="fibre-pavement",
    title=Text("Pavement slab", "路面板、道面板"),
    citation=CECS_38.cite("8.1.2", "8.1.6"),
    design_fields=(DESIGN_THICKNESS,),
)
OVERLAY_JOINTS = observed(
    "fibre-overlay-joints",
    CECS_38.cite("8.1.8"),
    Text("Joints of a directly laid overlay", "直接式加厚层的接缝"),
    Text(
        "They lie over the old joints; every second one may be left out where those are under "
        "4.5 m apart.",
        "与原有接缝重合；原缩缝间距小于 4.5 m 时可隔一条取消一条。",
    ),
)

DECK_MIX = mix.fibre_mix(
    "deck",
    mix.dosage("1.0", "1.5"),
    *mix.CAST_GEOMETRY,
    mix_grade(shall=at_least(30), citation=CECS_38.cite("8.2.2")),
    mix.CAST_WATER,
    limited(
        mix.CEMENT,
        shall=between(360, 500),
        should=at_most(400),
        citation=CECS_38.cite("7.3.5", "8.2.2"),
    ),
    mix.cement_of_425("8.2.2"),
    mix.aggregate(),
    clauses=("8.2.2",),
)
_THINNED = replace(
    choice("thinned", "Thinned for a special need", "因特殊需要减薄"), required=False
)
_UNDIVIDED = replace(
    choice(
        "undivided",
        "Three lanes or fewer on one crossfall, with no longitudinal joint",
        "单向坡、不多于三车道，不设纵缝",
    ),
    required=False,
)
DECK = detail(
    thickness(advised=between(60, 90), clause="8.2.3"),
    measure(
        "lane_joint_spacing",
        "Widest panel between longitudinal joints",
        "纵缝间距",
        "m",
        shall=at_most(15),
        when=lambda values: not values.flag(_UNDIVIDED.name),
        **quantities.PANEL,
    ),
    measure(
        "joint_spacing",
        "Spacing of contraction joints",
        "横向缩缝间距",
        "m",
        shall=at_most(20),
        should=between(10, 15),
        **quantities.PANEL,
    ),
    measure("expansion_gap", "Width of expansion joints", "胀缝宽度", should=between(5, 8)),
    measure(
        "expansion_spacing",
        "Spacing of expansion joints",
        "胀缝间距",
        "m",
        should=at_most_times(2, "joint_spacing"),
    ),
    limited(
        DESIGN_THICKNESS,
        should=at_least(80),
        when=lambda values: not values.flag(_THINNED.name),
        citation=CECS_38.cite("8.2.3"),
    ),
    code="fibre-deck",
    title=Text("Deck surfacing", "桥面铺装层"),
    citation=CECS_38.cite("8.2.3", "8.2.5"),
    design_fields=(DESIGN_THICKNESS, _THINNED, _UNDIVIDED),
)
DECK_LAYOUT = observed(
    "fibre-deck-layout",
    CECS_38.cite("8.2.2", "8.2.4", "8.2.5"),
    Text("Cement, mesh and layout of joints", "水泥品种、钢筋网和分缝"),
    Text(
        "Portland cement; mesh and cover as drawn; rectangular panels whose cross joints line up.",
        "采用硅酸盐或普通硅酸盐水泥；钢筋网及保护层符合设计；矩形分块，横缝不错位。",
    ),
)


def _floor_thickness(values: Values) -> Band:
    floor = 50 if chosen("strengthened_base")(values) else 0
    return at_least_times(1, "design_thickness", floor)(values)


FLOOR = detail(
    points("thickness", "Thickness", "厚度", shall=_floor_thickness, **quantities.LAYER),
    limited(DESIGN_THICKNESS, should=at_most(100), when=chosen("ribbed_edges")),
    code="fibre-floor",
    title=Text("Industrial floor", "工业建筑地面"),
    # The clauses size the slab; holding the built slab to that size is our reading.
    citation=CECS_38.cite("8.3.3", "8.3.4", "8.3.5", "8.3.6", evidence=Evidence.READING),
    design_fields=(
        DESIGN_THICKNESS,
        choice("strengthened_base", "Thinned for a strengthened base", "因地基加强层而折减厚度"),
        choice("ribbed_edges", "Slab edges are ribbed", "板边加肋"),
    ),
)

ROOF_MIX = mix.fibre_mix(
    "roof",
    mix.dosage("0.8", "1.2"),
    *mix.CAST_GEOMETRY,
    mix.CAST_GRADE,
    mix.CAST_WATER,
    mix.CAST_CEMENT,
    mix.cement_of_425("8.4.3"),
    limited(mix.SAND_RATIO, should=between(40, 50), citation=CECS_38.cite("8.4.3")),
    mix.aggregate(10, "8.4.3"),
    clauses=("8.4.3",),
)
_COMPENSATED = chosen("shrinkage_compensated")
_EXPANSION = Field(
    "expansion",
    Text("Expansion, where there is no separating layer", "膨胀率（不设隔离层时）"),
    "%",
    possible=between(-5, 5),
    required=False,
)
ROOF = detail(
    thickness(advised=at_least(30), clause="8.4.2"),
    measure(
        "joint_spacing",
        "Spacing of joints",
        "分格缝间距",
        "m",
        should=at_most(10),
        **quantities.PANEL,
    ),
    measure(
        "curing_days",
        "Wet curing",
        "蓄水或淋水养护时间",
        "d",
        shall=at_least(14),
        when=_COMPENSATED,
    ),
    entered(_EXPANSION, should=at_least("0.02"), when=_COMPENSATED),
    code="fibre-roof",
    title=Text("Waterproof layer", "防水层"),
    citation=CECS_38.cite("8.4.2", "8.4.3", "8.4.4", "8.4.5"),
    design_fields=(
        choice("shrinkage_compensated", "Shrinkage-compensated concrete", "采用补偿收缩混凝土"),
        replace(DESIGN_THICKNESS, required=False),
    ),
)
ROOF_WORK = observed(
    "fibre-roof-work",
    CECS_38.cite("8.4.2", "8.4.3", "8.4.4", "8.4.5"),
    Text("Laying the waterproof layer", "防水层施工"),
    Text(
        "Ordinary or rapid-hardening Portland cement. "
        "A separating layer, unless the concrete is shrinkage-compensated; each bay poured "
        "unbroken and trowelled twice; square joints, sealed when dry.",
        "采用普通或早强型硅酸盐水泥；"
        "非补偿收缩混凝土下设隔离层；每格连续浇筑并二次压光；纵横缝垂直，干燥后嵌封。",
    ),
)
