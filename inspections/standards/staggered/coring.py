"""The two items of the rebound and coring job. Together they give one check for each grade."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from ..core.bands import Band, at_least, between
from ..core.checks import Check, Level, Point, Sum
from ..core.facts import Curing, EntryFacts, LotFacts, RawValues
from ..core.fields import GRADE, POPULATION, YES_NO, Field, ImpossibleValues, Shape, Values
from ..core.grades import parse_grade
from ..core.items import Item, Recorder
from ..core.sampling import Stratum
from ..core.text import Text
from ..gbt50107 import strength
from ..gbt50107.cubes import impossible_strength, unlikely_strength
from ..gbt50107.groups import group_subject
from .cores import cylinder_strength
from .coring_job import CORE_CODE, MEAN_SHARE, MIN_SHARE, CoringJob, coring_grades, coring_job
from .rebound import ANGLES, HAMMERS, READINGS, SURFACES
from .rebound_survey import REBOUND_CODE, REBOUND_SAMPLE, ZONES_NEEDED, rebound_strata
from .standard import STAGGERED

RULE = "coring"

_TITLE = Text("Rebound and coring: {grade}", "回弹-取芯法：{grade}")
_REQUIREMENT = Text(
    "Three cores: mean ≥ 88% and lowest ≥ 80% of the grade",
    "3 个芯样：平均值 ≥ 强度等级值的 88%，最小值 ≥ 80%",
)
_NEEDS_DIAMETERS = Text("A load needs both diameters.", "填写破坏荷载时应同时填写两个直径。")
_CITATION = STAGGERED.cite("7.2.1", "A.0.1", "A.0.2", "A.0.3", "A.0.4", "A.0.5", "A.0.6", "A.0.7")


@dataclass(frozen=True, kw_only=True)
class CoringItem(Item):
    recorder: Recorder = Recorder.LAB
    waivable: bool = False
    optional: bool = True

    def judge(self, facts: LotFacts, *, planned: bool) -> list[Check]:
        """A grade's check stands under the rebound until it has a core, then under the cores."""
        cored = {entry.values["grade"] for entry in facts.entries_of(CORE_CODE)}
        return [
            self._check(coring_job(facts, grade, planned=planned))
            for grade in coring_grades(facts)
            if (grade in cored) == (self.code == CORE_CODE)
        ]

    def _check(self, job: CoringJob) -> Check:
        f = parse_grade(job.grade).strength
        least = at_least(MIN_SHARE * f)
        crushed = [core for core in job.cores if core.strength and core.working]
        return self.check(
            job.outcome,
            rule=RULE,
            subject=job.grade,
            title=_TITLE.format(grade=job.grade),
            citation=_CITATION,
            requirement=_REQUIREMENT,
            figures=job.figures,
            sums=[
                *(Sum(Text.same(core.number), core.working) for core in crushed),
                *job.sums,
            ],
            missing=job.missing,
            warnings=job.warnings,
            unit="MPa",
            points=[
                Point(core.number, core.strength, least, least.holds(core.strength), core.entry)
                for core in job.cores
                if core.strength is not None
            ],
            levels=[Level(Text("Limit of the mean", "平均值限值"), MEAN_SHARE * f)],
            sample_needed=job.needed,
            sample_taken=len(job.ranking),
            supersedes=(strength.RULE, group_subject(job.grade, Curing.SAME_CONDITION)),
        )


@dataclass(frozen=True, kw_only=True)
class ReboundItem(CoringItem):
    def strata(self, facts: LotFacts) -> list[Stratum]:
        grades = {member.grade for member in facts.members} - {""} or {""}
        return [each for grade in sorted(grades) for each in rebound_strata(facts, grade)]


@dataclass(frozen=True, kw_only=True)
class CoreItem(CoringItem):
    @property
    def names_member(self) -> bool:
        return True

    def clean(self, given: Mapping[str, object]) -> RawValues:
        values = super().clean(given)
        lacking = [name for name in ("diameter_1", "diameter_2") if name not in values]
        if "load" in values and lacking:
            raise ImpossibleValues(dict.fromkeys(lacking, _NEEDS_DIAMETERS))
        for name, figure in _strengths(values).items():
            if problem := impossible_strength(figure, str(values["grade"])):
                raise ImpossibleValues({name: problem})
        return values

    def doubts(self, facts: LotFacts, entry: EntryFacts) -> list[Text]:
        grade = str(entry.values["grade"])
        found = (unlikely_strength(each, grade) for each in _strengths(entry.values).values())
        return [*super().doubts(facts, entry), *dict.fromkeys(filter(None, found))]


def _strengths(core: RawValues) -> dict[str, Decimal]:
    """In MPa, by the field that gives it."""
    values, found = Values(core), {}
    if "value" in values:
        found["value"] = values["value"]
    if "load" in values:
        diameter = (values["diameter_1"] + values["diameter_2"]) / 2
        found["load"] = cylinder_strength(values["load"], diameter)
    return found


def _choice(name: str, label: Text, choices: Mapping[str, Text]) -> Field:
    return Field(name, label, shape=Shape.CHOICE, choices=choices, required=False)


def _figure(name: str, label: Text, unit: str, possible: Band) -> Field:
    return Field(name, label, unit, possible=possible, required=False)


def _up_to(most: int) -> Band:
    return Band(Decimal(0), Decimal(most), strict=True)


REBOUND = ReboundItem(
    code=REBOUND_CODE,
    title=Text("Rebound readings", "回弹检测"),
    citation=STAGGERED.cite("A.0.1", "A.0.2"),
    method=Text(
        "At least 5 zones on each member, and 16 readings in each; on a slab, from below.",
        "每个构件不少于 5 个测区，每个测区 16 个回弹值；楼板宜在板底回弹。",
    ),
    sample=REBOUND_SAMPLE,
    entries_each=ZONES_NEEDED,
    fields=(
        GRADE,
        Field("zone", Text("Zone", "测区"), shape=Shape.TEXT),
        Field(
            "readings",
            Text("Rebound readings", "回弹值"),
            shape=Shape.NUMBERS,
            possible=between(1, 100),
            count=READINGS,
        ),
        _choice("angle", Text("Angle", "测试角度"), ANGLES),
        _choice("surface", Text("Face as cast", "浇筑面"), SURFACES),
        _choice("hammer", Text("Hammer", "回弹仪"), HAMMERS),
        POPULATION,
    ),
)
CORE = CoreItem(
    code=CORE_CODE,
    title=Text("Cores", "芯样"),
    citation=_CITATION,
    method=Text(
        "One core from the lowest zone of each of the three lowest members, clear of the bars.",
        "在回弹值最小的 3 个构件的最小测区各钻取 1 个芯样，避开钢筋。",
    ),
    extent=Text("3 of each grade", "每个强度等级 3 个"),
    fields=(
        GRADE,
        Field("core", Text("Core number", "芯样编号"), shape=Shape.TEXT),
        Field("zone", Text("Zone", "测区"), shape=Shape.TEXT, required=False),
        _figure("diameter_1", Text("Diameter 1", "直径 1"), "mm", between(20, 300)),
        _figure("diameter_2", Text("Diameter 2", "直径 2"), "mm", between(20, 300)),
        _figure("height", Text("Height", "高度"), "mm", _up_to(1000)),
        _figure("load", Text("Failure load", "破坏荷载"), "kN", _up_to(10_000)),
        _figure("value", Text("Reported strength", "抗压强度"), "MPa", _up_to(400)),
        _figure("flatness", Text("Ends out of flat", "端面不平整度"), "mm", between(0, 20)),
        _figure("squareness", Text("Ends out of square", "端面不垂直度"), "°", between(0, 45)),
        _figure("aggregate", Text("Largest aggregate", "骨料最大粒径"), "mm", between(1, 200)),
        _choice("defects", Text("Crack, defect or bar", "有裂缝、缺陷或钢筋"), YES_NO),
    ),
)
