"""Everywhere that the concrete behind a failed check went."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from django.db.models import Q

from ...models.assessments import Assessment
from ...models.batches import Batch, lots_served
from ...models.holds import HoldRelease
from ...models.lots import Lot
from ...models.members import LotMember, Member
from ...models.nonconformances import Nonconformance
from ...models.specimens import SpecimenSet
from ...signing.grounds import is_wanting
from ...standards.core.checks import Check
from ...standards.core.facts import Curing, EntryFacts, LotFacts
from ...standards.gb50204.member_concrete import CONCRETE_TYPES, FAILED_BATCH_RULE
from ...standards.gbt50107.groups import FLOOR_RULE, evidence_of, group_subject
from ...standards.gbt50107.strength import RULE as CUBES
from ...standards.registry import ITEMS, PRECAST_KINDS
from ..staleness import lots_awaiting, lots_made_of
from ..writes import Write


@dataclass(frozen=True)
class Reach:
    batches: list[Batch]
    members: list[Member]
    locations: list[str]

    @cached_property
    def lots(self) -> list[Lot]:
        """Those that the batches served, and those that hold a member that may be made of them."""
        if not self.batches:
            return []
        batches = Batch.objects.filter(pk__in=[batch.pk for batch in self.batches])
        numbers = {batch.number for batch in self.batches}
        named = LotMember.objects.filter(member__batch__in=batches).values_list("lot", flat=True)
        certain = lots_served(batches) | set(named)
        possible = certain | lots_made_of(self.batches[0].project_id, batches)
        lots = Lot.objects.filter(pk__in=possible).select_related("verdict").order_by("pk")
        return [lot for lot in lots if lot.pk in certain or _doubts(lot, numbers)]

    @property
    def releases(self) -> list[HoldRelease]:
        released = HoldRelease.objects.filter(lot__in=self.lots)
        return list(released.select_related("lot", "signature").order_by("pk"))


@dataclass
class _Traces:
    batches: set[int] = field(default_factory=set)
    members: set[str] = field(default_factory=set)
    sets: set[str] = field(default_factory=set)
    batch_numbers: set[str] = field(default_factory=set)

    def follow(self, check: Check, facts: LotFacts) -> None:
        if check.rule == FAILED_BATCH_RULE:
            self.batch_numbers.add(check.subject)
            return
        if check.rule in (CUBES, FLOOR_RULE):
            sets, covered = evidence_of(check, facts)
            batches = {batch.id for batch in covered}
            self.sets.update(each.number for each in sets)
        else:
            entries = _at_fault(check, facts)
            self.members.update(entry.member for entry in entries)
            batches = {entry.batch for entry in entries if entry.batch}
            if not batches and check.item in ITEMS and ITEMS[check.item].per_shift:
                batches = {batch.id for batch in ITEMS[check.item].batches(facts)}
        if check.supersedes:  # cores speak for all the lot's concrete of their grade
            grade = check.supersedes[1].partition(" ")[0]
            batches |= {batch.id for batch in facts.batches if batch.grade == grade}
        self.batches |= batches


def reach_of(nonconformance: Nonconformance) -> Reach:
    """What has joined the failure since it was found counts too, as do members entered since."""
    lot, closure, traces = nonconformance.lot, nonconformance.closure, _Traces()
    for verdict in filter(None, {nonconformance.verdict, (closure or lot).verdict}):
        for check in filter(is_wanting, verdict.judgement.checks):
            if check.key == nonconformance.key:
                traces.follow(check, verdict.facts)
    return _reach(nonconformance.project_id, traces, lot.location or lot.name)


def doubts_of(specimen_set: SpecimenSet) -> tuple[Reach, list[Nonconformance]]:
    """What a set stands for, and the nonconformances that it had a part in."""
    subject = group_subject(
        specimen_set.grade, Curing(specimen_set.curing), specimen_set.design_age
    )
    raised = Nonconformance.objects.filter(
        Q(rule=FLOOR_RULE, subject=specimen_set.number)
        | Q(rule=CUBES, subject__startswith=subject)
        | Q(rule=FAILED_BATCH_RULE, subject=str(specimen_set.batch or "")),
        project=specimen_set.project_id,
    )
    own = [
        each
        for each in raised.select_related("lot", "closure").order_by("pk")
        if each.rule != CUBES or any(number == specimen_set.number for number, _ in each.results)
    ]
    traces = _Traces(sets={specimen_set.number}, batches={specimen_set.batch_id or 0})
    traces.batches.update(batch.pk for each in own for batch in reach_of(each).batches)
    return _reach(specimen_set.project_id, traces, str(specimen_set.lot or "")), own


def _reach(project_id: int, traces: _Traces, elsewhere: str) -> Reach:
    project = Q(project=project_id)
    by_number = Batch.objects.filter(project, number__in=traces.batch_numbers)
    batch_ids = {*traces.batches, *by_number.values_list("pk", flat=True)}
    named = Member.objects.filter(project, name__in=traces.members)
    batches = list(
        Batch.objects.filter(project, pk__in=batch_ids)
        .select_related("mix", "storey__building", "lot")
        .order_by("pk")
    )
    members = list(
        (named | Member.objects.filter(project, Q(batch__in=batch_ids) | _cast_with(batch_ids)))
        .select_related("batch", "storey__building")
        .order_by("pk")
    )
    sampled = SpecimenSet.objects.filter(project, number__in=traces.sets)
    places = [
        *map(_place, batches),
        *map(_place, members),
        *sampled.filter(batch=None).order_by("pk").values_list("location", flat=True),
    ]
    locations = list(dict.fromkeys(filter(None, places))) or [elsewhere]
    return Reach(batches, members, locations)


def touch_reach(write: Write, nonconformances: Sequence[Nonconformance]) -> None:
    if ids := lots_depending_on(nonconformances):
        write.touch(ids)


def lots_depending_on(nonconformances: Sequence[Nonconformance]) -> set[int]:
    """The lots whose verdicts depend on these being open or closed."""
    rules = (CUBES, FLOOR_RULE, FAILED_BATCH_RULE)
    ids: set[int] = set()
    for each in nonconformances:
        if each.rule not in rules or (each.rule == CUBES and not each.lot.checklist.planned):
            continue
        batches = Batch.objects.filter(pk__in=[batch.pk for batch in reach_of(each).batches])
        ids |= lots_made_of(each.project_id, batches)
        if each.is_closed:
            ids |= lots_served(batches)
            assessments = Assessment.objects.filter(project=each.project_id)
            ids.update(assessments.values_list("pk", flat=True))
        if each.rule == CUBES and each.lot.is_assessment:
            ids |= lots_awaiting(each.lot.assessment)
    return ids


def _doubts(lot: Lot, numbers: set[str]) -> bool:
    failed = lot.verdict.facts.failed_batches if lot.verdict else []
    return any(each.number in numbers for each in failed)


def _at_fault(check: Check, facts: LotFacts) -> list[EntryFacts]:
    entries = facts.entries_of(check.item)
    out = {point.entry for point in check.points if not point.within}
    found = [e for e in entries if e.id in out or e.values.get("answer") == "fail"]
    return found or entries


def _cast_with(batch_ids: set[int]) -> Q:
    """A cast member that names no batch rests on its lot's."""
    lots = Lot.objects.filter(pk__in=lots_served(Batch.objects.filter(pk__in=batch_ids)))
    cast = LotMember.objects.filter(lot__in=lots.exclude(kind__in=PRECAST_KINDS))
    return Q(batch=None, type__in=CONCRETE_TYPES, pk__in=cast.values("member"))


def _place(record: Batch | Member) -> str:
    storey = str(record.storey or "")
    return record.location if storey in record.location else f"{storey} {record.location}".strip()
