"""Beam to column, on a corbel or on keys (4.1 to 4.3)."""

from decimal import Decimal

from ..core import quantities
from ..core.bands import Band, at_least, at_most, between
from ..core.citations import Evidence
from ..core.detailing import (
    BandFunction,
    at_least_times,
    count,
    derived,
    detail,
    figure,
    given,
    measure,
)
from ..core.fields import Values
from ..core.formulas import term
from ..core.numbers import plain
from ..core.observed import observed
from ..core.text import Text
from ..gb50300.sampling import MINIMUM_SAMPLE
from .general import SEISMIC_CLASS, is_seismic
from .standard import CECS_43

_GAP = measure("gap", "Gap between beam and column", "梁柱接缝宽度", should=at_least(80))
_TOP_STEEL = figure("top_steel", "Top bars at the beam's end", "梁端负弯矩钢筋面积", "mm²")
_BOTTOM_STEEL = measure(
    "bottom_steel",
    "Bottom bars at the beam's end",
    "梁端正弯矩钢筋面积",
    "mm²",
    shall=at_least_times("0.3", "top_steel"),
    when=is_seismic,
)


def _third_of(name: str) -> BandFunction:
    return lambda values: at_least(values[name] / 3, f"{plain(values[name])} ÷ 3")


CORBEL = detail(
    measure("column_side", "Shorter side of the column", "柱截面短边", should=at_least(400)),
    measure(
        "beam_width",
        "Width of the beam",
        "梁截面宽度",
        should=at_least_times("0.5", "column_width", 200),
    ),
    measure("projection", "Projection of the corbel", "牛腿挑出长度", shall=at_least(250)),
    measure("slope", "Slope of its underside", "牛腿底面倾角", "°", shall=at_most(45)),
    measure(
        "edge_height",
        "Height of its outer edge",
        "牛腿外边缘高度",
        shall=at_least(200),
        should=_third_of("corbel_height"),
    ),
    measure(
        "weld_distance",
        "Top bars' welds from the column",
        "上部纵筋焊口距柱面",
        should=at_least(150),
    ),
    count("second_layer", "Top bars in a second layer", "上部第二层纵筋根数", should=at_most(2)),
    measure(
        "anchorage",
        "Anchorage of beam bars",
        "梁纵筋在节点内的锚固长度",
        shall=at_least_times(1, "design_anchorage"),
    ),
    code="frame-corbel",
    title=Text("Corbel joint", "明牛腿式节点"),
    citation=CECS_43.cite("4.1.2"),
    design_fields=(
        figure("column_width", "Width of the column", "柱截面宽度", **quantities.SECTION),
        figure("corbel_height", "Height of the corbel", "牛腿高度", **quantities.SECTION),
        figure(
            "design_anchorage",
            "la or laE, from the drawings",
            "设计锚固长度 la 或 laE",
            **quantities.ANCHORAGE,
        ),
    ),
    sample=MINIMUM_SAMPLE,
    waivable=False,
)
CORBEL_STEEL = detail(
    measure(
        "steel_ratio",
        "Tension bars, of the root's section",
        "纵向受拉钢筋配筋率",
        "%",
        shall=at_least("0.2"),
        should=at_most("0.6"),
        citation=CECS_43.cite("4.1.6", evidence=Evidence.READING),
        **quantities.STEEL_RATIO,
    ),  # the scan lost its %
    count(
        "anchor_bars",
        "Anchor bars welded to the plate",
        "焊于预埋件的水平锚筋根数",
        shall=at_least(2),
        when=is_seismic,
    ),
    count("bars", "Tension and anchor bars together", "受拉钢筋与锚筋总根数", should=at_least(4)),
    measure("bar_size", "Smallest of them", "其最小直径", shall=at_least(12), **quantities.BAR),
    measure("steel", "Their area", "其总面积", "mm²", shall=at_least_times("0.3", "top_steel")),
    measure(
        "hoop_diameter",
        "Diameter of horizontal hoops",
        "水平箍筋直径",
        shall=lambda values: between(8 if is_seismic(values) else 6, 12),
        **quantities.BAR,
    ),
    measure(
        "hoop_spacing",
        "Spacing of horizontal hoops",
        "水平箍筋间距",
        shall=lambda values: at_most(100 if is_seismic(values) else 150),
        **quantities.SPACING,
    ),
    measure(
        "hoop_area",
        "Hoops in the upper two thirds",
        "上部 2/3 范围内水平箍筋面积",
        "mm²",
        shall=at_least_times("0.5", "tension_steel"),
    ),
    code="frame-corbel-steel",
    title=Text("Bars of the corbel", "明牛腿配筋"),
    citation=CECS_43.cite("4.1.7", "4.1.8"),
    design_fields=(
        SEISMIC_CLASS,
        _TOP_STEEL,
        figure(
            "tension_steel", "Tension bars of the corbel As1", "牛腿纵向受拉钢筋面积 As1", "mm²"
        ),
    ),
    sample=MINIMUM_SAMPLE,
)
CORBEL_HOOP_ZONES = observed(
    "frame-corbel-hoop-zones",
    CECS_43.cite("4.1.3"),
    Text("Zones of close hoops", "箍筋加密范围"),
    Text(
        "With a corbel as wide as its column, they start at its root and at its outer edge.",
        "牛腿与柱同宽时，柱端从牛腿根部算起，梁端从牛腿外边缘算起。",
    ),
)
DETAILING_KEYS = detail(
    count("keys", "Keys", "齿槽数", should=between(2, 3)),
    measure("key_depth", "Depth of a key", "齿深", should=at_least(25), **quantities.RELIEF),
    measure("key_height", "Height of a key", "齿高", should=between(50, 80)),
    measure(
        "key_spacing", "Spacing of keys", "齿距", should=between(50, 100), **quantities.SPACING
    ),
    _GAP,
    count("gap_hoops", "Hoops in the gap", "接缝内箍筋道数", shall=at_least(1)),
    measure(
        "gap_hoop_diameter",
        "Their diameter",
        "接缝内箍筋直径",
        should=at_least(8),
        **quantities.BAR,
    ),
    code="frame-plain-keys",
    title=Text("Plain keys and the gap", "构造齿槽和接缝"),
    citation=CECS_43.cite("4.1.2", "4.3.2"),
    waivable=False,
    sample=MINIMUM_SAMPLE,
)


def _key_height(values: Values) -> Band:
    return between(40, min(Decimal(100), 3 * values["key_depth"]))


KEYS = detail(
    count("keys", "Keys", "齿槽数", shall=at_least(2), citation=CECS_43.cite("4.2.3")),
    measure(
        "key_depth",
        "Depth of a key",
        "齿深",
        should=at_least(40),
        required=True,
        **quantities.RELIEF,
    ),
    measure("key_height", "Height of a key", "齿高", should=_key_height, required=True),
    measure(
        "key_clear",
        "Clear distance between keys",
        "齿槽净距",
        shall=at_least_times(1, "key_height"),
    ),
    measure("key_slope", "Slope of a key's faces", "齿槽倾斜角", "°", should=between(45, 45)),
    _GAP,
    derived(
        "keyed_depth",
        "Height of all the keys",
        "齿槽总高度",
        "mm",
        lambda values: term(values["keys"]) * values["key_height"],
        should=_third_of("beam_depth"),
        citation=CECS_43.cite("4.2.3"),
    ),
    count(
        "gap_hoops",
        "Closed hoops in the gap",
        "接缝内封闭箍筋道数",
        shall=at_least(1),
        citation=CECS_43.cite("4.2.3"),
    ),
    code="frame-keys",
    title=Text("Load-bearing keys", "受力齿槽"),
    citation=CECS_43.cite("4.2.2", "4.3.2"),
    waivable=False,
    design_fields=(figure("beam_depth", "Depth of the beam", "梁截面高度", **quantities.SECTION),),
    sample=MINIMUM_SAMPLE,
)
KEYED_BEAM_STEEL = detail(
    given(_TOP_STEEL),
    measure(
        "top_ratio",
        "Their ratio",
        "负弯矩钢筋配筋率",
        "%",
        shall=at_least("0.5"),
        citation=CECS_43.cite("4.2.3", evidence=Evidence.READING),
        **quantities.STEEL_RATIO,
    ),  # the scan lost its %
    _BOTTOM_STEEL,
    code="frame-keyed-steel",
    title=Text("Bars at a keyed beam end", "齿槽式节点梁端配筋"),
    citation=CECS_43.cite("4.2.3"),
    design_fields=(SEISMIC_CLASS,),
    sample=MINIMUM_SAMPLE,
)
NOTCHED_BEAM = detail(
    measure("hoop_diameter", "Hoop diameter", "梁端箍筋直径", should=at_least(8), **quantities.BAR),
    measure(
        "hoop_spacing",
        "Hoop spacing",
        "梁端箍筋间距",
        should=at_most(100),
        citation=CECS_43.cite("4.3.2", evidence=Evidence.READING),
        **quantities.SPACING,
    ),  # scanned as 10 mm
    count(
        "tied_hoops",
        "Hoops out of the notch, and tied",
        "缺口处伸出并绑扎的箍筋根数",
        shall=at_least(2),
    ),
    given(_TOP_STEEL),
    _BOTTOM_STEEL,
    code="frame-notched-beam",
    title=Text("Notched beam on a hidden corbel", "暗牛腿式节点的缺口梁"),
    citation=CECS_43.cite("4.3.2"),
    design_fields=(SEISMIC_CLASS,),
    sample=MINIMUM_SAMPLE,
    waivable=False,
)
GAP_HOOPS = observed(
    "frame-gap-hoops",
    CECS_43.cite("4.1.2", "4.2.3"),
    Text("Hoops in the gap", "接缝内箍筋"),
    Text("Of the same diameter as the beam's hoops.", "直径与梁的箍筋一致。"),
    waivable=False,
)
