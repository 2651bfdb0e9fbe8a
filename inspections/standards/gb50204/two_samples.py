"""Tests of the finished structure: a rate that just falls short earns a second sample (E, F)."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from msgspec import structs

from ..core.checks import Check, Sum, outcome_of
from ..core.citations import Citation
from ..core.dilution import Counted, in_turns, unrepeated
from ..core.facts import LotFacts, MemberFacts
from ..core.fields import POPULATION, ROUND, Values
from ..core.sampling import (
    Coverage,
    Stratum,
    listed,
    planned_coverage,
    second_sample,
    strata,
)
from ..core.text import Text
from ..core.tolerance import Tolerance, far_out

_REQUIREMENT = Text(
    "{limit} mm, at {passes}% of points; from {retest}%, pooled with a second sample",
    "{limit} mm，合格点率 ≥ {passes}%；不低于 {retest}% 时，再次抽样后合并计算",
)
_FIRST, _POOLED = Text("First sample", "第一次抽样"), Text("Both samples", "两次抽样合计")
_SECOND_DUE = Text("A second sample is needed.", "应再抽取相同数量的构件检验。")
_SECOND_SHORT = Text(
    "It has {taken} of the {needed} further members needed.",
    "应再检 {needed} 件，实检 {taken} 件。",
)
_SECOND_TOO_LARGE = Text(
    "The second sample has {taken} members, not {needed}, and the rate passes only by its size.",
    "第二次抽样应为 {needed} 件，实为 {taken} 件；合格点率仅因多抽而达到要求。",
)
_NONE_LEFT = Text(
    "Every member was tested, so there can be no second sample.", "已全数检验，无法再次抽样。"
)
_NOT_COUNTED = Text(
    "Not in a sample that decides, so not counted: {members} ({out} of {count} points are out).",
    "不属于参与判定的样本，未计入合格点率：{members}（{count} 点中 {out} 点超差）。",
)
_ADDED = Text(
    "Points that were added to a full sample cannot raise its rate.",
    "样本量测齐全后补测的点不能提高合格点率。",
)


class Tally(NamedTuple):
    within: int
    points: int

    @property
    def rate(self) -> Fraction:
        return Fraction(100 * self.within, self.points or 1)


def _tally(points: Sequence[Counted]) -> Tally:
    return Tally(sum(point.within for point in points), len(points))


class Sample(NamedTuple):
    points: list[Counted]
    coverage: Coverage
    tally: Tally  # at its lowest, once the sample was full


@dataclass(frozen=True, kw_only=True)
class TwoSamples(Tolerance):
    """A planned lot's draw says which sample a member is in. In a file, its `round` does."""

    passes_at: int  # % of points
    retest_from: int
    far_out_fails: Citation | None = None  # where one point beyond 1.5 times its limit does

    @property
    def citations(self) -> tuple[Citation, ...]:
        return (self.citation, self.far_out_fails) if self.far_out_fails else (self.citation,)

    @property
    def requirement(self) -> Text:
        return self._requirement("; ".join(row.printed for row in self.rows))

    def _requirement(self, limit: object) -> Text:
        return _REQUIREMENT.format(limit=limit, passes=self.passes_at, retest=self.retest_from)

    @property
    def _share_needed(self) -> int:
        return self.passes_at

    def strata(self, facts: LotFacts) -> list[Stratum]:
        """The second sample is shown only once it is due."""
        first, second = self._draws(facts)
        if not self._is_retested(self._drawn(facts, first, self._points(facts)[1])):
            return first
        return first + [stratum for stratum in second if stratum.drawn]

    def judge(self, facts: LotFacts, *, planned: bool) -> list[Check]:
        points, counted, missing = self._points(facts)
        first, second = self._samples(facts, counted, planned=planned)
        missing += first.coverage.missing
        used, tally, notes = [first], first.tally, []
        sums = [self._line(_FIRST, tally)] if tally.points else []
        if not missing and self._is_retested(first):
            used.append(second)
            if second.coverage.missing:
                missing = [_SECOND_DUE, *second.coverage.missing]
            elif not second.points:
                notes.append(_NONE_LEFT)
            else:
                tally = _pooled(first, second)
                sums = [structs.replace(sums[0], holds=None), self._line(_POOLED, tally)]
                missing = self._outweighed(first, second) if tally.rate >= self.passes_at else []
        decisive = [point for sample in used for point in sample.points]
        if any(sample.tally.points < len(sample.points) for sample in used):
            notes.append(_ADDED)
        beyond = far_out(points)
        ruled_out = self.far_out_fails if beyond else None
        replaced = next((point.band for point in points if point.band.replaced), None)
        check = self.check(
            outcome_of(
                failed=bool(ruled_out) or (not missing and tally.rate < self.passes_at),
                missing=bool(missing),
            ),
            citation=ruled_out or self.citation,
            requirement=self._requirement(replaced) if replaced else self.requirement,
            figures={"points": str(tally.points), "within": str(tally.within)},
            sums=sums,
            missing=missing,
            warnings=first.coverage.warnings + beyond + _uncounted(counted, decisive),
            notes=notes,
            unit="mm",
            points=points,
            sample_needed=first.coverage.needed and sum(s.coverage.needed or 0 for s in used),
            sample_taken=len({point.entry.member for point in decisive}),
        )
        return [unrepeated(check, decisive, self._is_enough)]

    def _line(self, label: Text, tally: Tally) -> Sum:
        return structs.replace(self._sum(*tally, self._is_enough(*tally)), label=label)

    def _is_retested(self, first: Sample) -> bool:
        return not first.coverage.missing and self.retest_from <= first.tally.rate < self.passes_at

    def _outweighed(self, first: Sample, second: Sample) -> list[Text]:
        """A file may hold more than as many again. They must pass at the weight of as many."""
        needed, taken = second.coverage.needed or 0, second.coverage.taken
        weight = min(Fraction(needed, taken), Fraction(1))
        within = first.tally.within + weight * second.tally.within
        points = first.tally.points + weight * second.tally.points
        if 100 * within >= self.passes_at * points:
            return []
        return [_SECOND_TOO_LARGE.format(taken=taken, needed=needed)]

    def _first_draw(self, facts: LotFacts) -> Iterator[tuple[Stratum, list[MemberFacts]]]:
        """Each class that is drawn by itself, with its members."""
        for member_type in sorted(self.member_types):
            members = [each for each in facts.members if each.type == member_type]
            if self.sample and members:
                yield strata(self.sample, members, facts)[0], members

    def _draws(self, facts: LotFacts) -> tuple[list[Stratum], list[Stratum]]:
        classes = list(self._first_draw(facts))
        second = [second_sample(first, [m.name for m in own], facts) for first, own in classes]
        return [first for first, _members in classes], second

    def _gaps(self, facts: LotFacts, points: Sequence[Counted], *, planned: bool) -> list[Text]:
        """What keeps a sample from being full, though each of its members has a point."""
        return []

    def _samples(
        self, facts: LotFacts, points: Sequence[Counted], *, planned: bool
    ) -> tuple[Sample, Sample]:
        if planned:
            first, second = (self._drawn(facts, draw, points) for draw in self._draws(facts))
            return first, second
        earlier = [each for each in points if each.entry.values.get(ROUND.name) != "2"]
        tested = {point.entry.member for point in earlier}
        later = [each for each in points if each.entry.member not in tested]
        further = {point.entry.member for point in later}
        stated = (Values(point.entry.values) for point in points)
        population = max((v[POPULATION.name] for v in stated if POPULATION.name in v), default=0)
        needed = min(len(tested), int(population) - len(tested)) if population else len(tested)
        short = _SECOND_SHORT.format(taken=len(further), needed=needed)
        taken = self.coverage(facts, [point.entry for point in earlier], planned=False)
        again = Coverage(needed, len(further), [short] * (len(further) < needed))
        return (
            self._sample(facts, earlier, tested, taken, planned=False),
            self._sample(facts, later, further, again, planned=False),
        )

    def _drawn(self, facts: LotFacts, draw: Sequence[Stratum], points: Sequence[Counted]) -> Sample:
        members = {name for stratum in draw for name in stratum.drawn}
        own = [point for point in points if point.entry.member in members]
        found = planned_coverage(draw, {point.entry.member for point in own})
        return self._sample(facts, own, members, found, planned=True)

    def _sample(
        self,
        facts: LotFacts,
        points: list[Counted],
        members: Collection[str],
        found: Coverage,
        *,
        planned: bool,
    ) -> Sample:
        missing = found.missing + self._gaps(facts, points, planned=planned)
        owed = Counter({name: self.entries_needed(facts, name) for name in members})
        return Sample(points, structs.replace(found, missing=missing), _lowest(points, owed))


def _lowest(points: Sequence[Counted], owed: Counter[str]) -> Tally:
    """The lowest rate since the sample was full, so that added points mend nothing."""
    lowest, within, count = _tally(points), 0, 0
    for turn in in_turns(points):
        within, count = within + _tally(turn).within, count + len(turn)
        owed = owed - Counter(point.entry.member for point in turn)
        if not owed and Tally(within, count).rate < lowest.rate:
            lowest = Tally(within, count)
    return lowest


def _pooled(first: Sample, second: Sample) -> Tally:
    as_found = Tally(
        first.tally.within + second.tally.within, first.tally.points + second.tally.points
    )
    return min(as_found, _tally(first.points + second.points), key=lambda tally: tally.rate)


def _uncounted(points: Sequence[Counted], decisive: Sequence[Counted]) -> list[Text]:
    counted = {id(point) for point in decisive}
    if not (others := [point for point in points if id(point) not in counted]):
        return []
    members, tally = listed(sorted({point.entry.member for point in others})), _tally(others)
    out = tally.points - tally.within
    return [_NOT_COUNTED.format(members=members, out=out, count=tally.points)]
