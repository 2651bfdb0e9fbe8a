"""Rebound and coring of one grade: its next step, and what its cores show (appendix A)."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from enum import StrEnum

from msgspec import Struct

from ..core.checks import Outcome, Sum, outcome_of
from ..core.facts import LotFacts
from ..core.grades import parse_grade
from ..core.numbers import mean, shown
from ..core.sampling import listed
from ..core.text import Text
from .cores import Core, evaluate_core
from .rebound_survey import CORES_NEEDED as CORES_NEEDED
from .rebound_survey import REBOUND_CODE as REBOUND_CODE
from .rebound_survey import REBOUND_SAMPLE as REBOUND_SAMPLE
from .rebound_survey import ZONES_NEEDED as ZONES_NEEDED
from .rebound_survey import RankedMember as RankedMember
from .rebound_survey import Zone as Zone
from .rebound_survey import rebound_strata as rebound_strata
from .rebound_survey import rebound_survey

CORE_CODE = "core"
MEAN_SHARE = Decimal("0.88")
MIN_SHARE = Decimal("0.80")


_CORE_COUNT = Text(
    "Exactly 3 valid cores are needed; there are {count}.", "应恰有 3 个有效芯样，现有 {count} 个。"
)
_UNTESTED = Text("Cores with no result yet: {cores}.", "尚无试验结果的芯样：{cores}。")
_SAME_NUMBER = Text("One number is used for two cores: {cores}.", "芯样编号重复：{cores}。")
_ELSEWHERE = Text(
    "The cores must come from the lowest zone of each of the three lowest members: {zones}.",
    "芯样应取自回弹值最小的 3 个构件各自的最小测区：{zones}。",
)
_VOID = Text("Core {core} is void: {reasons}.", "芯样 {core} 无效：{reasons}。")
_MEAN, _LOWEST = Text("Mean of the cores", "芯样平均值"), Text("Lowest core", "芯样最小值")


class Step(StrEnum):
    MEMBERS = "members"
    DRAW = "draw"
    REBOUND = "rebound"
    CORE = "core"
    DONE = "done"

    @property
    def label(self) -> Text:
        return {
            Step.MEMBERS: Text("Register the members of this grade", "登记该强度等级的构件"),
            Step.DRAW: Text("Draw the members to test", "抽取回弹构件"),
            Step.REBOUND: Text("Take the rebound readings", "回弹检测"),
            Step.CORE: Text("Take and test the three cores", "钻取并试验 3 个芯样"),
            Step.DONE: Text("Judged", "已评定"),
        }[self]


class CoringJob(Struct, frozen=True, kw_only=True):
    grade: str
    step: Step
    outcome: Outcome
    population: int | None
    needed: int | None  # members to test
    drawn: list[str]
    ranking: list[RankedMember]  # lowest first
    to_core: list[Zone]  # empty until the rebound is complete; among ties any will do
    cores: list[Core]
    figures: dict[str, str]
    sums: list[Sum]
    missing: list[Text]
    warnings: list[Text]

    @property
    def to_test(self) -> list[str]:
        """Members that still lack zones."""
        zones = {member.name: len(member.zones) for member in self.ranking}
        names = dict.fromkeys([*self.drawn, *sorted(zones)])
        return [name for name in names if zones.get(name, 0) < ZONES_NEEDED]


def coring_grades(facts: LotFacts) -> list[str]:
    """The grades whose job has begun."""
    entries = facts.entries_of(REBOUND_CODE) + facts.entries_of(CORE_CODE)
    return sorted({str(entry.values["grade"]) for entry in entries})


def coring_job(facts: LotFacts, grade: str, *, planned: bool = True) -> CoringJob:
    survey = rebound_survey(facts, grade, planned=planned)
    to_core = [] if survey.missing else [each.lowest for each in survey.ranking[:CORES_NEEDED]]
    cored = [e for e in facts.entries_of(CORE_CODE) if e.values["grade"] == grade]
    cores = sorted(map(evaluate_core, cored), key=lambda core: core.number)
    missing = survey.missing + _core_gaps(cores, survey.ranking, to_core)
    figures, sums = _compared([c.strength for c in cores if c.strength is not None], grade)
    warnings = list(survey.warnings)
    for core in cores:
        void = _VOID.format(core=core.number, reasons=Text.join(core.void_because))
        warnings += [void] if core.void_because else core.warnings

    if not survey.missing:
        step = Step.CORE if missing else Step.DONE
    elif survey.lacks_members:
        step = Step.MEMBERS
    else:
        step = Step.DRAW if survey.lacks_draw else Step.REBOUND
    return CoringJob(
        grade=grade,
        step=step,
        outcome=outcome_of(
            failed=not missing and not all(line.holds for line in sums), missing=bool(missing)
        ),
        population=survey.population,
        needed=survey.needed,
        drawn=survey.drawn,
        ranking=survey.ranking,
        to_core=to_core,
        cores=cores,
        figures=figures,
        sums=sums,
        missing=missing,
        warnings=warnings,
    )


def _core_gaps(
    cores: Sequence[Core], ranking: Sequence[RankedMember], to_core: Sequence[Zone]
) -> list[Text]:
    gaps = []
    valid = [core for core in cores if core.strength is not None]
    if untested := [c.number for c in cores if c.strength is None and not c.void_because]:
        gaps.append(_UNTESTED.format(cores=listed(untested)))
    if repeated := [n for n, count in Counter(c.number for c in cores).items() if count > 1]:
        gaps.append(_SAME_NUMBER.format(cores=listed(repeated)))
    if len(valid) != CORES_NEEDED:
        gaps.append(_CORE_COUNT.format(count=len(valid)))
    elif to_core:
        lowest = {
            (member.name, zone.name): zone.value
            for member in ranking
            for zone in member.zones
            if zone.value == member.lowest.value
        }
        # By value, not by name, so that among ties any will do; by member, so that none is twice.
        cored = {c.member: lowest[c.member, c.zone] for c in valid if (c.member, c.zone) in lowest}
        if sorted(cored.values()) != [zone.value for zone in to_core]:
            gaps.append(_ELSEWHERE.format(zones=listed([zone.label for zone in to_core])))
    return gaps


def _compared(strengths: Sequence[Decimal], grade: str) -> tuple[dict[str, str], list[Sum]]:
    """The unrounded mean against 88% of the grade, and the lowest against 80% (A.0.7)."""
    if len(strengths) != CORES_NEEDED:
        return {}, []
    f = parse_grade(grade).strength
    average, lowest = mean(strengths), min(strengths)
    added = " + ".join(map(str, strengths))
    figures = {
        "min": str(lowest),
        "mean": f"{average:.4f}".removesuffix("000"),
        "mean_limit": shown(MEAN_SHARE * f),
        "min_limit": shown(MIN_SHARE * f),
    }
    sums = [
        Sum(
            label,
            f"{text} {'≥' if value >= share * f else '<'} {share} × {f} = {shown(share * f)}",
            value >= share * f,
        )
        for label, text, value, share in (
            (_MEAN, f"({added}) ÷ 3 = {shown(average)}", average, MEAN_SHARE),
            (_LOWEST, str(lowest), lowest, MIN_SHARE),
        )
    ]
    return figures, sums
