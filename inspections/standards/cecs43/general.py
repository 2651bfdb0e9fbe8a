"""Materials and workmanship that every joint of a precast frame needs (2.4)."""

from contextlib import suppress
from dataclasses import dataclass, replace

from msgspec import structs

from ..core import quantities
from ..core.bands import Band, at_least, at_most, between
from ..core.checks import Check, Outcome
from ..core.citations import Evidence
from ..core.detailing import (
    AXIAL_RATIO,
    axial_column,
    choice,
    detail,
    entered,
    grade,
    measure,
)
from ..core.facts import LotFacts, Material, MemberFacts, RawValues
from ..core.features import Feature
from ..core.fields import Field, MissingValue, Values
from ..core.formulas import Term, greatest, term
from ..core.grades import parse_grade
from ..core.items import Item, Recorder
from ..core.measured import Measured
from ..core.mixes import (
    PRECAST_GRADE,
    AgainstMembers,
    AgainstPrecast,
    LowestGrade,
    grade_above,
    lowest_member_grade,
    mix_grade,
    mix_limits,
)
from ..core.numbers import shown
from ..core.observed import BY_RECORDS, observed
from ..core.text import Text
from ..gb50300.sampling import MINIMUM_SAMPLE
from .standard import CECS_43

TWO_GRADES = 10  # MPa, as 4.6.2 spells out
_GROUTED = {"frame-joint-dowel", "frame-joint-stacked"}
_NO_GRADE = Text(
    "Give the mix of batch {batch} its grade, such as C50 for M50.",
    "请为批次 {batch} 的配合比填写强度等级，如 M50 填 C50。",
)
_NO_MORTAR = Text("Record the batch of mortar for the dowels.", "请登记浆锚砂浆的批次。")

WELDS = Feature("welds", Text("Welded connections", "焊接连接"))
_DRY_PACKED = {"frame-joint-tenon", "frame-joint-monolithic", "frame-joint-stacked"}
_MAY_HAVE_CAST_COLUMNS = {"frame-joint", "frame-joint-cast-column"}
DRY_PACK = Feature(
    "dry-pack", Text("Dry-packed gaps", "捻缝"), lambda facts: facts.kind in _DRY_PACKED
)
BEDDING = Feature("bedding", Text("Bedding mortar", "坐浆"))
PRECAST_COLUMNS = Feature(
    "precast-columns",
    Text("Precast columns", "预制柱"),
    lambda facts: facts.kind not in _MAY_HAVE_CAST_COLUMNS,
)
SEISMIC_CLASS = choice(
    "seismic_class",
    "Seismic class",
    "抗震等级",
    {
        "none": Text("Not seismic", "非抗震设计"),
        "3": Text("Class 3", "三级"),
        "2": Text("Class 2", "二级"),
    },
)


def is_seismic(values: Values) -> bool:
    return values.text("seismic_class") != "none"


POST_CAST_GRADE = mix_limits(
    mix_grade(shall=grade_above("precast_grade", TWO_GRADES)),
    item_type=AgainstPrecast,
    code="frame-post-cast-grade",
    title=Text("Post-cast concrete two grades higher", "后浇混凝土提高二级"),
    citation=CECS_43.cite("2.4.1"),
    design_fields=(PRECAST_GRADE,),
)
MEMBER_GRADE = detail(
    lowest_member_grade(shall=at_least(20)),
    item_type=LowestGrade,
    code="frame-member-grade",
    title=Text("Grade of the precast members", "预制构件混凝土强度等级"),
    citation=CECS_43.cite("2.4.1"),
    method=BY_RECORDS,
    waivable=False,
)
JOINT_MORTAR = mix_limits(
    mix_grade(should=at_least(50)),
    code="frame-joint-mortar",
    title=Text("Grade of mortar in joints and dowel holes", "浆锚和接缝砂浆强度等级"),
    citation=CECS_43.cite("2.4.2", "3.2.2"),
    materials=(Material.GROUT,),
    optional=True,
)


@dataclass(frozen=True, kw_only=True)
class GradedBatches(Item):
    """Mortar is tested as cubes here, so a batch with no grade would be judged by nothing."""

    def judge(self, facts: LotFacts, *, planned: bool) -> list[Check]:
        missing = [_NO_GRADE.format(batch=b.number) for b in facts.own_batches if not b.grade]
        if facts.kind in _GROUTED and not JOINT_MORTAR.batches(facts):
            missing.append(_NO_MORTAR)
        return [self.check(Outcome.INCOMPLETE, missing=missing)] if missing else []


GRADED_BATCHES = GradedBatches(
    code="frame-graded-batches",
    title=Text("Mortar has its grade", "砂浆强度等级已注明"),
    citation=CECS_43.cite("2.4.2", "3.2.2"),
    method=Text("Read from the lot's batches.", "核查各批次。"),
    waivable=False,
)
DRY_PACK_CONCRETE = detail(
    measure(
        "strength",
        "Strength",
        "强度",
        "MPa",
        shall=grade_above("column_grade"),
        **quantities.STRENGTH,
    ),
    measure("water_cement_ratio", "Water-cement ratio", "水灰比", "", should=at_most("0.3")),
    item_type=AgainstMembers,
    compared_types=("column",),
    code="frame-dry-pack",
    title=Text("Fine concrete for dry packing", "捻缝用细石混凝土"),
    citation=CECS_43.cite("2.4.1"),
    method=BY_RECORDS,
    design_fields=(grade("column_grade", "Grade of the columns", "柱混凝土强度等级"),),
    recorder=Recorder.LAB,
    feature=DRY_PACK,
)
BEDDING_MORTAR = detail(
    measure(
        "strength",
        "Strength",
        "强度",
        "MPa",
        shall=grade_above("precast_grade"),
        **quantities.STRENGTH,
    ),
    item_type=AgainstMembers,
    compared_types=("column", "beam", "slab"),
    code="frame-bedding",
    title=Text("Strength of bedding mortar", "坐浆砂浆强度"),
    citation=CECS_43.cite("2.4.2"),
    method=BY_RECORDS,
    design_fields=(PRECAST_GRADE,),
    recorder=Recorder.LAB,
    feature=BEDDING,
)
STEEL = observed(
    "frame-steel",
    CECS_43.cite("2.4.3"),
    Text("Bars, embeds and electrodes", "钢筋、预埋件和焊条"),
    Text(
        "Main bars are of grade II or III, at most 32 mm; electrodes are E43 for grade I steel "
        "and E50 for grade II.",
        "纵筋为 II、III 级且直径不大于 32 mm；I 级钢用 E43 型焊条，II 级钢用 E50 型。",
    ),
    method=BY_RECORDS,
    advisory=True,
    optional=True,
)
_DEVIATION = Field(
    "deviation", Text("Measured less design", "实测值减设计值"), "mm", possible=between(-1000, 1000)
)
COLUMN_LENGTH = detail(
    entered(_DEVIATION, shall=at_most(0)),
    code="frame-column-length",
    title=Text("Precast columns are not too long", "预制柱长度无正偏差"),
    citation=CECS_43.cite("2.4.4"),
    sample=MINIMUM_SAMPLE,
    feature=PRECAST_COLUMNS,
)
PROJECTING_BARS = observed(
    "frame-projecting-bars",
    CECS_43.cite("2.4.4", "2.4.5"),
    Text("Projecting bars, embeds and holes", "伸出钢筋、预埋件和预留孔"),
    Text(
        "All are placed as drawn, checked before hoisting. No projecting main bar has a butt "
        "weld, and any correction was made by preheating, never by force.",
        "位置和长度符合设计，吊装前已全数检查；伸出的纵筋无对焊接头；矫正采用预热，未强扳。",
    ),
    waivable=False,
)
WELDING = observed(
    "frame-welding",
    CECS_43.cite("2.4.6"),
    Text("Welding", "焊接"),
    Text(
        "The procedure was tested for each steel. The welds are sound, and have not cracked the "
        "members.",
        "不同材质已做焊接工艺试验；焊接质量合格，构件未因施焊开裂。",
    ),
    feature=WELDS,
)
JOINT_FACES = observed(
    "frame-joint-faces",
    CECS_43.cite("2.4.7"),
    Text("Joint faces before the pour", "浇筑前的结合面"),
    Text(
        "Rough, free of release agent and debris, and wetted with no standing water.",
        "表面粗糙，无脱模剂和杂物；已充分润湿且无积水。",
    ),
    waivable=False,
)
COMPACTION = observed(
    "frame-compaction",
    CECS_43.cite("2.4.7"),
    Text("Compaction and curing of joints", "后浇混凝土振捣和养护"),
    Text(
        "Dense at keys, hidden corbels and packed gaps; cured, and kept warm in winter.",
        "齿槽、暗牛腿和捻缝处密实；已养护，冬季有保温措施。",
    ),
    waivable=False,
)

# Table 2.2.6, in %, by class: the range for an axial ratio under 0.4, up to 0.6, and above.
_COLUMN_END_HOOPS = {
    "2": ("0.6~0.8", "0.8~1.2", "1.2~1.6"),
    "3": ("0.6~0.6", "0.6~0.8", "0.8~1.2"),
    "none": ("0.6~0.6",) * 3,
}
_FOR_GRADE_I, _LEAST_OF_ALL = "0.85", "0.6"
_GRID, _GRADE_I, _DEMANDING = (
    replace(choice(*asked), required=False)
    for asked in (
        (
            "grid_hoops",
            "Grid hoops of at least 10 mm, with legs at most 200 mm apart",
            "复合井字箍，肢距不大于 200 mm、直径不小于 10 mm",
        ),
        (
            "grade_i_hoops",
            "Hoops of grade I steel, in concrete of at most C40",
            "I 级钢箍筋，且混凝土不高于 C40",
        ),
        (
            "demanding",
            "Above C40, or a tall building on a class IV site",
            "高于 C40，或 IV 类场地上较高的高层建筑",
        ),
    )
)
_BELOW_THE_TOP = Text(
    "{where}: the ratio should be at the top of its range, {top}%.",
    "{where}：配箍率宜取较大值 {top}%。",
)
_AT_THE_FOOT = Text(
    "{where}: the foot of the range, {foot}%, is meant for grid hoops (note 3).",
    "{where}：表中较低值 {foot}% 适用于复合井字箍（表注 3）。",
)


def _hoop_range(values: Values) -> list[Term]:
    """Its foot and its top. Note 3 takes 15% off for grade I steel."""
    ends = _COLUMN_END_HOOPS[values.text("seismic_class")][axial_column(values)].split("~")
    if values.flag(_GRADE_I.name):
        return [greatest(term(_FOR_GRADE_I) * end, _LEAST_OF_ALL) for end in ends]
    return [term(end) for end in ends]


def _column_end_hoops(values: Values) -> Band:
    foot, _top = _hoop_range(values)
    return at_least(foot.value, foot.text if values.flag(_GRADE_I.name) else "")


@dataclass(frozen=True, kw_only=True)
class ColumnEndHoops(Measured):
    def design(self, facts: LotFacts, member: MemberFacts | None) -> RawValues:
        """Concrete above C40 in the lot overrules what was said of notes 3 and 4."""
        drawn = super().design(facts, member)
        grades = [b.grade for b in facts.own_batches if b.material is not Material.GROUT]
        grades += [m.grade or m.design_grade for m in facts.members if m.type == "column"]
        if any(parse_grade(each).strength > 40 for each in grades if each):
            return drawn | {_GRADE_I.name: "no", _DEMANDING.name: "yes"}
        return drawn

    def judge(self, facts: LotFacts, *, planned: bool) -> list[Check]:
        """Where in its range the ratio lies is a "should", so it warns (notes 3 and 4)."""
        (check,) = super().judge(facts, planned=planned)
        advice = []
        for number, entry in enumerate(facts.entries_of(self.code), 1):
            values, where = self._values(facts, entry), entry.member or f"#{number}"
            with suppress(MissingValue):
                (foot, top), ratio = _hoop_range(values), values["hoop_ratio"]
                if ratio >= top.value:
                    continue
                if values.flag(_DEMANDING.name):
                    advice.append(_BELOW_THE_TOP.format(where=where, top=shown(top.value)))
                elif ratio == foot.value and not values.flag(_GRID.name):
                    advice.append(_AT_THE_FOOT.format(where=where, foot=shown(ratio)))
        return [structs.replace(check, warnings=check.warnings + advice)]


def _core_hoops(values: Values) -> Band:
    return at_least("0.8" if values.text("seismic_class") == "2" else "0.6")


# 2.2.6 itself says "should", but the clauses for the joints say that it shall be met.
COLUMN_END_HOOPS = detail(
    measure(
        "hoop_ratio",
        "Hoop ratio by volume",
        "体积配箍率",
        "%",
        shall=_column_end_hoops,
        **quantities.STEEL_RATIO,
    ),
    code="frame-column-end-hoops",
    title=Text("Hoops at the column's end", "柱端体积配箍率"),
    citation=CECS_43.cite("2.2.6", "3.1.2", evidence=Evidence.READING),
    design_fields=(SEISMIC_CLASS, AXIAL_RATIO, _GRID, _GRADE_I, _DEMANDING),
    item_type=ColumnEndHoops,
)
CORE_HOOPS = detail(
    measure(
        "hoop_ratio",
        "Hoop ratio by volume",
        "体积配箍率",
        "%",
        shall=_core_hoops,
        **quantities.STEEL_RATIO,
    ),
    code="frame-core-hoops",
    title=Text("Hoops in the joint's core", "节点核心区体积配箍率"),
    citation=CECS_43.cite("2.2.5", "2.2.6", "4.4.6"),
    design_fields=(SEISMIC_CLASS,),
)
