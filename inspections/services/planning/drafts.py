"""The lots and assessments that a plan would open. Reads only."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from qa.accounts.models import User

from ...models.assessments import Assessment
from ...models.lots import Lot
from ...models.members import LotMember, Member
from ...models.planning import LotPlan
from ...models.projects import Building, Project, Role, Storey
from ...planning.basis import inheritance
from ...planning.headers import lot_size, takes_type
from ...planning.workload import readings_needed
from ...standards.core.facts import MemberFacts
from ...standards.core.kinds import LotKind
from ...standards.gbt50107.strength import Strength
from ...standards.registry import PLANT_KINDS, PRECAST_KINDS
from ..access import people_of
from ..assessments.checks import overlaps_another
from ..lots import new_lot
from ..refusals import Invalid
from ..staleness import chunks
from ..validation import validate_fields
from .basis import checked_kinds
from .headers import Headers
from .places import range_of, unit_works_of


class Scheduled(NamedTuple):
    pk: int
    label: str
    type: str
    specification: str
    grade: str
    location: str


@dataclass
class LotDraft:
    lot: Lot  # unsaved
    members: list[Scheduled]


class Draft:
    """A member goes into one lot of a kind, so planning again opens only what is lacking."""

    def __init__(
        self,
        project: Project,
        *,
        building: Building,
        kinds: Sequence[str],
        storeys: str = "",
        marks: str = "",
        delivery_storeys: int = 1,
        inspector: User | None = None,
    ) -> None:
        self.project, self.kinds = project, checked_kinds(kinds)
        self.plan = LotPlan(
            project=project,
            kinds=[kind.code for kind in self.kinds],
            marks=", ".join(filter(None, re.split(r"[\s,，、;；]+", marks))),
            **range_of(project, building, storeys),
        )
        validate_fields(self.plan)
        self.storeys = self.plan.storeys()
        if not self.storeys:
            raise Invalid.field("storeys", _("%s has no storeys yet.") % building)
        if delivery_storeys < 1:
            raise Invalid.field("delivery_storeys", _("A lot spans at least one storey."))
        self.plan.lowest_storey, self.plan.highest_storey = self.storeys[0], self.storeys[-1]
        self._span, self._inspector = delivery_storeys, _inspector(project, inspector)
        self._headers, self._readings = Headers(project), dict[Any, int]()

    @cached_property
    def lots(self) -> list[LotDraft]:
        """Storey by storey, as the work goes."""
        found = [each for kind in self.kinds for each in self._lots_of(kind)]
        found.sort(key=lambda each: each.lot.storey.level if each.lot.storey else 0)
        for each in found:
            self._headers.fill(each.lot, self.plan.marks)
        return found

    @property
    def workload(self) -> list[tuple[LotDraft, int]]:
        """Each lot with the number of readings that it will need."""
        return [(each, self._readings_for(each)) for each in self.lots]

    @property
    def unstated_kinds(self) -> list[LotKind]:
        """Those whose lots would have to say what they include, each for itself."""
        lacking = {e.lot.kind for e in self.lots if not self._headers.bases.of_lot(e.lot)}
        return [kind for kind in self.kinds if kind.code in lacking]

    @property
    def cast_yet_precast(self) -> list[str]:
        """Marks that it would inspect as cast in place, though a lot for precast ones has them."""
        precast = PRECAST_KINDS | PLANT_KINDS
        links = LotMember.objects.filter(lot__kind__in=precast, member__storey__in=self.storeys)
        ids = set(links.values_list("member", flat=True))
        ids |= {m.pk for each in self.lots if each.lot.kind in precast for m in each.members}
        cast = (m for each in self.lots if each.lot.kind not in precast for m in each.members)
        return list(dict.fromkeys(member.label for member in cast if member.pk in ids))

    @cached_property
    def assessments(self) -> list[Assessment]:
        """Unsaved: one for each grade that its lots will take cubes of, unless one exists."""
        wanted = {pair for each in self.lots for pair in self._grades(each)}
        ends = {"lowest_storey": self.storeys[0], "highest_storey": self.storeys[-1]}
        where: dict[str, Any] = {"building": self.plan.building, **ends}
        proposed = (
            Assessment(project=self.project, grade=grade, plant=plant, **where)
            for plant, grade in sorted(wanted)
        )
        return [each for each in proposed if not overlaps_another(each)]

    @cached_property
    def _members(self) -> dict[int, list[Scheduled]]:
        found = defaultdict(list)
        rows = Member.objects.filter(storey__in=self.storeys).order_by("pk")
        for storey, pk, mark, name, *rest in rows.values_list(
            "storey", "pk", "mark", "name", "type", "specification", "grade", "location"
        ):
            if self.plan.takes(mark or name):
                found[storey].append(Scheduled(pk, mark or name, *rest))
        if self.plan.marks and not found:
            raise Invalid.field("marks", _("No member of these storeys has such a mark."))
        return found

    @cached_property
    def _unit_works(self) -> str:
        return unit_works_of(self.plan.building)

    def _lots_of(self, kind: LotKind) -> Iterator[LotDraft]:
        links = LotMember.objects.filter(lot__kind=kind.code, member__storey__in=self.storeys)
        lotted = set(links.values_list("member", flat=True))
        earlier = Lot.objects.filter(
            kind=kind.code, plan__building=self.plan.building, plan__marks=self.plan.marks
        )
        planned = list(earlier.select_related("storey", "last_storey"))
        free: dict[Storey, list[Scheduled]] = {}
        for storey in self.storeys:
            own = [each for each in self._members[storey.pk] if takes_type(kind, each.type)]
            left = [each for each in own if each.pk not in lotted]
            if left or not (own or any(lot.stands_on(storey) for lot in planned)):
                free[storey] = left
        for storeys in chunks(free, self._span if kind.on_delivery else 1):
            members = [each for storey in storeys for each in free[storey]]
            lot = new_lot(
                self.project,
                kind=kind.code,
                storey=storeys[0],
                last_storey=storeys[-1] if len(storeys) > 1 else None,
                inspector=self._inspector,
                unit_works=self._unit_works,
                capacity=lot_size(each.type for each in members),
            )
            yield LotDraft(lot, members)

    def _readings_for(self, draft: LotDraft) -> int:
        kind, bases = draft.lot.checklist, self._headers.bases.of_lot(draft.lot)
        classes = [(each.type, each.specification, each.location) for each in draft.members]
        key = kind.code, tuple(map(id, bases)), tuple(classes)
        if key not in self._readings:
            members = [
                MemberFacts(str(number), member_type, specification, location=location)
                for number, (member_type, specification, location) in enumerate(classes)
            ]
            due = inheritance(kind, bases, members)
            self._readings[key] = readings_needed(kind, members, due.scope, due.figures)
        return self._readings[key]

    def _grades(self, draft: LotDraft) -> set[tuple[bool, str]]:
        """Joints are of the grades that the drawings give for the site, or else of the members'."""
        kind = draft.lot.checklist
        if not any(isinstance(item, Strength) for item in kind.items):
            return set()
        grades = {each.grade for each in draft.members if each.grade}
        if not kind.at_plant and (kind.precast or not grades):
            bases = self._headers.bases.of_lot(draft.lot)
            stated = {grade for basis in bases for grade in basis.site_grades}
            stated |= {b.figures["zone_grade"] for b in bases if "zone_grade" in b.figures}
            grades = stated or grades
        return {(kind.at_plant, grade) for grade in grades}


def _inspector(project: Project, chosen: User | None) -> User | None:
    inspectors = list(people_of(project, Role.INSPECTOR))
    if chosen and chosen not in inspectors:
        raise Invalid.field("inspector", _("This person is not an inspector of the project."))
    return chosen or (inspectors[0] if len(inspectors) == 1 else None)
