"""What nonconformances and findings share: who answers for one by when, and who is told."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from typing import Any, TypeVar

import django_filters as filters
from django.core.files import File
from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, gettext_noop

from qa.accounts.models import User

from ..filters import IdFilter, YesNoFilter
from ..models.faults import Fault
from ..models.files import StoredFile
from ..models.findings import Finding
from ..models.lots import Lot
from ..models.nonconformances import Nonconformance
from ..models.projects import Membership, Project, Role
from ..standards.core.sampling import listed
from ..standards.core.text import Text
from . import numbering
from .access import people_of
from .foresight.notices import Kind, mark_dealt_with, notify
from .refusals import Conflict, Invalid, require_reason
from .storage import keep_file
from .writes import writing

F = TypeVar("F", bound=Fault)
Files = Sequence["File[Any] | StoredFile"]

TIME_TO_REPLY = timedelta(days=7)  # until someone sets another date; no standard gives one
OWNER_ROLES = (Role.INSPECTOR, Role.ADMIN)
ASSIGNERS = (Role.SUPERVISOR, Role.ADMIN)
MOST_FILES = 20

_ASSIGNED: dict[type[Fault], str] = {
    Nonconformance: gettext_noop("Changed a nonconformance's owner or due date"),
    Finding: gettext_noop("Changed a finding's owner or due date"),
}
_YOURS: dict[type[Fault], Text] = {
    Nonconformance: Text(
        "A nonconformance needs your reply: {codes}", "有不合格项需要您回复：{codes}"
    ),
    Finding: Text("A finding needs your reply: {codes}", "有问题单需要您回复：{codes}"),
}
_DUE = Text("{lots}. Due on {day}.", "{lots}。期限：{day}。")
_REPLIED = Text("The reply to {code} waits for your signature", "{code} 的回复等待您签认")
TURNED_DOWN = Text("The reply to {code} was turned down", "{code} 的回复未获同意")
CLOSED = Text("{code} was closed", "{code} 已关闭")


class FaultFilter(filters.FilterSet):
    overdue = YesNoFilter(method="filter_overdue", label=gettext_lazy("overdue"))
    lot = IdFilter()
    owner = IdFilter()

    def filter_overdue(self, records: QuerySet[F], name: str, overdue: bool) -> QuerySet[F]:
        if (some := records.first()) is None:
            return records
        late = Q(closure=None, due_on__lt=some.project.today())
        return records.filter(late if overdue else ~late)


def next_number(model: type[Fault], project: Project) -> int:
    return numbering.next_number(model._base_manager.filter(project=project), project.created_at)


def possible_owners(project: Project) -> list[int]:
    """Inspectors first, and those who may still log in. A project always has an admin."""
    held = Membership.objects.filter(project=project, role__in=OWNER_ROLES)
    rows = list(held.order_by("-role", "pk").values_list("user", "user__is_active"))
    return [user for user, active in rows if active] or [user for user, _active in rows]


def usual_assignment(lot: Lot, owners: Sequence[int] = ()) -> dict[str, Any]:
    """The lot's inspector, and a week. `owners` saves the query of `possible_owners`."""
    owners = owners or possible_owners(lot.project)
    owner = lot.inspector_id if lot.inspector_id in owners else owners[0]
    return {"owner_id": owner, "due_on": lot.project.today() + TIME_TO_REPLY}


def assignment(
    lot: Lot, owner: User | None, due_on: date | None, *, may_have_passed: bool = False
) -> dict[str, Any]:
    """The owner and the date that were asked for, checked, or else the usual ones."""
    if owner and owner not in people_of(lot.project, *OWNER_ROLES):
        raise Invalid.field("owner", _("The owner is an inspector or admin of the project."))
    if due_on and not may_have_passed and due_on < lot.project.today():
        raise Invalid.field("due_on", _("This date has passed."))
    usual = usual_assignment(lot)
    return {
        "owner_id": owner.pk if owner else usual["owner_id"],
        "due_on": due_on or usual["due_on"],
    }


def assign(actor: User, fault: F, *, owner: User, due_on: date, reason: str) -> F:
    with writing(actor, fault.project, *ASSIGNERS) as write:
        require_open(fault)
        assignment(fault.lot, owner, due_on, may_have_passed=due_on == fault.due_on)
        values = {"owner": owner, "due_on": due_on}
        if write.change(fault, values, _ASSIGNED[type(fault)], require_reason(reason)):
            tell_owners([fault])
    return fault


def require_open(fault: Fault) -> None:
    fault.refresh_from_db()
    if fault.is_closed:
        raise Conflict(_("%s is closed.") % fault.code)


def require_reply(fault: Fault) -> None:
    require_open(fault)
    if fault.state != "replied":
        raise Conflict(_("No reply waits to be checked."))


def keep_files(files: Files) -> list[StoredFile]:
    if len(files) > MOST_FILES:
        raise Invalid.field("files", _("Attach at most %d files at a time.") % MOST_FILES)
    return [file if isinstance(file, StoredFile) else keep_file(file) for file in files]


def tell_owners(faults: Sequence[Fault]) -> None:
    """One notice to each owner. The faults are of one kind and one project."""
    by_owner = defaultdict(list)
    for each in faults:
        by_owner[each.owner_id].append(each)
    for owner, own in by_owner.items():
        first, lots = own[0], list(dict.fromkeys(each.lot.name for each in own))
        body = _DUE.format(lots=listed(lots), day=first.due_on)
        url = reverse(f"{first.route_name}s", args=[first.project_id])
        if len(own) == 1:
            body, url = Text.join([first.title, body], "\n", "\n"), first.get_absolute_url()
        title = _YOURS[type(first)].format(codes=listed([each.code for each in own]))
        key = f"{first.route_name} {first.pk} {owner} {first.due_on}"
        notify(first.lot.project, Kind.FAILURE, key, title, body, url, people=[owner])


def tell_of_reply(fault: Fault, reply_id: int, said: str, **whom: Any) -> None:
    _tell(fault, Kind.TO_SIGN, f"reply {reply_id}", _REPLIED, said, **whom)


def tell_of_decision(
    fault: Fault, key: object, title: Text, said: str, replier: int | None = None
) -> None:
    """To its owner, and to whoever replied. A reply that was turned down calls for another."""
    kind = Kind.NEWS if fault.is_closed else Kind.FAILURE
    _tell(fault, kind, f"decided {key}", title, said, people=[fault.owner_id, replier])


def _tell(
    fault: Fault,
    kind: str,
    key: str,
    title: Text,
    said: str,
    *,
    roles: Sequence[Role] = (),
    people: Iterable[int | None] = (),
) -> None:
    """Earlier calls to act on it are read."""
    url, key = fault.get_absolute_url(), f"{fault.code} {key}"
    mark_dealt_with(fault.project_id, url)
    title = title.format(code=fault.code)
    notify(fault.project, kind, key, title, Text.same(said), url, roles=roles, people=people)
