"""An item of a checklist: what to record, against which limits, and how it is judged."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import Any, ClassVar

from msgspec import Struct, structs

from .ages import older_than_specimen
from .bands import Band
from .checks import Check, Importance, Outcome
from .citations import Citation
from .facts import (
    BatchFacts,
    DesignFacts,
    EntryFacts,
    LotFacts,
    MemberFacts,
    RawValues,
    shift_label,
)
from .features import Feature
from .fields import Field, Values, clean_values
from .sampling import Coverage, SamplePlan, Stratum, planned_coverage, stated_coverage, strata
from .text import Text

_NOTHING_RECORDED = Text("Nothing has been recorded.", "尚无检查记录。")
_SHIFT_SHORT = Text(
    "Shift {shift} has {taken} of the {needed} records needed.",
    "工作班 {shift} 应有 {needed} 次记录，实有 {taken} 次。",
)
_NO_BATCHES = Text("Record the lot's batches.", "请登记本检验批的浇筑或进场批次。")


class Recorder(StrEnum):
    SITE = "site"
    LAB = "lab"  # the lab may record it too


class Limit(Struct, frozen=True):
    """A limit of an item that the design may replace."""

    name: str
    label: Text
    unit: str = ""


@dataclass(frozen=True, kw_only=True)
class Item(ABC):
    code: str
    title: Text
    citation: Citation
    method: Text
    importance: Importance = Importance.DOMINANT
    fields: tuple[Field, ...] = ()  # of an entry; an item with none takes no entries
    design_fields: tuple[Field, ...] = ()  # from the drawings, once for a lot or specification
    mix_fields: tuple[Field, ...] = ()  # stated once, in the mix
    sample: SamplePlan | None = None  # with one, each entry names a member
    member_types: tuple[str, ...] = ()  # empty: every type
    entries_each: int = 1  # needed on each member of the sample
    per_shift: int = 0  # entries needed in each shift that had a batch; each names its batch
    recorder: Recorder = Recorder.SITE
    waivable: bool = True  # may be answered "not applicable", with a reason
    optional: bool = False  # judged only once something is recorded for it
    feature: Feature | None = None  # needed only in a lot that has this; see `scoped`
    for_batches: Callable[[BatchFacts], bool] | None = None  # needed only for such batches
    asked_by_mix: bool = False  # off the checklist until the lot has such a batch
    needed_if: Callable[[LotFacts], bool] | None = None  # off the checklist of any other lot
    extent: Text | None = None  # how much to inspect, where one entry answers for all of it
    needs_picture: bool = False  # of each entry: the work is then covered (GB 55032 3.3.4)

    by_share: ClassVar[bool] = False  # may pass with some of its points out

    @abstractmethod
    def judge(self, facts: LotFacts, *, planned: bool) -> list[Check]:
        """`planned` is false for a lot that has no batches or members to check counts against."""

    def clean(self, given: Mapping[str, object]) -> RawValues:
        """An entry's values as they are stored. Raises ImpossibleValues."""
        return clean_values(self.fields, given)

    def conflicts(self, values: RawValues, member: MemberFacts | None) -> dict[str, Text]:
        """By field: what cannot be true of the member as it is registered."""
        return {}

    def ages(self, values: RawValues) -> dict[str, Decimal]:
        """By field: the days since casting that an entry vouches for."""
        days = (each.name for each in self.fields if each.unit == "d" and each.name in values)
        return {name: Values(values)[name] for name in days}

    def age_problems(self, values: RawValues, cast: date, day: date) -> dict[str, Text]:
        """By field: ages that what was cast on one day had not reached by another."""
        found = {
            name: older_than_specimen(age, cast, day) for name, age in self.ages(values).items()
        }
        return {name: problem for name, problem in found.items() if problem}

    def doubts(self, facts: LotFacts, entry: EntryFacts) -> list[Text]:
        """What is unlikely about an entry. Its author is asked, and the signer is told."""
        members = [member] if (member := facts.member(entry.member)) else self.members(facts)
        return [doubt for each in self.fields for doubt in each.doubts(entry.values, members)]

    def design_doubts(self, facts: LotFacts, design: DesignFacts) -> list[Text]:
        """What is unlikely about figures from the drawings."""
        members = [m for m in self.members(facts) if design.specification in ("", m.specification)]
        return [d for each in self.design_fields for d in each.doubts(design.values, members)]

    def bands(self, facts: LotFacts, member: MemberFacts | None) -> dict[str, Band]:
        """By field: the limits that are known before measuring. The tablet compares with these."""
        return {}

    @property
    def asked_fields(self) -> tuple[Field, ...]:
        """Those that a form shows. A file may hold the others, which decide nothing here."""
        return self.fields

    def next_values(self, facts: LotFacts, member: str) -> RawValues:
        """What the next entry most likely repeats or counts on, for its form to offer."""
        return {}

    @property
    def limits(self) -> tuple[Limit, ...]:
        return ()

    @property
    def citations(self) -> tuple[Citation, ...]:
        """Every clause that it applies, for the list of rules."""
        sampled_by = self.sample and self.sample.citation
        return (self.citation, sampled_by) if sampled_by else (self.citation,)

    @property
    def key(self) -> tuple[str, str]:
        """The rule and subject of its check."""
        return self.code, ""

    @property
    def names_member(self) -> bool:
        """Whether an entry has to say which member it is of."""
        return self.sample is not None

    @property
    def sample_description(self) -> Text:
        if self.extent:
            return self.extent
        if self.per_shift:
            return Text(f"{self.per_shift} a shift", f"每工作班 {self.per_shift} 次")
        return self.sample.description if self.sample else Text("For the lot", "按检验批")

    def members(self, facts: LotFacts) -> list[MemberFacts]:
        return [m for m in facts.members if not self.member_types or m.type in self.member_types]

    def strata(self, facts: LotFacts) -> list[Stratum]:
        if self.sample is None:
            return []
        excused = {w.member for w in facts.waivers_of(self.code)} if self.waivable else set()
        return strata(self.sample, self.members(facts), facts, excused)

    def entries_needed(self, facts: LotFacts, member: str) -> int:
        """On one member of the sample."""
        return self.entries_each

    def still_to_record(self, facts: LotFacts) -> list[str]:
        """The drawn members, each as often as it lacks an entry."""
        taken = Counter(entry.member for entry in facts.entries_of(self.code))
        excused = {waiver.member for waiver in facts.waivers_of(self.code)}
        drawn = (
            name for each in self.strata(facts) for name in each.in_order if name not in excused
        )
        return [n for n in drawn for _ in range(self.entries_needed(facts, n) - taken[n])]

    def design(self, facts: LotFacts, member: MemberFacts | None) -> RawValues:
        """The drawings' figures for the member's specification, or else for the whole lot."""
        stated = {d.specification: d.values for d in facts.designs if d.item == self.code}
        return stated.get(member.specification if member else "", stated.get("", {}))

    def in_force(self, band: Band, facts: LotFacts, name: str) -> Band:
        """The design's own limit where the project has one, or else the standard's.

        A side that the design leaves blank stays as the standard has it.
        """
        for limit in facts.limits:
            if (limit.item, limit.name) == (self.code, name):
                lower = band.lower if limit.lower is None else limit.lower
                upper = band.upper if limit.upper is None else limit.upper
                return structs.replace(
                    band, lower=lower, upper=upper, working="", replaced=limit.reason
                )
        return band

    def coverage(
        self, facts: LotFacts, entries: Sequence[EntryFacts], *, planned: bool
    ) -> Coverage:
        """Whether enough was recorded: by sample, by shift, or at all."""
        inspected = {entry.member for entry in entries}
        waivers = facts.waivers_of(self.code) if self.waivable else []
        if self.sample and planned:
            excused = {waiver.member for waiver in waivers}
            return planned_coverage(self.strata(facts), inspected, excused)
        if self.per_shift and planned:
            return self._shift_coverage(facts, entries, {waiver.batch for waiver in waivers})
        if not entries:
            return Coverage(1, 0, [_NOTHING_RECORDED])
        if self.sample:
            stated = [Values(e.values)["population"] for e in entries if "population" in e.values]
            return stated_coverage(self.sample, int(max(stated)) if stated else None, inspected)
        return Coverage(1, len(entries))

    def batches(self, facts: LotFacts) -> list[BatchFacts]:
        """The lot's own batches that need this item."""
        return list(filter(self.for_batches, facts.own_batches))

    def _shift_coverage(
        self, facts: LotFacts, entries: Sequence[EntryFacts], excused: Collection[int | None]
    ) -> Coverage:
        shifts = {batch.id: batch.shift_name for batch in self.batches(facts)}
        due = {shift for batch, shift in shifts.items() if batch not in excused}
        taken = [shifts.get(entry.batch or 0) for entry in entries]
        missing = [
            _SHIFT_SHORT.format(
                shift=shift_label(shift), taken=taken.count(shift), needed=self.per_shift
            )
            for shift in sorted(due)
            if taken.count(shift) < self.per_shift
        ]
        needed = self.per_shift * len(due)
        return Coverage(needed, len(entries), missing if shifts else [_NO_BATCHES])

    def check(self, outcome: Outcome, **details: Any) -> Check:
        """A check of this item; `details` add to or replace what the item itself says."""
        rule, subject = self.key
        own: dict[str, Any] = {
            "rule": rule,
            "subject": subject,
            "item": self.code,
            "title": self.title,
            "citation": self.citation,
            "importance": self.importance,
        }
        return Check(outcome=outcome, **(own | details))
