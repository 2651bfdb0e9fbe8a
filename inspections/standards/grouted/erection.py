"""The lot for erecting precast members, connecting them and grouting (chapters 10 and 11)."""

from dataclasses import replace
from decimal import Decimal
from math import ceil

from ..core.bands import Band, at_least
from ..core.checks import Importance
from ..core.detailing import detail, figure, measure
from ..core.facts import Material
from ..core.features import Feature, feature
from ..core.fields import Shape, Values
from ..core.kinds import LotKind
from ..core.mixes import (
    PRECAST_GRADE,
    AgainstPrecast,
    grade_above,
    mix_grade,
    mix_limits,
    strength_of,
)
from ..core.observed import BY_RECORDS, observed
from ..core.scope import scoped
from ..core.text import Text
from ..gb55008.splices import COUPLERS_USED, SLEEVES_USED
from ..gbt50107.strength import CUBE_STRENGTH
from ..gbt51231.tolerances import ERECTION_TOLERANCES
from .appearance import APPEARANCE, DEFECT
from .grout import DB21_PRISMS, GROUT_FULLNESS, GROUT_ITEMS, INFILL
from .handling import SLINGS
from .joint_detailing import JOINT_DETAILING, JOINTS
from .standard import ACCEPTANCE_BASIS, GROUTED

POST_CAST = Feature(
    "post-cast",
    Text("Post-cast concrete", "后浇混凝土"),
    lambda facts: any(batch.material is not Material.GROUT for batch in facts.own_batches),
)
_COUPLERS = feature("couplers", "Bars joined by couplers", "钢筋机械连接")
_OUTSIDE_JOINTS = feature("outside-joints", "Sealed joints in outside walls", "外墙板防水接缝")


def _members_grade_and_c30(values: Values) -> Band:
    return at_least(max(strength_of(PRECAST_GRADE.name)(values), Decimal(30)))


POST_CAST_GRADE = mix_limits(
    mix_grade(shall=grade_above(PRECAST_GRADE.name), should=at_least(30)),
    item_type=AgainstPrecast,
    code="post-cast-grade",
    title=Text("Grade of post-cast concrete", "后浇混凝土强度等级"),
    citation=GROUTED.cite("4.1.2", "5.1.5"),
    design_fields=(PRECAST_GRADE,),
    feature=POST_CAST,
)
INFILL_GRADE = mix_limits(
    mix_grade(shall=_members_grade_and_c30),
    item_type=AgainstPrecast,
    materials=(Material.GROUT,),
    for_batches=lambda batch: bool(batch.grade),
    code="infill-grade",
    title=Text("Grade of the infill", "灌芯料强度等级"),
    citation=GROUTED.cite("4.2.5", "6.4.4"),
    design_fields=(PRECAST_GRADE,),
    feature=INFILL,
)
JOINT_STRENGTH = replace(
    CUBE_STRENGTH,
    code="joint-strength",
    title=Text("Strength of post-cast concrete and infill", "后浇混凝土及灌芯料强度"),
    optional=True,
    post_cast=True,
)
CONCEALED_JOINTS = observed(
    "concealed-joints",
    GROUTED.cite("10.1.2", "11.1.4"),
    Text("Concealed work", "隐蔽工程验收"),
    Text(
        "Faces and keys, bars, splices, anchorages, embeds, ducts, seals and insulation are as "
        "drawn, and accepted before the pour",
        "粗糙面与键槽、钢筋、接头、锚固、预埋件、波纹管、防水防火及保温做法符合设计，浇筑前已验收",
    ),
    feature=POST_CAST,
    waivable=False,
    needs_picture=True,
)
PLACING = observed(
    "placing",
    GROUTED.cite("10.2.2", "10.3.1", "10.3.2", "10.3.9", "7.3.12"),
    Text("Placing and temporary fixing", "构件就位与临时固定"),
    Text(
        "The right members, on clean faces and shims, with the bed joint as drawn; aligned, "
        "braced and propped; joints sealed before grouting",
        "构件型号无误，结合面洁净，底部设垫块，接缝厚度符合设计；已校准并临时固定、支撑；灌浆前已封堵",
    ),
    waivable=False,
)
_POURING = observed(
    "joint-pouring",
    GROUTED.cite("10.3.7"),
    Text("Pouring the joints", "后浇混凝土施工"),
    Text(
        "Faces cleaned and wetted, forms true and tight, concrete compacted",
        "结合面已清理、润湿，模板准确、不漏浆，振捣密实",
    ),
    feature=POST_CAST,
)
CONNECTIONS = (
    observed(
        "bar-welds",
        GROUTED.cite("10.3.5", "11.2.7"),
        Text("Welded bars", "钢筋焊接连接"),
        Text(
            "The welding record and companion test pieces meet JGJ 18",
            "施工记录及平行试件符合 JGJ 18",
        ),
        method=BY_RECORDS,
        extent=Text("By JGJ 18", "按 JGJ 18"),
        feature=feature("bar-welds", "Welded bars", "钢筋焊接连接"),
    ),
    observed(
        "couplers",
        GROUTED.cite("4.2.2", "10.3.6", "11.2.8"),
        Text("Couplers", "钢筋机械连接"),
        Text("The record and companion test pieces meet JGJ 107", "施工记录及平行试件符合 JGJ 107"),
        method=BY_RECORDS,
        extent=Text("By JGJ 107", "按 JGJ 107"),
        feature=_COUPLERS,
    ),
    observed(
        "member-welds",
        GROUTED.cite("11.1.2", "11.2.9"),
        Text("Welds between members", "构件焊接连接"),
        Text(
            "Sized as designed, and sound by GB 50661 and GB 50205",
            "焊缝尺寸符合设计，质量符合 GB 50661、GB 50205",
        ),
        feature=feature("member-welds", "Members joined by welds", "构件焊接连接"),
    ),
    observed(
        "member-bolts",
        GROUTED.cite("4.2.4", "11.2.10"),
        Text("Bolts between members", "构件螺栓连接"),
        Text("Steel, size and torque are as designed", "材质、规格和拧紧力矩符合设计"),
        feature=feature("member-bolts", "Members joined by bolts", "构件螺栓连接"),
    ),
    observed(
        "boundary-bars",
        GROUTED.cite("6.1.2", "7.3.13", "7.4.8", "7.4.14"),
        Text("Bars of columns and boundary elements", "柱及边缘构件竖向钢筋连接"),
        Text(
            "Welded or coupled where the standard asks, and running through the post-cast zone",
            "按规定焊接或机械连接，并通过后浇节点区",
        ),
        optional=True,
    ),
    observed(
        "no-cutting",
        GROUTED.cite("5.1.13", "10.1.6"),
        Text("Cutting of members", "构件切割与开洞"),
        Text(
            "Nothing was chased or drilled after erection, or cut without the designer's leave",
            "安装后未剔槽、开洞；构件如有切割，已获设计许可",
        ),
        optional=True,
    ),
    observed(
        "exposed-metal",
        GROUTED.cite("5.1.10", "6.4.13"),
        Text("Protection of exposed metal", "外露金属件防护"),
        Text("Sealed, or protected against rust and fire", "已封闭，或已作防腐、防锈、防火处理"),
        optional=True,
    ),
)
_WHERE_THEY_OCCUR = (
    observed(
        "trial-erection",
        GROUTED.cite("10.2.7"),
        Text("Trial erection", "试安装"),
        Text(
            "A typical unit was erected first, and the method revised from it",
            "已选择代表性单元试安装，并据此完善施工方案",
        ),
        method=BY_RECORDS,
        advisory=True,
        optional=True,
    ),
    observed(
        "bars-through-joints",
        GROUTED.cite("6.4.7", "6.4.8"),
        Text("Column bars through the joint", "柱纵筋贯穿节点"),
        Text(
            "All run through; where the section or the number of bars changes, the corner bars do "
            "and the others are anchored",
            "纵筋连续贯通节点区；变截面或根数不同时，角筋贯通，中部纵筋锚固",
        ),
        member_types=("column",),
        needed_if=lambda facts: bool(facts.members),
    ),
    observed(
        "ring-beams",
        GROUTED.cite("7.3.15"),
        Text("Ring beams", "后浇圈梁"),
        Text(
            "A closed ring beam is cast on the walls at the roof and at each setback",
            "屋面及立面收进的楼层，墙顶设有封闭的后浇钢筋混凝土圈梁",
        ),
        member_types=("wall",),
        optional=True,
    ),
)
_WATERPROOFING = (
    observed(
        "water-test",
        GROUTED.cite("10.3.11", "11.3.6"),
        Text("Water test of wall joints", "外墙板接缝防水"),
        Text(
            "Backed and fully sealed, and tight in the hose test",
            "背衬和密封材料嵌填饱满，淋水试验不渗漏",
        ),
        method=Text("Read the report of the hose test.", "检查现场淋水试验报告。"),
        extent=Text("One cross joint for each 1000 m² of wall", "每 1000 m² 外墙至少 1 处十字接缝"),
        importance=Importance.GENERAL,
        feature=_OUTSIDE_JOINTS,
    ),
    detail(
        measure(
            "area",
            "Smallest area tested",
            "每处淋水面积",
            "m²",
            shall=at_least(10),
        ),
        measure(
            "places",
            "Places tested",
            "淋水处数",
            "",
            shall=lambda values: at_least(ceil(values["wall_area"] / 1000)),
            shape=Shape.INTEGER,
        ),
        code="water-test-extent",
        title=Text("Extent of the water test", "淋水试验范围"),
        citation=GROUTED.cite("11.3.6"),
        importance=Importance.GENERAL,
        method=Text("From the report of the hose test.", "按淋水试验报告填写。"),
        design_fields=(
            figure(
                "wall_area",
                "Outside wall, windows included",
                "外墙（含窗）面积",
                "m²",
                usual=at_least(50),
            ),
        ),
        feature=_OUTSIDE_JOINTS,
    ),
)

_FRAMED = ("column", "beam", "slab", "truss", "stair")
# A wall needs a joint whose bars are checked. Other members may just be cast or grouted in.
_WAYS_OF_JOINING = (
    *JOINTS,
    *(replace(item, member_types=("wall", *_FRAMED)) for item in (*CONNECTIONS, DB21_PRISMS)),
    *(replace(item, member_types=_FRAMED) for item in (CONCEALED_JOINTS, GROUT_FULLNESS)),
)

ERECTION = LotKind(
    code="erection",
    precast=True,
    title=Text("Erection, connection and grouting", "构件安装、连接与灌浆"),
    items=scoped(
        "erection",
        GROUTED.cite("11.1.7"),
        PLACING,
        SLINGS,
        *JOINT_DETAILING,
        *CONNECTIONS,
        replace(COUPLERS_USED, feature=_COUPLERS),
        SLEEVES_USED,
        *_WHERE_THEY_OCCUR,
        CONCEALED_JOINTS,
        POST_CAST_GRADE,
        _POURING,
        INFILL_GRADE,
        *GROUT_ITEMS,
        JOINT_STRENGTH,
        APPEARANCE,
        DEFECT,
        *_WATERPROOFING,
        *ERECTION_TOLERANCES,
        one_of=_WAYS_OF_JOINING,
    ),
    acceptance_basis=ACCEPTANCE_BASIS,
    member_types=("slab", "wall", "beam", "column", "truss", "stair", "foundation"),
)
