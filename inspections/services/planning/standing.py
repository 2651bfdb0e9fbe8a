"""Where members stand, from their lots' verdicts, in a fixed number of queries. Reads only."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ...models.lots import Lot
from ...models.members import LotMember, Member
from ...models.nonconformances import Nonconformance
from ...planning.stages import Stage, furthest, members_behind, stage_shown_by
from ...standards.core.checks import Check, Outcome, Point
from ...standards.core.facts import LotFacts
from ...standards.gb50204.member_concrete import FAILED_BATCH_RULE


class FailedPoint(NamedTuple):
    lot: Lot
    check: Check
    point: Point


@dataclass
class MemberStanding:
    member: Member
    lots: list[Lot] = field(default_factory=list)
    stages: set[Stage] = field(default_factory=set)
    failed_points: list[FailedPoint] = field(default_factory=list)
    nonconformances: list[Nonconformance] = field(default_factory=list)  # closed ones too

    @property
    def stage(self) -> Stage:
        lots = [lot for lot in self.lots if not lot.checklist.spans_lots]
        signed = all(lot.state == Lot.State.ACCEPTED for lot in lots)
        accepted = [Stage.ACCEPTED] if signed and Stage.ERECTED in self.stages else []
        return furthest([*self.stages, *accepted])


class Standings:
    def __init__(self, members: Sequence[Member]) -> None:
        self.by_name = {member.name: MemberStanding(member) for member in members}
        links = list(
            LotMember.objects.filter(member__in=members).values_list("lot", "member__name")
        )
        lots = Lot.objects.filter(pk__in={lot for lot, _name in links}).select_related("verdict")
        self.lots = sorted(lots, key=_order_of_work)
        own = defaultdict(list)
        for lot_id, name in links:
            own[lot_id].append(self.by_name[name])
        for each in self.by_name.values():
            if each.member.batch_id:
                each.stages.add(Stage.MADE)
        for lot in self.lots:
            self._read(lot, {each.member.name: each for each in own[lot.pk]})

    @cached_property
    def nonconformances(self) -> list[Nonconformance]:
        """Of the lots, and of the assessments that they wait for."""
        ids = [lot.pk for lot in self.lots]
        ids += [each.id for lot in self.lots for each in _facts(lot).assessments]
        found = Nonconformance.objects.filter(lot__in=ids).select_related("lot", "verdict", "reply")
        return list(found.order_by("pk"))

    def _read(self, lot: Lot, members: dict[str, MemberStanding]) -> None:
        facts, kind = _facts(lot), lot.checklist
        checks = lot.verdict.judgement.checks if lot.verdict else []
        inspected = {entry.member for entry in facts.entries}
        all_there = lot.state != Lot.State.OPEN or lot.outcome == Outcome.PASS
        for name, each in members.items():
            each.lots.append(lot)
            if (all_there or name in inspected) and not kind.spans_lots:
                each.stages.add(stage_shown_by(kind))
            if lot.needs_review:
                each.stages.add(Stage.IN_DOUBT)
        of_entry = {entry.id: entry.member for entry in facts.entries}
        for check in checks:
            for point in check.points:
                if not point.within and (name := of_entry.get(point.entry, "")) in members:
                    members[name].failed_points.append(FailedPoint(lot, check, point))
        self._read_failures(lot, checks, members)

    def _read_failures(
        self, lot: Lot, checks: list[Check], members: dict[str, MemberStanding]
    ) -> None:
        def among(names: Iterable[str]) -> list[MemberStanding]:
            return [members[name] for name in names if name in members]

        facts, answered = _facts(lot), set()
        awaited = {each.id for each in facts.assessments}
        for found in self.nonconformances:
            if found.lot_id == lot.pk:
                concerned = among(members_behind(found.finding, found.verdict.facts))
                answered |= {found.key} if found.is_closed else set()
            else:
                concerned = among(members if found.lot_id in awaited else ())
            for each in concerned:
                each.nonconformances.append(found)
                each.stages |= set() if found.is_closed else {Stage.IN_DOUBT}
        answered -= {each.key for each in self.nonconformances if not each.is_closed}
        for check in checks:
            if _casts_doubt(check) and check.key not in answered:
                for each in among(members_behind(check, facts)):
                    each.stages.add(Stage.IN_DOUBT)


def sample_of(lot: Lot) -> dict[str, bool]:
    """The members that were drawn for any item, each with whether it has all its entries."""
    facts, found = _facts(lot), dict[str, bool]()
    taken = Counter((entry.item, entry.member) for entry in facts.entries)
    waived = {(entry.item, entry.member) for entry in facts.entries if entry.not_applicable}
    for item in lot.checklist.checklist(facts):
        if not item.optional and (item.code, "") not in waived:
            for name in (name for stratum in item.strata(facts) for name in stratum.drawn):
                needed = item.entries_needed(facts, name)
                done = taken[item.code, name] >= needed or (item.code, name) in waived
                found[name] = found.get(name, True) and done
    return found


def _casts_doubt(check: Check) -> bool:
    """A point that is out does, until its check has passed all the same."""
    if check.outcome is Outcome.INCOMPLETE:
        return check.rule == FAILED_BATCH_RULE or not all(point.within for point in check.points)
    return check.outcome is Outcome.FAIL


def _facts(lot: Lot) -> LotFacts:
    return lot.verdict.facts if lot.verdict else LotFacts(lot.kind)


def _order_of_work(lot: Lot) -> tuple[bool, int, int]:
    return lot.checklist.spans_lots, list(Stage).index(stage_shown_by(lot.checklist)), lot.pk
