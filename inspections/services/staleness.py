"""Which lots a write puts in doubt. They are marked in its transaction, and judged after it."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from itertools import islice
from typing import TypeVar

from django.db.models import Case, F, Q, QuerySet, Value, When
from django.db.models.functions import Coalesce
from django.utils import timezone

from qa.queue import enqueue

from ..models.assessments import Assessment, assessments_of
from ..models.batches import Batch, SharedBatch, lots_served
from ..models.lots import GroupedLot, Lot
from ..models.members import LotMember
from ..models.specimens import SpecimenSet
from ..standards.core.facts import Curing, Method, Use
from ..standards.gb50204.member_concrete import CONCRETE_TYPES
from ..standards.registry import KINDS, PLANT_KINDS, PRECAST_KINDS, WHOLE_BUILDING_KINDS
from .facts.reach import lots_resting_on_lots

T = TypeVar("T")

LOTS_PER_TASK = 200
_IDS_A_QUERY = 5000
WHOLE_PROJECT_KINDS = [code for code, kind in KINDS.items() if kind.whole_project]


def chunks(values: Iterable[T], size: int) -> Iterator[list[T]]:
    remaining = iter(values)
    while chunk := list(islice(remaining, size)):
        yield chunk


def mark_stale(project_id: int, lot_ids: Collection[int], *, strength: bool) -> None:
    """With `strength` it errs on the wide side: unchanged facts get no new verdict."""
    ids = {*lot_ids, *_sharing_pours(project_id, lot_ids)}
    for some in chunks(sorted(ids), _IDS_A_QUERY):
        ids |= lots_resting_on_lots(some, grout=strength)
    if ids or strength:
        ids |= _testing_buildings(project_id, ids, wide=strength)
    if strength:
        ids |= _in_groups(project_id, ids) | _project_wide(project_id)
        ids.update(Assessment.objects.filter(project=project_id).values_list("pk", flat=True))
        tested = SpecimenSet.objects.filter(project=project_id, lot=None, results__isnull=False)
        ids |= lots_made_of(project_id, Batch.objects.filter(pk__in=tested.values("batch")))
    _mark(ids)


def mark_for_set(specimen_set: SpecimenSet) -> None:
    """For a set that is new or has a new result: only what judges it."""
    project_id, own = specimen_set.project_id, specimen_set.lot_id
    batch = Batch.objects.filter(pk=specimen_set.batch_id or 0)
    ids = lots_served(batch) | ({own} if own else set())
    ids |= _in_groups(project_id, ids)
    if specimen_set.curing == Curing.SAME_CONDITION:
        ids |= _project_wide(project_id)
    if not own:
        ids |= lots_made_of(project_id, batch)
    alike = {name: getattr(specimen_set, name) for name in ("grade", "curing", "design_age")}
    ids.update(
        each.pk
        for each in assessments_of(project_id).filter(**alike)
        if each.lot.is_stale  # it is to be judged anyway, and the last test is slow
        or each.method == Method.KNOWN_DEVIATION
        or each.sets().filter(pk=specimen_set.pk).exists()
    )
    _mark(ids)


def lots_made_of(project_id: int, batches: QuerySet[Batch]) -> set[int]:
    """The lots whose members are of these batches or, being precast and naming none, could be."""
    if not batches.exists():
        return set()
    links = LotMember.objects.filter(project=project_id)
    reached = Q(member__batch__in=batches)
    if batches.filter(Q(mix__use=Use.PLANT) | Q(mix__use="", lot__kind__in=PLANT_KINDS)).exists():
        reached |= Q(
            member__batch=None, member__type__in=CONCRETE_TYPES, lot__kind__in=PRECAST_KINDS
        )
    return set(links.filter(reached).values_list("lot", flat=True).distinct())


def lots_awaiting(assessment: Assessment) -> set[int]:
    own = set(assessment.lots().values_list("pk", flat=True))
    if assessment.curing == Curing.SAME_CONDITION:
        own |= _project_wide(assessment.project_id)
    return own


def mark_appended(lot_ids: Collection[int]) -> None:
    """For lots that have only gained entries, whose verdicts can be brought on from the last."""
    nothing_else = Q(stale_since=None) | Q(appended_up_to=F("revision"))
    _mark(lot_ids, appended_up_to=Case(When(nothing_else, F("revision") + 1)))


def _mark(lot_ids: Collection[int], **more: object) -> None:
    since = Coalesce("stale_since", Value(timezone.now()))
    for chunk in chunks(sorted(lot_ids), LOTS_PER_TASK):
        lots = Lot.with_unpublished.filter(pk__in=chunk)
        lots.update(revision=F("revision") + 1, stale_since=since, **more)
        enqueue("inspections.judge_lots", chunk)


def _sharing_pours(project_id: int, lot_ids: Collection[int]) -> set[int]:
    served = defaultdict(set)
    shares = SharedBatch.objects.filter(project=project_id)
    for batch, *lots in shares.values_list("batch", "lot", "batch__lot") if lot_ids else ():
        served[batch].update(lots)
    return {lot for lots in served.values() if not lots.isdisjoint(lot_ids) for lot in lots}


def _project_wide(project_id: int) -> set[int]:
    lots = Lot.objects.filter(project=project_id, kind__in=WHOLE_PROJECT_KINDS)
    return set(lots.values_list("pk", flat=True))


def _testing_buildings(project_id: int, lot_ids: Collection[int], *, wide: bool) -> set[int]:
    """Between them they must hold every member, so a change to one may matter to the others."""
    lots = Lot.objects.filter(project=project_id, kind__in=WHOLE_BUILDING_KINDS)
    found = set(lots.values_list("pk", flat=True))
    return found if wide or not found.isdisjoint(lot_ids) else set()


def _in_groups(project_id: int, lot_ids: Collection[int]) -> set[int]:
    links = list(
        GroupedLot.objects.filter(project=project_id).values_list("group", "lot", "group__method")
    )
    groups = {
        group
        for group, lot, method in links
        # σ0 may come from any set of the project.
        if lot in lot_ids or method == Method.KNOWN_DEVIATION
    }
    return {lot for group, lot, _method in links if group in groups}
