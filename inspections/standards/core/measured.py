"""Items whose entries hold figures, each of which must lie in a band."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal

from msgspec import structs

from .bands import Band
from .checks import Check, Outcome, Point, Sum, outcome_of
from .citations import Citation
from .facts import EntryFacts, LotFacts, MemberFacts
from .fields import MissingValue, Values
from .items import Item, Limit
from .numbers import shown
from .sampling import Coverage, listed
from .text import Text
from .units import UNITS

_NOT_GIVEN = Text("Not given yet: {name}.", "尚未填写：{name}。")
_ADVICE = Text(
    "{where}: {value} is outside the recommended {band}.", "{where}：{value} 超出推荐范围 {band}。"
)
_FAR_INSIDE = Text(
    "{label}: {value} is far inside its limit ({band}). Check the units of both.",
    "{label}：{value} 与限值（{band}）相差悬殊，请核对两者的单位和小数点。",
)
_NO_ENTRY_FOR = Text(
    "Measure a member of each specification that has figures of its own: {specifications}.",
    "以下规格有单独的设计参数，应各量测至少 1 件：{specifications}。",
)
_SUMS_SHOWN = 6
FAR_INSIDE = 5  # times: a decimal point one place out takes half of a limit this far inside it


@dataclass(frozen=True)
class Criterion:
    """One limit of a measured item.

    Its functions read the entry's values laid over the drawings' figures and the batch's mix
    figures. A band function returns None where the limit does not apply.
    """

    name: str  # the field that it judges, unless `value` computes something else
    label: Text
    band: Band | Callable[[Values], Band | None]
    unit: str = ""
    value: Callable[[Values], Decimal] | None = None
    working: Callable[[Values], str] | None = None  # how `value` is reached, with the numbers in
    advisory: bool = False  # a "should" (宜): it warns, and never fails
    citation: Citation | None = None  # where it is not the item's
    field: str = ""  # the field that it judges, where that is not its name
    usual: Band | None = None  # of a computed value that sound work takes far inside its limit

    def band_for(self, values: Values) -> Band | None:
        return self.band if isinstance(self.band, Band) else self.band(values)

    def values_in(self, values: Values) -> list[Decimal]:
        return [self.value(values)] if self.value else values.numbers(self.field or self.name)


@dataclass(frozen=True, kw_only=True)
class Measured(Item):
    """Every point must be within its band. Each criterion is a check of its own."""

    criteria: tuple[Criterion, ...]

    @property
    def limits(self) -> tuple[Limit, ...]:
        return tuple(Limit(each.name, each.label, each.unit) for each in self.criteria)

    @property
    def citations(self) -> tuple[Citation, ...]:
        own = [each.citation for each in self.criteria if each.citation]
        return tuple(dict.fromkeys([*super().citations, *own]))

    def bands(self, facts: LotFacts, member: MemberFacts | None) -> dict[str, Band]:
        design, found = Values(self.design(facts, member)), {}
        for criterion in self.criteria:
            with suppress(MissingValue):
                if not (criterion.value or criterion.field) and (
                    band := criterion.band_for(design)
                ):
                    found[criterion.name] = self.in_force(band, facts, criterion.name)
        return found

    def judge(self, facts: LotFacts, *, planned: bool) -> list[Check]:
        entries = facts.entries_of(self.code)
        coverage = self.coverage(facts, entries, planned=planned)
        if not entries:
            return [self._unmeasured(facts, coverage)]
        if unmeasured := self._unmeasured_specifications(facts, entries):
            lacking = _NO_ENTRY_FOR.format(specifications=listed(unmeasured))
            coverage = structs.replace(coverage, missing=[*coverage.missing, lacking])
        inputs = [(entry, self._values(facts, entry)) for entry in entries]
        checks = [self._judge(each, facts, inputs, coverage) for each in self.criteria]
        if planned or any(check.applicable for check in checks):
            return checks
        # A file has no page that asks for the drawings' figures, and nothing could be judged.
        drawn = self.design(facts, None)
        names = [f.name for f in self.design_fields if f.required and f.name not in drawn]
        missing = list(map(self._not_given, names))
        return [self.check(Outcome.INCOMPLETE, missing=missing)] if missing else checks

    def _values(self, facts: LotFacts, entry: EntryFacts) -> Values:
        mix = next((batch.mix_figures for batch in facts.batches if batch.id == entry.batch), {})
        return Values(mix, self.design(facts, facts.member(entry.member)), entry.values)

    def doubts(self, facts: LotFacts, entry: EntryFacts) -> list[Text]:
        """Adds each figure that passes by so much that it, or its limit, looks mistyped."""
        found, values = super().doubts(facts, entry), self._values(facts, entry)
        for criterion in filter(self._may_be_misscaled, self.criteria):
            with suppress(MissingValue):
                band = criterion.band_for(values)
                band = band and self.in_force(band, facts, criterion.name)
                if likely := self.likely(criterion, band):
                    found += [
                        _FAR_INSIDE.format(
                            label=criterion.label,
                            value=f"{shown(value)} {criterion.unit}",
                            band=band,
                        )
                        for value in dict.fromkeys(criterion.values_in(values))
                        if value and not likely.holds(value)
                    ]
        return found

    def likely(self, criterion: Criterion, band: Band | None) -> Band | None:
        """How far a figure is likely to go on the open side of a one-sided limit."""
        if band is None or not self._may_be_misscaled(criterion):
            return None
        if criterion.usual:
            return criterion.usual
        if band.upper is None and band.lower and band.lower > 0:
            return Band(upper=band.lower * FAR_INSIDE, strict=True)
        if band.lower is None and band.upper and band.upper > 0:
            return Band(lower=band.upper / FAR_INSIDE, strict=True)
        return None

    def _may_be_misscaled(self, criterion: Criterion) -> bool:
        """A "shall" on a size, load or mass whose field states no usual range of its own."""
        declared = self.fields + self.design_fields + self.mix_fields
        stated = any(each.usual for each in declared if each.name == criterion.name)
        scales = criterion.unit in UNITS and UNITS[criterion.unit].scales
        return scales and not (criterion.advisory or stated)

    def _unmeasured_specifications(
        self, facts: LotFacts, entries: Sequence[EntryFacts]
    ) -> list[str]:
        """With no sample to see to it: those with limits of their own, which nothing has met."""
        if self.sample or not self.fields:
            return []
        own = {design.specification for design in facts.designs if design.item == self.code}
        present = {member.specification for member in self.members(facts)}
        measured = {m.specification for entry in entries if (m := facts.member(entry.member))}
        return sorted((own & present) - measured - {""})

    def _unmeasured(self, facts: LotFacts, coverage: Coverage) -> Check:
        bands = self.bands(facts, None)
        return self.check(
            outcome_of(failed=False, missing=True),
            requirement=Text.join(
                Text.join([c.label, Text.same(f"{bands[c.name]} {c.unit}".strip())], " ", " ")
                for c in self.criteria
                if c.name in bands
            ),
            missing=coverage.missing,
            sample_needed=coverage.needed,
            sample_taken=0,
        )

    def _judge(
        self,
        criterion: Criterion,
        facts: LotFacts,
        inputs: Sequence[tuple[EntryFacts, Values]],
        coverage: Coverage,
    ) -> Check:
        points, sums, lacking = [], [], set()
        for number, (entry, values) in enumerate(inputs, 1):
            try:
                if (band := criterion.band_for(values)) is None:
                    continue
                band = self.in_force(band, facts, criterion.name)
                working = f"{criterion.working(values)} = " if criterion.working else ""
                for value in criterion.values_in(values):
                    where, within = self._label(entry, number), band.holds(value)
                    points.append(Point(where, value, band, within, entry.id))
                    text = f"{working}{shown(value)} ({band})"
                    sums.append(Sum(Text.same(where), text, within))
            except MissingValue as error:
                if not criterion.advisory:  # a "should" never keeps a lot waiting
                    lacking.add(error.name)
        out = [point for point in points if not point.within]
        missing = coverage.missing + [self._not_given(name) for name in sorted(lacking)]
        advice = [_ADVICE.format(where=p.label, value=shown(p.value), band=p.band) for p in out]
        bands = " / ".join(dict.fromkeys(str(point.band) for point in points))
        alone = len(self.criteria) == 1
        return self.check(
            outcome_of(failed=bool(out) and not criterion.advisory, missing=bool(missing)),
            subject="" if alone else criterion.name,
            title=self.title if alone else Text.join([self.title, criterion.label], ": ", "："),
            citation=criterion.citation or self.citation,
            requirement=Text.same(f"{bands} {criterion.unit}".strip()),
            figures={"points": str(len(points)), "within": str(len(points) - len(out))},
            sums=sorted(sums, key=lambda line: bool(line.holds))[:_SUMS_SHOWN],
            missing=missing,
            warnings=coverage.warnings + (advice if criterion.advisory else []),
            unit=criterion.unit,
            points=points,
            sample_needed=coverage.needed,
            sample_taken=coverage.taken,
            applicable=bool(points or missing),
        )

    def _label(self, entry: EntryFacts, number: int) -> str:
        return entry.member or f"#{number}"

    def _not_given(self, name: str) -> Text:
        labels = {
            each.name: each.label for each in self.mix_fields + self.fields + self.design_fields
        }
        return _NOT_GIVEN.format(name=labels.get(name, name))
