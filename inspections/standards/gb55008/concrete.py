"""What a mix may ask of its batches: a least grade, chloride, slump and impermeability.

None is on a lot's checklist until the mix of one of its batches calls for it.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from msgspec import structs

from ..core import quantities
from ..core.bands import Band, at_least, at_most, between
from ..core.checks import Check, Outcome, outcome_of
from ..core.citations import Evidence
from ..core.detailing import choice, derived, detail, figure, given, limited, measure
from ..core.facts import BatchFacts, Curing, EntryFacts, LotFacts, Purpose, RawValues, Use
from ..core.fields import Field, ImpossibleValues, Shape, Values
from ..core.formulas import Term, term
from ..core.grades import parse_grade
from ..core.items import Recorder
from ..core.kinds import LotKind
from ..core.measured import Measured
from ..core.mixes import MixLimits, mix_grade, mix_limits, strength_of
from ..core.numbers import TENTH
from ..core.sampling import Coverage, listed
from ..core.text import Text
from ..gb50204.standard import GB_50204
from ..gb55032.labs import LAB
from ..gbt50082.standard import GBT_50082
from ..gbt50107.strength import Strength
from .members import SEISMIC_CLASS, is_seismic_1_or_2
from .standard import GB_55008

_LEAST_GRADES = {
    "plain": (20, Text("Plain concrete", "素混凝土")),
    "reinforced": (25, Text("Reinforced concrete", "钢筋混凝土")),
    "demanding": (
        30,
        Text("Seismic class 1 or 2, or 500 MPa bars", "一、二级抗震构件，或 500 MPa 钢筋"),
    ),
    "prestressed-floor": (30, Text("Prestressed floors", "预应力楼板")),
    "prestressed": (40, Text("Other prestressed concrete", "其他预应力混凝土")),
}
_MOST_CHLORIDE = {
    "dry": ("0.30", Text("Dry", "干燥环境")),
    "damp": ("0.20", Text("Damp", "潮湿但不含氯离子的环境")),
    "damp-chloride": ("0.15", Text("Damp, with chloride", "潮湿且含有氯离子的环境")),
    "saline": ("0.10", Text("De-icing salt or saline soil", "除冰盐、盐渍土环境")),
    "prestressed": ("0.06", Text("Any, if prestressed", "预应力混凝土（各类环境）")),
}
_THIRD = 3  # of six specimens
_IN_STEPS = Text("The pressure goes up in steps of 0.1 MPa.", "水压应按 0.1 MPa 逐级增加。")
_UNTESTED = Text(
    "No test names a batch of these mixes: {mixes}.", "以下配合比尚无注明批次的试验记录：{mixes}。"
)
_ELSEWHERE = Text(
    "Mix {mix} was tested in {lot}: {outcome}.", "配合比 {mix} 已在 {lot} 中试验：{outcome}。"
)
_AS_THE_MIX = Text("The class that the mix states", "不低于配合比注明的抗渗等级")
_FEWER_THAN_SETS = Text(
    "There are {sets} sets of cubes, and only {taken} slump tests.",
    "已留置 {sets} 组试件，坍落度仅检验 {taken} 次。",
)


def _one_of(name: str, en: str, zh: str, rows: Mapping[str, tuple[object, Text]]) -> Field:
    return replace(choice(name, en, zh, {key: row[1] for key, row in rows.items()}), required=False)


def _slump(name: str, en: str, zh: str, not_below: str = "") -> Field:
    possible = quantities.SLUMP["possible"]
    return figure(
        name, en, zh, required=False, not_below=not_below, possible=possible, usual=at_least(30)
    )


MEMBER_CLASS = _one_of("member_class", "What it is cast into", "构件类别", _LEAST_GRADES)
EXPOSURE = _one_of("exposure", "Exposure, for chloride", "环境条件（氯离子限值）", _MOST_CHLORIDE)
CHLORIDE = figure(
    "chloride",
    "Soluble chloride as tested, of the binder",
    "水溶性氯离子实测含量（占胶凝材料）",
    "%",
    possible=between(0, 10),
    required=False,
)
SLUMP_RANGE = (
    _slump("slump_lowest", "Lowest slump allowed", "坍落度下限"),
    _slump("slump_highest", "Highest slump allowed", "坍落度上限", "slump_lowest"),
)
IMPERMEABILITY_CLASS = Field(
    "impermeability",
    Text("Class of impermeability: 8 for P8", "抗渗等级（P8 填 8）"),
    shape=Shape.INTEGER,
    possible=between(2, 40),
    required=False,
)
MIX_FIELDS = (MEMBER_CLASS, IMPERMEABILITY_CLASS, *SLUMP_RANGE, EXPOSURE, CHLORIDE)


def _states(*fields: Field) -> Callable[[BatchFacts], bool]:
    return lambda batch: any(field.name in batch.mix_figures for field in fields)


def _may_be_too_weak(batch: BatchFacts, under: int = 25) -> bool:
    """Under C25 it matters whether there are bars, so the mix has to say."""
    if not batch.grade or batch.use is Use.BLINDING:
        return False
    return _states(MEMBER_CLASS)(batch) or parse_grade(batch.grade).strength < under


def _least_grade(values: Values) -> Band:
    if MEMBER_CLASS.name not in values and strength_of("grade")(values) < 20:
        return at_least(20)
    return at_least(_LEAST_GRADES[values.text(MEMBER_CLASS.name)][0])


def _most_chloride(values: Values) -> Band:
    prestressed = values.raw.get(MEMBER_CLASS.name) in ("prestressed", "prestressed-floor")
    return at_most(_MOST_CHLORIDE["prestressed" if prestressed else values.text(EXPOSURE.name)][0])


def impermeability(values: Values) -> Term:
    """10 H − 1. Where fewer than three leaked, the third could have leaked only a step higher."""
    tenfold = 10 * term(values["pressure"])
    return tenfold - 1 if values["leaked"] >= _THIRD else tenfold


def _class_asked(values: Values) -> Band:
    """The higher of the mix's class and the one on the report."""
    if "class_asked" not in values:
        return at_least(values[IMPERMEABILITY_CLASS.name])
    names = {"class_asked", IMPERMEABILITY_CLASS.name} & values.raw.keys()
    return at_least(max(values[name] for name in names))


@dataclass(frozen=True, kw_only=True)
class LeastGrade(MixLimits):
    def batches(self, facts: LotFacts) -> list[BatchFacts]:
        """In seismic class 1 or 2 it matters up to C30, so there such a mix has to say as well."""
        if not is_seismic_1_or_2(facts):
            return super().batches(facts)
        return [
            batch
            for batch in facts.own_batches
            if batch.material in self.materials and _may_be_too_weak(batch, under=30)
        ]


@dataclass(frozen=True, kw_only=True)
class Slump(Measured):
    def coverage(
        self, facts: LotFacts, entries: Sequence[EntryFacts], *, planned: bool
    ) -> Coverage:
        """As often as cubes: once for each standard-cured set, and at least once a shift."""
        found = super().coverage(facts, entries, planned=planned)
        batches = {batch.id for batch in self.batches(facts)}
        sets = sum(
            (each.curing, each.purpose) == (Curing.STANDARD, Purpose.ACCEPTANCE)
            for each in facts.sets
            if each.batch in batches and not (each.cancelled or each.test_age)
        )
        if (taken := sum(entry.batch in batches for entry in entries)) >= sets:
            return found
        short = _FEWER_THAN_SETS.format(sets=sets, taken=taken)
        return structs.replace(found, needed=sets, missing=[*found.missing, short])


@dataclass(frozen=True, kw_only=True)
class Impermeability(Measured):
    def clean(self, given: Mapping[str, object]) -> RawValues:
        values = super().clean(given)
        if Decimal(str(values["pressure"])) % TENTH:
            raise ImpossibleValues({"pressure": _IN_STEPS})
        return values

    def judge(self, facts: LotFacts, *, planned: bool) -> list[Check]:
        """A mix is tested once, so the test that another lot holds serves this one too."""
        shared = [each for each in facts.shared_tests if each.item == self.code]
        if not shared:
            return super().judge(facts, planned=planned)
        others = [b for b in self.batches(facts) if all(b.mix != each.subject for each in shared)]
        check = self.check(Outcome.PASS, requirement=_AS_THE_MIX)
        if others or self.code in facts.recorded:
            (check,) = super().judge(facts, planned=planned)
        found = {
            _ELSEWHERE.format(mix=t.subject, lot=t.lot, outcome=Outcome(t.outcome).label): t.outcome
            for t in shared
        }
        missing = check.missing + [text for text in found if found[text] == Outcome.INCOMPLETE]
        failed = Outcome.FAIL in (check.outcome, *found.values())
        notes = [text for text in found if text not in missing]
        outcome = outcome_of(failed=failed, missing=bool(missing))
        return [structs.replace(check, outcome=outcome, missing=missing, notes=notes)]

    def coverage(
        self, facts: LotFacts, entries: Sequence[EntryFacts], *, planned: bool
    ) -> Coverage:
        mixes = {batch.mix for batch in self.batches(facts)}
        tested = {batch.mix for entry in entries if (batch := self._batch(facts, entry))}
        tested |= {each.subject for each in facts.shared_tests if each.item == self.code}
        if untested := sorted(mixes - tested):
            return Coverage(len(mixes), len(entries), [_UNTESTED.format(mixes=listed(untested))])
        return super().coverage(facts, entries, planned=planned)

    def _batch(self, facts: LotFacts, entry: EntryFacts) -> BatchFacts | None:
        """An entry need name no batch while only one mix could be meant."""
        due = self.batches(facts)
        if entry.batch is None and len({batch.mix for batch in due}) == 1:
            return due[0]
        return next((batch for batch in facts.batches if batch.id == entry.batch), None)

    def _values(self, facts: LotFacts, entry: EntryFacts) -> Values:
        batch = self._batch(facts, entry)
        return Values(batch.mix_figures if batch else {}, entry.values)


LEAST_GRADE = mix_limits(
    mix_grade(shall=_least_grade),
    item_type=LeastGrade,
    code="least-grade",
    title=Text("Least grade of structural concrete", "结构混凝土最低强度等级"),
    citation=GB_55008.cite("2.0.2"),
    design_fields=(SEISMIC_CLASS,),
    mix_fields=(MEMBER_CLASS,),
    for_batches=_may_be_too_weak,
    asked_by_mix=True,
    optional=True,
)
CHLORIDE_CONTENT = mix_limits(
    limited(CHLORIDE, shall=_most_chloride),
    code="chloride",
    title=Text("Soluble chloride", "水溶性氯离子含量"),
    citation=GB_55008.cite("3.1.8"),
    mix_fields=(EXPOSURE, CHLORIDE),
    for_batches=_states(EXPOSURE, CHLORIDE),
    asked_by_mix=True,
    optional=True,
)
SLUMP = detail(
    measure(
        "slump",
        "Slump",
        "坍落度",
        shall=lambda values: Band(values["slump_lowest"], values["slump_highest"]),
        **quantities.SLUMP,
    ),
    item_type=Slump,
    code="slump",
    title=Text("Slump", "坍落度"),
    citation=GB_50204.cite("7.3.3–7.3.6", evidence=Evidence.SECONDARY),
    method=Text("Test it where the cubes are taken.", "在留置试件的浇筑地点取样测定。"),
    extent=Text("With each set of cubes", "每留置一组试件检验 1 次"),
    mix_fields=SLUMP_RANGE,
    per_shift=1,
    for_batches=_states(*SLUMP_RANGE),
    asked_by_mix=True,
    waivable=False,
)
IMPERMEABILITY = detail(
    given(
        figure(
            "pressure",
            "Pressure at which the third specimen leaked, or else the last one held",
            "第 3 个试件渗水时的水压（不足 3 个渗水时填最后一级水压）",
            "MPa",
            possible=between("0.1", 4),
            usual=at_most("2.1"),
        ),
        Field(
            "leaked",
            Text("Specimens that had leaked by then", "此时已渗水的试件数"),
            shape=Shape.INTEGER,
            possible=between(0, 6),
        ),
        replace(
            IMPERMEABILITY_CLASS,
            name="class_asked",
            label=Text(
                "Class asked for, if the mix states none", "设计抗渗等级（配合比未注明时填写）"
            ),
        ),
    ),
    given(LAB),
    derived("class", "Class shown", "抗渗等级", "", impermeability, shall=_class_asked),
    item_type=Impermeability,
    code="impermeability",
    title=Text("Impermeability", "抗渗等级"),
    citation=GBT_50082.cite("—", evidence=Evidence.SECONDARY),
    method=Text(
        "Six specimens, from 0.1 MPa up in steps of 0.1.",
        "6 个试件，自 0.1 MPa 起每级加压 0.1 MPa。",
    ),
    extent=Text("Once for each mix", "每个配合比 1 次"),
    mix_fields=(IMPERMEABILITY_CLASS,),
    for_batches=_states(IMPERMEABILITY_CLASS),
    asked_by_mix=True,
    recorder=Recorder.LAB,
    waivable=False,
)


def with_mix_tests(kind: LotKind) -> LotKind:
    """Any concrete that a lot pours may be of such a mix, whatever the lot's standard."""
    pours = any(isinstance(item, Strength) for item in kind.items)
    if not pours or not kind.planned or kind.spans_lots:
        return kind
    return replace(kind, items=(*kind.items, LEAST_GRADE, CHLORIDE_CONTENT, SLUMP, IMPERMEABILITY))
