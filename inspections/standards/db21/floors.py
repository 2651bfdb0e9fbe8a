"""Composite beams and slabs, and precast stairs (6.1.3, 6.3, 7.4.13)."""

from ..core import quantities
from ..core.bands import Band, at_least, at_most, between
from ..core.detailing import (
    BAR_DIAMETER,
    at_least_times,
    at_most_times,
    choice,
    chosen,
    detail,
    figure,
    measure,
    past_centre,
    points,
    precaution,
)
from ..core.features import Feature
from ..core.fields import Values
from ..core.observed import observed
from ..core.text import Text
from ..gb50300.sampling import MINIMUM_SAMPLE
from .laps import ANCHORAGE
from .standard import DB21

_GIRDERS = choice("girders", "The slab has lattice girders", "设有桁架钢筋")


def _roughness(values: Values) -> Band:
    """The commentary allows 2 mm under lattice girders."""
    return at_least(2 if values.flag("girders") else 4)


ROUGHNESS = detail(
    points(
        "roughness", "Depth of the roughness", "凹凸深度", should=_roughness, **quantities.RELIEF
    ),
    code="db21-roughness",
    title=Text("Roughness under the topping", "叠合面粗糙度"),
    citation=DB21.cite("6.1.3"),
    design_fields=(_GIRDERS,),
    sample=MINIMUM_SAMPLE,
    member_types=("beam", "slab"),
    optional=False,
)
BEAM = detail(
    measure(
        "topping",
        "Depth of the topping",
        "现浇层厚度",
        should=at_least(120),
        required=True,
        citation=DB21.cite("6.3.1"),
        **quantities.LAYER,
    ),
    measure(
        "key_depth",
        "Depth of the end's keys",
        "梁端键槽深度",
        should=between(20, 30),
        **quantities.RELIEF,
    ),
    measure("key_slope", "Slope of their faces", "键槽斜面倾角", "°", should=between(45, 45)),
    measure(
        "trough_depth",
        "U beam: depth of the trough",
        "U 形梁凹槽深度",
        should=at_least(50),
        citation=DB21.cite("6.3.1"),
    ),
    measure(
        "trough_wall",
        "U beam: thickness of its sides",
        "U 形梁槽边厚度",
        should=at_least(60),
        citation=DB21.cite("6.3.1"),
    ),
    code="db21-composite-beam",
    title=Text("Composite beam", "叠合梁"),
    citation=DB21.cite("6.1.3"),
    sample=MINIMUM_SAMPLE,
    member_types=("beam",),
    optional=False,
)
BEAM_ENDS = observed(
    "db21-beam-ends",
    DB21.cite("6.3.2", "6.3.3"),
    Text("Ends of composite beams", "叠合梁端部"),
    Text(
        "Keyed or rough, in a pocket that leaves room to anchor the bars.",
        "设有键槽或粗糙面；梁窝尺寸满足纵筋锚固要求。",
    ),
    member_types=("beam",),
)
SLAB = detail(
    measure(
        "precast_depth",
        "Depth of the precast slab",
        "预制板厚度",
        should=at_least(60),
        **quantities.LAYER,
    ),
    measure(
        "topping",
        "Depth of the topping",
        "现浇层厚度",
        shall=lambda values: at_least(80) if chosen("lapped")(values) else None,
        should=at_least(80),
        **quantities.LAYER,
    ),
    measure("seat", "Seat on the support", "搁置长度", should=at_least(20)),
    measure(
        "plug_recess", "Hollow core: recess of the plug", "空心板堵头空腔长度", should=at_least(50)
    ),
    precaution(
        "plugs_c30",
        "Hollow core: the recess is filled with C30 or more",
        "空心板堵头空腔已用不低于 C30 的混凝土灌实",
        when=lambda values: "plug_recess" in values,
    ),
    measure(
        "into_support",
        "Bars into the support",
        "钢筋锚入支座的长度",
        shall=at_least_times(5, "bar_diameter"),
        citation=DB21.cite("6.3.6"),
    ),
    past_centre(shall=at_least(0), citation=DB21.cite("6.3.6")),
    measure(
        "lap",
        "Lap of added bars",
        "附加钢筋搭接长度",
        shall=at_least_times(35, "bar_diameter"),
        when=chosen("lapped"),
        citation=DB21.cite("6.3.6"),
    ),
    code="db21-composite-slab",
    title=Text("Composite slab", "叠合板"),
    citation=DB21.cite("6.3.4"),
    design_fields=(
        BAR_DIAMETER,
        choice("lapped", "Added bars are lapped at the ends", "板端采用附加钢筋搭接"),
    ),
    sample=MINIMUM_SAMPLE,
    member_types=("slab",),
)
ADDED_BARS = detail(
    measure(
        "diameter", "Diameter", "直径", shall=at_least_times(1, "bar_diameter"), **quantities.BAR
    ),
    measure(
        "spacing", "Spacing", "间距", shall=at_most_times(1, "bar_spacing"), **quantities.SPACING
    ),
    code="db21-added-bars",
    title=Text("Added bars at a slab's ends and sides", "板端、板侧附加钢筋"),
    citation=DB21.cite("6.3.6"),
    design_fields=(
        BAR_DIAMETER,
        figure(
            "bar_spacing", "Spacing of the bottom bars", "板底钢筋间距", possible=between(30, 600)
        ),
    ),
    sample=MINIMUM_SAMPLE,
    member_types=("slab",),
    needed_if=lambda facts: any(d.values.get("lapped") == "yes" for d in facts.designs),
)
BALCONIES = observed(
    "db21-balconies",
    DB21.cite("6.3.10"),
    Text("Top bars of composite balconies", "叠合阳台板负弯矩钢筋"),
    Text(
        "Anchored in the topping, on the inner side of its main bars.",
        "在现浇层中锚固，并置于现浇层主要受力钢筋内侧。",
    ),
    member_types=("slab",),
    optional=True,
)
INTERFACE_BARS = detail(
    measure("diameter", "Diameter", "直径", shall=at_least(6), **quantities.BAR),
    measure("spacing", "Spacing", "中心间距", shall=at_most(600), **quantities.SPACING),
    measure("projection", "Length in the topping", "伸入现浇层的长度", shall=at_least(40)),
    code="db21-interface-bars",
    title=Text("Shear bars across the interface", "结合面抗剪钢筋"),
    citation=DB21.cite("6.3.5"),
    sample=MINIMUM_SAMPLE,
    member_types=("slab",),
    feature=Feature(
        "interface-bars",
        Text(
            "Slabs with no lattice girders that span over 5 m or anchor a cantilever",
            "无桁架钢筋，且跨度超过 5 m 或有悬挑板钢筋伸入的叠合板",
        ),
    ),
)
SLAB_JOINT = detail(
    measure(
        "overlap",
        "Overlap with the slab's bars",
        "与预制板钢筋的重叠长度",
        shall=at_least_times("1.2", "anchorage"),
    ),
    measure("diameter", "Diameter", "直径", should=at_least(8), **quantities.BAR),
    measure("spacing", "Spacing", "间距", should=at_most(200), **quantities.SPACING),
    measure(
        "steel_ratio",
        "Ratio, of the topping",
        "按现浇层计的配筋率",
        "%",
        should=at_least("0.3"),
        **quantities.STEEL_RATIO,
    ),
    measure("share", "Share of the main bars", "占受力钢筋的比例", "%", should=at_least(30)),
    code="db21-slab-joint",
    title=Text("Bars over a joint between slabs", "分离式拼缝钢筋"),
    citation=DB21.cite("6.3.8"),
    design_fields=(ANCHORAGE,),
    sample=MINIMUM_SAMPLE,
    member_types=("slab",),
    feature=Feature("slab-joints", Text("Separated joints between slabs", "分离式拼缝")),
)
_CAST_END = chosen("cast_end")
STAIR = detail(
    measure("seat", "Seat on the support", "搁置长度", should=at_least(100), required=True),
    measure(
        "sliding_gap",
        "Gap at the sliding end",
        "滑动端缝隙",
        shall=at_least(30),
        when=chosen("sliding_end"),
    ),
    measure(
        "top_anchorage",
        "Anchorage of top bars",
        "负筋锚固长度",
        shall=at_least_times(1, "anchorage"),
        when=_CAST_END,
    ),
    measure(
        "bottom_anchorage",
        "Anchorage of bottom bars",
        "底筋锚固长度",
        shall=at_least_times(20, "bar_diameter"),
        when=_CAST_END,
    ),
    measure(
        "top_ratio",
        "Ratio of top bars",
        "上部钢筋配筋率",
        "%",
        should=at_least("0.15"),
        citation=DB21.cite("6.3.11"),
        **quantities.STEEL_RATIO,
    ),
    measure(
        "cross_diameter",
        "Diameter of cross bars",
        "分布钢筋直径",
        should=at_least(8),
        citation=DB21.cite("6.3.11"),
        **quantities.BAR,
    ),
    measure(
        "cross_spacing",
        "Spacing of cross bars",
        "分布钢筋间距",
        should=at_most(250),
        citation=DB21.cite("6.3.11"),
        **quantities.SPACING,
    ),
    code="db21-stair",
    title=Text("Precast stair", "预制楼梯"),
    citation=DB21.cite("7.4.13"),
    design_fields=(
        choice("sliding_end", "One end slides", "一端滑动"),
        choice("cast_end", "An end is cast into its beam", "端部锚入梯梁后浇层"),
        BAR_DIAMETER,
        ANCHORAGE,
    ),
    sample=MINIMUM_SAMPLE,
    member_types=("stair",),
)
STAIR_ENDS = observed(
    "db21-stair-ends",
    DB21.cite("7.4.13"),
    Text("Ends of precast stairs", "预制楼梯端部"),
    Text(
        "Held against sliding off their seats, and any sliding gap has a flexible fill.",
        "有防滑落措施；滑动端缝隙以柔性材料填充。",
    ),
    member_types=("stair",),
)
