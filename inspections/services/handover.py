"""The unfinished work of someone who loses a role or whose account is closed, and passing it on."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from qa.accounts.models import User

from ..models.faults import Fault
from ..models.findings import Finding
from ..models.lots import Lot
from ..models.nonconformances import Nonconformance
from ..models.projects import Membership, Project, Role
from ..standards.core.text import Text
from .access import people_of, projects_of
from .faults import OWNER_ROLES
from .foresight.notices import Kind, notify
from .refusals import Invalid
from .writes import writing

_YOURS = Text("You take over the work of {name}", "{name} 的工作已移交给您")


@dataclass
class Handover:
    """What a person could no longer do in one project, with only the roles that are `kept`."""

    project: Project
    user: User
    kept: Collection[str] = ()

    @cached_property
    def lots(self) -> list[Lot]:
        own = Lot.objects.filter(project=self.project, inspector=self.user).order_by("pk")
        return [] if Role.INSPECTOR in self.kept else list(own.exclude(state=Lot.State.ACCEPTED))

    @cached_property
    def faults(self) -> list[Fault]:
        if any(role in self.kept for role in OWNER_ROLES):
            return []
        own = {"project": self.project, "owner": self.user, "closure": None}
        return [
            *Nonconformance.objects.filter(**own).order_by("pk"),
            *Finding.objects.filter(**own).order_by("pk"),
        ]

    @property
    def has_work(self) -> bool:
        return bool(self.lots or self.faults)

    @cached_property
    def successors(self) -> list[User]:
        """The other inspectors or, with none left, the admins."""
        for roles in ([Role.INSPECTOR], OWNER_ROLES):
            if people := list(people_of(self.project, *roles).exclude(pk=self.user.pk)):
                return people
        return []


def handover_of_role(membership: Membership) -> Handover:
    others = membership.project.memberships.filter(user=membership.user).exclude(pk=membership.pk)
    return Handover(membership.project, membership.user, set(others.values_list("role", flat=True)))


def handovers_of_account(user: User) -> list[Handover]:
    """One for each project in which the person has unfinished work."""
    every = (Handover(project, user) for project in projects_of(user).order_by("pk"))
    return [each for each in every if each.has_work]


def hand_over(actor: User, handover: Handover, successor: User | None) -> None:
    """The caller has checked the actor's right. Work is never left with someone who has gone.

    With no successor named, lots become every inspector's, and faults go to the first who may.
    """
    project, name = handover.project, handover.user.name
    with writing(actor, project) as write:
        if successor and successor not in handover.successors:
            raise Invalid.field("successor", _("This person cannot take the work over."))
        inspector = (
            people_of(project, Role.INSPECTOR).filter(pk=successor.pk if successor else 0).first()
        )
        owner = successor or next(iter(handover.successors), None)
        for lot in handover.lots:
            write.change(lot, {"inspector": inspector}, gettext_noop("Handed work over"))
        for fault in handover.faults if owner else ():
            write.change(fault, {"owner": owner}, gettext_noop("Handed work over"))
        if handover.has_work:
            key, url = f"handover {name} {timezone.now()}", reverse("inbox", args=[project.pk])
            notify(project, Kind.NEWS, key, _YOURS.format(name=name), url=url, people=[owner])
