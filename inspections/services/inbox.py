"""What waits for one person in one project, most urgent first. Reads only.

Nothing is stored: an item is there while its record is in that state. The number of queries does
not grow with the number of items.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any, NamedTuple

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from qa.accounts.models import User

from ..foresight.due import Urgency
from ..language import translate
from ..models.faults import Fault
from ..models.findings import Finding
from ..models.foresight import Alert, Receipt
from ..models.holds import HoldRequest, unanswered_requests
from ..models.lots import IS_ASSESSMENT, Lot
from ..models.nonconformances import Nonconformance
from ..models.projects import Project, Role
from ..models.signing import SIGNED_STATES
from ..models.sub_divisions import PARTIES
from ..models.uploads import Upload
from ..standards.core.checks import Outcome
from ..standards.core.sampling import listed
from ..standards.registry import HOLD_POINTS, KINDS
from .confirmations import UNVERIFIED, confirmations_of, terms_of_item
from .editions import open_objections
from .faults import OWNER_ROLES
from .foresight.notices import Kind, receipts_of
from .foresight.sets_due import SetDue, sets_due
from .holds import ready_holds
from .instruments import INSTRUMENT_KEEPERS, CalibrationState, calibration_states
from .planning.lot_plans import unsigned_plans
from .signing.sub_divisions import SubDivision
from .signing.sub_items import SubItemSummary, sub_items_of


class Item(NamedTuple):
    title: str
    url: str
    detail: str = ""
    due_on: date | None = None
    fails: bool = False


@dataclass(frozen=True)
class Tray:
    """Things of one kind. `item` describes one of the `rows`, with no further query."""

    key: str
    title: str
    rows: QuerySet[Any] | Sequence[Any]
    item: Callable[[Any], Item]
    urgent: bool = False

    def count(self) -> int:
        return self.rows.count() if isinstance(self.rows, QuerySet) else len(self.rows)

    def first(self, most: int) -> list[Item]:
        return [self.item(row) for row in self.rows[:most]]


class Inbox:
    def __init__(self, user: User, project: Project, roles: Collection[str]) -> None:
        self.user, self.project, self.roles = user, project, frozenset(roles)
        self.supervises, self.inspects = Role.SUPERVISOR in roles, Role.INSPECTOR in roles
        self.lots = Lot.objects.filter(project=project).order_by("pk")
        self.own_lots = self.lots.filter(Q(inspector=user) | Q(inspector=None))

    def trays(self) -> list[Tray]:
        """First what may be unsafe, then what stops the work, then what holds up the papers."""
        return [
            *self._doubts(),
            *self._holds(),
            *self._faults(),
            *self._signatures(),
            *self._results(),
            *self._warnings(),
            *self._papers(),
        ]

    def _url(self, route: str, *args: object) -> str:
        return reverse(route, args=[self.project.pk, *args])

    def _lot(self, route: str) -> Callable[[Lot], Item]:
        def item(lot: Lot) -> Item:
            fails = lot.outcome == Outcome.FAIL
            url = self._url(route, lot.pk)
            return Item(lot.name, url, lot.kind_beside_name, fails=fails)

        return item

    def _alerts(self, kind: Alert.Kind) -> QuerySet[Alert]:
        return Alert.objects.filter(project=self.project, kind=kind).order_by("pk")

    def _doubts(self) -> Iterator[Tray]:
        if self.supervises or self.inspects:
            releases = self._alerts(Alert.Kind.UNSUPPORTED_HOLD).filter(lot__hidden=False)
            title = _("Releases that the evidence no longer supports")
            yield Tray("releases", title, releases.select_related("lot"), _hold, urgent=True)
        if self.supervises:
            # As it happens, "fail" sorts before "incomplete" and "pass".
            marked = self.lots.filter(needs_review=True).order_by("outcome", "pk")
            title = _("Signed lots to review")
            yield Tray("reviews", title, marked, self._lot("lot-accept"), urgent=True)
            objected = open_objections(self.project).defer("checks_json")
            title, url = _("Signed lots that newer rules would not accept"), self._url("objections")
            yield Tray("objections", title, objected, lambda e: Item(e.lot.name, url), urgent=True)

    def _holds(self) -> Iterator[Tray]:
        if not self.supervises:
            return
        asked = unanswered_requests().filter(project=self.project, lot__hidden=False)
        repeats = asked.filter(lot=OuterRef("lot"), point=OuterRef("point"), pk__lt=OuterRef("pk"))
        once = asked.exclude(Exists(repeats)).select_related("lot").order_by("pk")
        yield Tray("requests", _("Releases that the site asks for"), once, self._hold_request)
        requested = Exists(asked.filter(lot=OuterRef("lot"), point=OuterRef("key")))
        ready = ready_holds(self.project).exclude(requested)
        yield Tray("holds", _("Hold points ready to release"), ready, _hold)

    def _hold_request(self, request: HoldRequest) -> Item:
        url = self._url("hold", request.lot_id, request.point)
        return Item(request.lot.name, url, translate(HOLD_POINTS[request.point].question))

    def _faults(self) -> Iterator[Tray]:
        nonconformances, findings = (
            model.objects.filter(project=self.project, lot__hidden=False)
            .select_related("lot")
            .order_by("due_on", "pk")
            for model in (Nonconformance, Finding)
        )
        mine = Q(pk__in=[])
        if self.roles.intersection(OWNER_ROLES):
            mine |= Q(state="open", owner=self.user)
        if self.supervises or Role.ADMIN in self.roles:
            mine |= Q(state="open", due_on__lt=self.project.today())
        title = _("Nonconformances that lack a reply")
        yield Tray("nonconformances", title, nonconformances.filter(mine), _fault)
        yield Tray("findings", _("Findings that lack a reply"), findings.filter(mine), _fault)
        if self.supervises:
            replied = nonconformances.filter(state="replied")
            yield Tray("replies", _("Replies to nonconformances"), replied, _fault)
        if self.supervises or self.inspects:
            raised = (
                Q(by_supervisor=self.supervises) if self.supervises else Q(created_by=self.user)
            )
            repaired = findings.filter(raised, state="replied")
            yield Tray("repairs", _("Replies to findings"), repaired, _fault)

    def _signatures(self) -> Iterator[Tray]:
        if self.inspects:
            returned = self.own_lots.filter(state=Lot.State.RETURNED)
            yield Tray("returned", _("Lots that were returned"), returned, self._lot("lot"))
            ready = self.own_lots.filter(~IS_ASSESSMENT, state=Lot.State.OPEN, outcome=Outcome.PASS)
            yield Tray("to-submit", _("Lots that pass, to submit"), ready, self._lot("lot-submit"))
        if self.supervises:
            yield from self._acceptances()
        if not self.roles.isdisjoint(PARTIES):
            yield Tray(
                "sub-divisions", _("Sub-divisions to sign"), self._turns(), self._sub_division
            )

    @cached_property
    def _sub_items(self) -> list[SubItemSummary]:
        return sub_items_of(self.project)

    def _acceptances(self) -> Iterator[Tray]:
        submitted, opening = self.lots.filter(state=Lot.State.SUBMITTED), self._lot("lot-accept")
        yield Tray("lots", _("Lots to accept"), submitted.exclude(IS_ASSESSMENT), opening)
        yield self._unconfirmed_limits(submitted)
        assessments = submitted.filter(IS_ASSESSMENT)
        yield Tray("assessments", _("Assessments to accept"), assessments, opening)
        asked = receipts_of(self.user).filter(
            read_at=None,
            notice__kind=Kind.TO_SIGN,
            notice__url__startswith=self._url("assessments"),
        )
        yield Tray("rules", _("Assessment rules to sign"), asked.order_by("pk"), _request)
        plans = unsigned_plans(self.project).select_related(
            "building", "lowest_storey", "highest_storey"
        )
        yield Tray(
            "plans", _("Lot plans to sign"), plans, lambda e: Item(str(e), e.get_absolute_url())
        )
        whole = [each for each in self._sub_items if each.is_ready]
        yield Tray("sub-items", _("Sub-items to accept"), whole, self._sub_item)

    def _unconfirmed_limits(self, submitted: QuerySet[Lot]) -> Tray:
        """One item for them all, and only while a lot of a kind that has them waits."""
        kinds = [
            KINDS[code] for code in submitted.order_by().values_list("kind", flat=True).distinct()
        ]
        confirmed = confirmations_of(self.project.pk)
        titles = [
            translate(item.title)
            for code, item in UNVERIFIED.items()
            if any(kind.planned and code in kind.places for kind in kinds)
            if terms_of_item(code) not in confirmed
        ]
        title = _("Confirm them against your copy of the standard")
        item = Item(title, self._url("unverified-limits"), translate(listed(titles)))
        return Tray("limits", _("Unverified limits"), [item] if titles else [], lambda each: each)

    def _turns(self) -> list[SubDivision]:
        """Only a sub-division whose sub-items are all accepted is looked into."""
        named = [each for each in self._sub_items if each.division]
        unfinished = {(each.unit_works, each.division) for each in named if not each.acceptance}
        headers = dict.fromkeys((each.unit_works, each.division) for each in named)
        whole = (SubDivision(self.project, *each) for each in headers if each not in unfinished)
        return [
            each
            for each in whole
            if each.next_party in self.roles
            if all(signed.created_by_id != self.user.pk for signed in each.signatures)
        ]

    def _sub_division(self, each: SubDivision) -> Item:
        return Item(each.name, self._url("sub-division", each.lots[0].pk), each.unit_works)

    def _sub_item(self, each: SubItemSummary) -> Item:
        url = self._url("sub-item", each.first_lot)
        return Item(each.name, url, f"{each.unit_works} {each.division}")

    def _results(self) -> Iterator[Tray]:
        tests = Role.LAB in self.roles
        if tests or self.supervises or self.inspects:
            due = sets_due(self.project)
            late = [each for each in due if each.due.urgency is Urgency.OVERDUE]
            yield Tray("overdue", _("Overdue results"), late, self._set)
            today = [each for each in due if tests and each.due.urgency is Urgency.TODAY]
            yield Tray("today", _("Sets to test today"), today, self._set)
        own = Upload.objects.filter(project=self.project, created_by=self.user)
        unfinished = own.filter(state__in=Upload.WAITING).select_related("file").order_by("pk")
        yield Tray(
            "uploads",
            _("Your uploads that are not stored"),
            unfinished.defer("preview_json"),
            _upload,
        )

    def _set(self, each: SetDue) -> Item:
        detail = f"{each.grade} {translate(each.curing.label)} {each.location}"
        return Item(each.number, self._url("set", each.id), detail, each.due.day)

    def _warnings(self) -> Iterator[Tray]:
        if self.supervises:
            questions = self._alerts(Alert.Kind.QUESTION).filter(lot=None)
            yield Tray("questions", _("Questions"), questions, _warning)
        if self.supervises or self.inspects:
            drifts = self._alerts(Alert.Kind.DRIFT).filter(lot=None)
            yield Tray("drifts", _("Drifting"), drifts, _warning)

    def _papers(self) -> Iterator[Tray]:
        if not self.roles.isdisjoint(INSTRUMENT_KEEPERS):
            due = [each for each in calibration_states(self.project) if each.is_due]
            yield Tray("instruments", _("Instruments to calibrate"), due, _instrument)
        if Role.CLERK in self.roles:
            # Once a lot is signed, a change to its header marks it for review.
            unsigned = self.lots.exclude(IS_ASSESSMENT).exclude(state__in=SIGNED_STATES)
            lacking = unsigned.filter(Q(number="") | Q(sub_item=""))
            title = _("Lots with no record number or sub-item")
            yield Tray("headers", title, lacking, self._lot("lot-edit"))


def _hold(alert: Alert) -> Item:
    return Item(str(alert.lot), alert.get_absolute_url(), translate(alert.text))


def _fault(fault: Fault) -> Item:
    due_on = fault.due_on if fault.state == "open" else None
    return Item(str(fault), fault.get_absolute_url(), fault.lot.name, due_on)


def _instrument(state: CalibrationState) -> Item:
    detail = "" if state.valid_until else _("It has no valid calibration.")
    return Item(
        str(state.instrument), state.instrument.get_absolute_url(), detail, state.valid_until
    )


def _request(receipt: Receipt) -> Item:
    return Item(translate(receipt.notice.title), receipt.get_absolute_url())


def _upload(upload: Upload) -> Item:
    return Item(str(upload), upload.get_absolute_url(), upload.get_state_display())


def _warning(alert: Alert) -> Item:
    return Item(translate(alert.text), alert.get_absolute_url())
