"""Tensile tests of bars and of their splices, judged from the lab's figures (3.2, 3.3)."""

import unicodedata
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from math import ceil

from msgspec import structs

from ..core.bands import Band, at_least, at_most, between
from ..core.citations import Citation, Evidence
from ..core.detailing import (
    Row,
    at_least_times,
    choice,
    chosen,
    derived,
    detail,
    entered,
    figure,
    given,
    measure,
    precaution,
)
from ..core.facts import EntryFacts, LotFacts, RawValues
from ..core.features import feature
from ..core.fields import Field, ImpossibleValues, Shape, Values
from ..core.formulas import Term, term
from ..core.items import Recorder
from ..core.measured import Measured
from ..core.sampling import Coverage
from ..core.text import Text
from ..gb55032.labs import LAB
from ..jgj107.standard import JGJ_107
from ..jgj355.standard import JGJ_355
from .standard import GB_55008

# The least elongation at peak force, in %. The digits of a name are its yield strength.
_ELONGATION = {
    "HPB300": "10.0",
    "HRB400": "7.5",
    "HRB400E": "9.0",
    "HRB500": "7.5",
    "HRB500E": "9.0",
    "RRB400": "5.0",
}
_PULLED = 3  # splices, for each so many
_CLASS_III = Decimal("1.25")  # times fyk
_STRESS = between(100, 2500)
_FROM_THE_REPORT = Text(
    "One entry for each specimen of the lab's report.", "按试验报告，每个试件一条记录。"
)
_NOT_ABOVE_YIELD = Text(
    "This is more than the steel's yield strength, {nominal} MPa.",
    "应大于该牌号的屈服强度标准值 {nominal} MPa。",
)
_TOO_FEW = Text(
    "Delivery {delivery} of {count} needs {needed} specimens, and has {taken}.",
    "批号 {delivery} 共 {count} 个，应有 {needed} 个试件，实有 {taken} 个。",
)

_LOW_FSTK = Text(
    "fstk: {fstk} MPa is under 1.25 times the yield strength of {steel}. Check it.",
    "fstk：{fstk} MPa 低于 {steel} 屈服强度标准值的 1.25 倍，请核对。",
)
_NOT_ALIKE = Text(
    "The specimens of delivery {delivery} differ in: {fields}. Correct those that are wrong.",
    "批号 {delivery} 各试件的以下内容不一致：{fields}。请更正有误的记录。",
)
_OF_THE_DELIVERY = ("steel", "fstk", "frame", "count", "class")

DELIVERY = Field("delivery", Text("Delivery number", "进场批号"), shape=Shape.TEXT)
_SPECIMEN = given(
    DELIVERY,
    Field("specimen", Text("Specimen number", "试件编号"), shape=Shape.TEXT),
    choice("steel", "Steel", "钢筋牌号", {name: Text.same(name) for name in _ELONGATION}),
    figure(
        "fstk",
        "Specified tensile strength fstk",
        "极限强度标准值 fstk",
        "MPa",
        possible=between(300, 1500),
    ),
)
_COUNT = given(
    Field(
        "count",
        Text("Splices in the delivery", "该批接头（套筒）数量"),
        shape=Shape.INTEGER,
        possible=between(1, 100_000),
    )
)


def delivery_of(values: RawValues) -> str:
    """The same, whatever case or width it was typed in."""
    return unicodedata.normalize("NFKC", str(values[DELIVERY.name])).upper().replace(" ", "")


def _by_delivery(entries: Sequence[EntryFacts]) -> list[tuple[str, list[Values]]]:
    found = defaultdict(list)
    for entry in entries:
        found[delivery_of(entry.values)].append(Values(entry.values))
    return sorted(found.items())


def nominal_yield(values: Values) -> Decimal:
    return Decimal(values.text("steel")[3:6])


@dataclass(frozen=True, kw_only=True)
class TensileTest(Measured):
    recorder: Recorder = Recorder.LAB
    waivable: bool = False

    def clean(self, given: Mapping[str, object]) -> RawValues:
        values = Values(super().clean(given))
        if values["fstk"] <= (nominal := nominal_yield(values)):
            raise ImpossibleValues({"fstk": _NOT_ABOVE_YIELD.format(nominal=nominal)})
        return values.raw

    def next_values(self, facts: LotFacts, member: str) -> RawValues:
        """The last delivery's own figures, until it has three specimens."""
        entries = [entry.values for entry in facts.entries_of(self.code)]
        same = [each for each in entries if delivery_of(each) == delivery_of(entries[-1])]
        repeated = (DELIVERY.name, LAB.name, *_OF_THE_DELIVERY)
        last = same[-1] if len(same) % _PULLED else {}
        return {name: last[name] for name in repeated if name in last}

    def _label(self, entry: EntryFacts, number: int) -> str:
        return f"{entry.values[DELIVERY.name]}/{entry.values['specimen']}"

    def doubts(self, facts: LotFacts, entry: EntryFacts) -> list[Text]:
        """Class III of couplers asks for 1.25 fyk, and is the lowest class."""
        found, values = super().doubts(facts, entry), Values(entry.values)
        if values["fstk"] < _CLASS_III * nominal_yield(values):
            found.append(_LOW_FSTK.format(fstk=values["fstk"], steel=values.text("steel")))
        return found

    def coverage(
        self, facts: LotFacts, entries: Sequence[EntryFacts], *, planned: bool
    ) -> Coverage:
        """A delivery has one set of limits, so that no specimen can be given easier ones."""
        found = super().coverage(facts, entries, planned=planned)
        stated, unlike = [each for each in self.fields if each.name in _OF_THE_DELIVERY], []
        for name, tests in _by_delivery(entries):
            if labels := [f.label for f in stated if not _agree(f, tests)]:
                unlike.append(
                    _NOT_ALIKE.format(delivery=name, fields=Text.join(labels, ", ", "、"))
                )
        return structs.replace(found, missing=found.missing + unlike)


def _agree(field: Field, tests: Sequence[Values]) -> bool:
    return (
        len({each[field.name] if field.is_numeric else each.text(field.name) for each in tests})
        == 1
    )


@dataclass(frozen=True, kw_only=True)
class SpliceTest(TensileTest):
    each: int  # splices, of which three are pulled
    quota: Citation

    @property
    def citations(self) -> tuple[Citation, ...]:
        return (*super().citations, self.quota)

    @property
    def sample_description(self) -> Text:
        return Text(f"{_PULLED} for each {self.each}", f"每 {self.each} 个取 {_PULLED} 个")

    def coverage(
        self, facts: LotFacts, entries: Sequence[EntryFacts], *, planned: bool
    ) -> Coverage:
        """Each delivery by itself. A specimen that was entered twice is one."""
        found = super().coverage(facts, entries, planned=planned)
        if not entries:
            return found
        missing, in_all, pulled = list(found.missing), 0, 0
        for name, tests in _by_delivery(entries):
            count = max(each["count"] for each in tests)
            needed = _PULLED * ceil(count / self.each)
            taken = len({each.text("specimen") for each in tests})
            in_all, pulled = in_all + needed, pulled + taken
            if taken < needed:
                missing.append(
                    _TOO_FEW.format(delivery=name, count=count, needed=needed, taken=taken)
                )
        return Coverage(in_all, pulled, missing)


def _least_elongation(values: Values) -> Band:
    in_a_frame = Decimal(9 if chosen("frame")(values) else 0)
    return at_least(max(Decimal(_ELONGATION[values.text("steel")]), in_a_frame))


def _tensile_to_yield(values: Values) -> Term:
    return term(values["tensile"]) / values["yield"]


def _yield_to_nominal(values: Values) -> Term:
    return term(values["yield"]) / nominal_yield(values)


def _coupler_strength(values: Values) -> Band:
    if values.text("class") == "III":
        least = term(_CLASS_III) * nominal_yield(values)
        return at_least(least.value, least.text)
    in_the_coupler = values.text("class") == "I" and not chosen("bar_broke")(values)
    return at_least_times("1.10" if in_the_coupler else 1, "fstk")(values)


def _strength(name: str, en: str, zh: str, not_below: str = "") -> Field:
    return Field(name, Text(en, zh), "MPa", possible=_STRESS, not_below=not_below)


# The product standards were not seen: that a steel reaches its own figures is a reading.
_OWN_FIGURES = GB_55008.cite("3.2", evidence=Evidence.READING)
_OF_FRAMES = GB_55008.cite("3.2.3")
_TENSILE = _strength("tensile", "Tensile strength", "抗拉强度")
_OUTSIDE = precaution(
    "bar_broke", "The bar broke, outside the splice", "断于接头外钢筋", when=lambda values: True
)
_BAR_BROKE = replace(_OUTSIDE.fields[0], required=True)

BAR_TENSILE = detail(
    _SPECIMEN,
    given(choice("frame", "For a frame of seismic class 1 to 3", "用于一、二、三级抗震框架")),
    entered(
        _strength("yield", "Yield strength", "屈服强度"),
        shall=lambda values: at_least(nominal_yield(values)),
        citation=_OWN_FIGURES,
    ),
    entered(
        replace(_TENSILE, not_below="yield"), shall=at_least_times(1, "fstk"), citation=_OWN_FIGURES
    ),
    measure(
        "elongation",
        "Elongation at peak force",
        "最大力总延伸率",
        "%",
        shall=_least_elongation,
        possible=between(0, 50),
    ),
    derived(
        "tensile_ratio",
        "Tensile ÷ yield",
        "强屈比",
        "",
        _tensile_to_yield,
        shall=at_least("1.25"),
        when=chosen("frame"),
        citation=_OF_FRAMES,
    ),
    derived(
        "yield_ratio",
        "Yield ÷ nominal yield",
        "超屈比",
        "",
        _yield_to_nominal,
        shall=at_most("1.30"),
        when=chosen("frame"),
        citation=_OF_FRAMES,
    ),
    given(LAB),
    item_type=TensileTest,
    code="bar-tensile",
    title=Text("Tensile test of bars", "钢筋拉伸试验"),
    citation=GB_55008.cite("3.2.2", "3.2.3"),
    method=_FROM_THE_REPORT,
    extent=Text("Every delivery", "每个进场批次"),
    feature=feature("bars", "Deliveries of bars", "钢筋进场"),
)
SLEEVE_TENSILE = detail(
    _SPECIMEN,
    _COUNT,
    entered(_TENSILE, shall=at_least_times(1, "fstk")),
    Row((_BAR_BROKE,), _OUTSIDE.criteria),
    given(LAB),
    item_type=SpliceTest,
    code="sleeve-tensile",
    title=Text("Tensile test of grouted sleeves", "套筒灌浆接头拉伸试验"),
    citation=GB_55008.cite("3.3.3"),
    method=_FROM_THE_REPORT,
    each=1000,
    quota=JGJ_355.cite("—", evidence=Evidence.SECONDARY),
    feature=feature("sleeve-splices", "Grouted sleeves", "套筒灌浆连接"),
)
COUPLER_TENSILE = detail(
    _SPECIMEN,
    _COUNT,
    given(
        choice(
            "class",
            "Class of splice",
            "接头等级",
            {n: Text(n, f"{n} 级") for n in ("I", "II", "III")},
        ),
        _BAR_BROKE,
    ),
    entered(_TENSILE, shall=_coupler_strength),
    given(LAB),
    item_type=SpliceTest,
    code="coupler-tensile",
    title=Text("Tensile test of couplers", "机械连接接头拉伸试验"),
    citation=GB_55008.cite("3.3.2"),
    method=_FROM_THE_REPORT,
    each=500,
    quota=JGJ_107.cite("—", evidence=Evidence.SECONDARY),
    feature=feature("coupled-splices", "Couplers", "机械连接"),
)
BAR_TESTS = (BAR_TENSILE, SLEEVE_TENSILE, COUPLER_TENSILE)
