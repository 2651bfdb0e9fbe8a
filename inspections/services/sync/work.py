"""Today's work: the lots that are under way, and what each asks of the site."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from datetime import date
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery
from django.utils import timezone

from qa.accounts.models import User

from ...language import in_both
from ...models.audit import AuditEntry
from ...models.entries import Entry
from ...models.findings import Finding
from ...models.holds import unanswered_requests
from ...models.lots import Lot
from ...models.members import LotMember
from ...models.nonconformances import Nonconformance
from ...models.projects import Membership, Role, Storey, holders_of
from ...standards.core.checks import Outcome
from ...standards.core.facts import Curing
from ...standards.core.text import Text
from ...standards.registry import KINDS
from .badges import badge_of
from .records import FORMAT

MOST_LOTS = 60  # in full: of one's own, and of other people's; a search by name reaches the rest
MOST_IN_BRIEF = 2000
UNSIGNED = (Lot.State.OPEN, Lot.State.RETURNED)


def inspectable_lots() -> QuerySet[Lot]:
    kinds = [
        code
        for code, kind in KINDS.items()
        if kind.planned and kind.assesses is not Curing.STANDARD
    ]
    lots = Lot.objects.filter(kind__in=kinds).select_related("verdict", "storey__building")
    return lots.defer("verdict__facts_json")


def todays_work(user: User, name: str = "") -> dict[str, Any]:
    """An inspector's newest lots, each with all that it lacks."""
    work = _person(user, [Role.INSPECTOR])
    lots = _lots_in(work)
    lots = lots.filter(name__icontains=name) if name else lots.filter(state__in=UNSIGNED)
    mine, others = lots.filter(inspector=user), lots.exclude(inspector=user)
    return work | {"lots": [lot_summary(lot) for lot in (*mine[:MOST_LOTS], *others[:MOST_LOTS])]}


def work_in_brief(user: User, name: str = "") -> dict[str, Any]:
    """Every lot that asks something of an inspector or a supervisor. No verdict is read."""
    work = _person(user, [Role.INSPECTOR, Role.SUPERVISOR])
    projects = [each["id"] for each in work["projects"]]
    requests = unanswered_requests().filter(project__in=projects)
    requested = set(requests.values_list("lot", flat=True))
    due, replies = _unclosed(projects)
    under_way = (
        Q(state__in=[*UNSIGNED, Lot.State.SUBMITTED])
        | Q(needs_review=True)
        | Q(pk__in={*requested, *due, *replies})
    )
    found = _lots_in(work).filter(Q(name__icontains=name) if name else under_way)
    lots = list(found.select_related(None).defer(None)[:MOST_IN_BRIEF])
    ids = [lot.pk for lot in lots]
    stamps, storeys = stamps_of(lots), storeys_of(lots)
    # A planned lot inherits entries from its building before anyone has been there.
    has_entries = Exists(Entry.objects.filter(lot=OuterRef("pk")).exclude(inherited=True))
    begun = set(Lot.objects.filter(has_entries, pk__in=ids).values_list("pk", flat=True))
    states = {state: in_both(state.label) for state in Lot.State}
    return work | {
        "storeys": describe_storeys({each for own in storeys.values() for each in own}),
        "lots": [
            _heading(lot, states[Lot.State(lot.state)])
            | {
                "stamp": stamps[lot.pk],
                "storeys": sorted(storeys[lot.pk]),
                "begun": lot.pk in begun,
                "reply_due": due.get(lot.pk),
                "replies": replies[lot.pk],
                "release_requested": lot.pk in requested,
            }
            for lot in lots
        ],
        "left_out": found.count() - len(lots),
    }


def _unclosed(projects: Sequence[int]) -> tuple[dict[int, date], Counter[int]]:
    """By lot: when the next reply to a nonconformance or finding is due, and how many are in."""
    due: dict[int, date] = {}
    replies: Counter[int] = Counter()
    for raised in (Nonconformance.objects.all(), Finding.objects.all()):
        own = raised.filter(project__in=projects, state__in=["open", "replied"])
        for lot_id, state, day in own.values_list("lot", "state", "due_on"):
            if state == "replied":
                replies[lot_id] += 1
            else:
                due[lot_id] = min(day, due.get(lot_id, day))
    return due, replies


def _person(user: User, roles: Sequence[Role]) -> dict[str, Any]:
    projects: dict[int, dict[str, Any]] = {}
    memberships = Membership.objects.filter(user=user, role__in=holders_of(roles)).select_related(
        "project"
    )
    for each in memberships.order_by("project", "role"):
        project = {
            "id": each.project_id,
            "name": each.project.name,
            "badge": badge_of(each.project_id, user.pk),
            "roles": [],
        }
        held = [role for role in roles if each.role in holders_of([role])]
        projects.setdefault(each.project_id, project)["roles"] += held
    return {
        "format": FORMAT,
        "now": timezone.now(),
        "user": {"id": user.pk, "name": user.name},
        "projects": list(projects.values()),
    }


def _lots_in(work: dict[str, Any]) -> QuerySet[Lot]:
    projects = [each["id"] for each in work["projects"]]
    return inspectable_lots().filter(project__in=projects).order_by("-pk")


def storeys_of(lots: Sequence[Lot]) -> dict[int, set[int]]:
    """Its own and its members': one delivery may be for several storeys."""
    storeys = defaultdict(set, {lot.pk: {lot.storey_id} for lot in lots if lot.storey_id})
    spanning = [lot.pk for lot in lots if not lot.checklist.spans_lots]
    placed = LotMember.objects.filter(lot__in=spanning, member__storey__isnull=False)
    for lot_id, storey_id in placed.values_list("lot", "member__storey").distinct():
        storeys[lot_id].add(storey_id)
    return storeys


def describe_storeys(ids: Collection[int]) -> list[dict[str, Any]]:
    return [
        {"id": s.pk, "project": s.project_id, "building": s.building.name, "name": s.name}
        for s in Storey.objects.filter(pk__in=ids)
    ]


def stamps_of(lots: Sequence[Lot]) -> dict[int, str]:
    """By lot: a text that changes whenever its pack does, so that no pack is fetched in vain."""
    newest = AuditEntry.objects.filter(lot=OuterRef("pk")).order_by("-pk").values("pk")[:1]
    rows = Lot.objects.filter(pk__in=[lot.pk for lot in lots]).annotate(logged=Subquery(newest))
    logged = dict(rows.values_list("pk", "logged"))
    return {
        lot.pk: f"{lot.revision} {lot.is_stale} {lot.verdict_id} {lot.state} {logged.get(lot.pk)}"
        for lot in lots
    }


def _heading(lot: Lot, state: Text) -> dict[str, Any]:
    return {
        "id": lot.pk,
        "project": lot.project_id,
        "name": lot.name,
        "kind": lot.checklist.title,
        "inspector": lot.inspector_id,
        "state": state,
        "stage": lot.state,
        "signed": lot.state not in UNSIGNED,
        "needs_review": lot.needs_review,
        "outcome": lot.outcome,
    }


def lot_summary(lot: Lot) -> dict[str, Any]:
    checks = lot.verdict.judgement.checks if lot.verdict else []
    return _heading(lot, in_both(Lot.State(lot.state).label)) | {
        "place": lot.location or str(lot.storey or ""),
        "delivery": lot.kind == "precast-delivery",  # its batches are no pours
        "revision": lot.revision,
        "stale": lot.is_stale,
        "url": lot.get_absolute_url(),
        "failures": [check.title for check in checks if check.outcome is Outcome.FAIL],
        "lacks": [
            {"item": check.item, "title": check.title, "why": Text.join(check.missing, " ", "")}
            for check in checks
            if check.outcome is Outcome.INCOMPLETE
        ],
    }
