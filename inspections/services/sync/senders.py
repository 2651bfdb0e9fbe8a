"""Whose a record is, and who may send it."""

from functools import cached_property

from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext as _

from qa.accounts.models import User

from ...models.projects import Project, Role
from ..access import people_of
from ..refusals import Invalid, Unavailable
from ..writes import Write
from .badges import badge_of
from .records import (
    AnyRecord,
    FindingRecord,
    HoldRequestRecord,
    ParallelRecord,
    PhotoRecord,
    RepairRecord,
    ReplyRecord,
)

SENDERS = (Role.INSPECTOR, Role.SUPERVISOR)
# Made in their sender's name, so nobody sends them for another.
_PERSONAL = (ReplyRecord, HoldRequestRecord, FindingRecord, RepairRecord, ParallelRecord)


class Sender:
    def __init__(self, write: Write, user: User, project: Project) -> None:
        self.roles, self.user, self.project = write.roles, user, project
        self._accounts = {user.pk}  # those known to exist

    def author_of(self, record: AnyRecord) -> int:
        author = record.author or self.user.pk
        if not record.badge:
            if author != self.user.pk and author not in self._inspectors:
                raise Invalid.field("author", _("This person is not an inspector of the project."))
        elif not constant_time_compare(record.badge, badge_of(self.project.pk, author)):
            raise Invalid.field(
                "author", _("This was recorded for another project or installation.")
            )
        elif author not in self._accounts:
            if not User.objects.filter(pk=author).exists():  # a restore may have lost it
                raise Invalid.field("author", _("Its author's account is not on the server."))
            self._accounts.add(author)
        return author

    def require_may_send(self, record: AnyRecord, author: int) -> None:
        """What this person may not send waits on the tablet for someone who may."""
        if isinstance(record, _PERSONAL) and author != self.user.pk:
            if not (maker := people_of(self.project, *SENDERS).filter(pk=author).first()):
                raise Invalid.field("author", _("Its author has left the project."))
            raise Unavailable(_("Some records wait for %s, who made them, to log in.") % maker.name)
        if Role.INSPECTOR not in self.roles and not _suits_a_supervisor(record):
            problem = _("%s is not an inspector of the project. Entries wait until one logs in.")
            raise Unavailable(problem % self.user.name)

    @cached_property
    def _inspectors(self) -> set[int]:
        return set(people_of(self.project, Role.INSPECTOR).values_list("pk", flat=True))


def _suits_a_supervisor(record: AnyRecord) -> bool:
    if isinstance(record, PhotoRecord):
        return record.finding is not None
    return isinstance(record, FindingRecord | ParallelRecord)
