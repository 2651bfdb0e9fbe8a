"""What nonconformances and findings share: a number, an owner, a date to reply by, and files."""

from typing import TYPE_CHECKING, ClassVar

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from ..standards.core.text import Text
from .base import Immutable, Record
from .files import StoredFile

if TYPE_CHECKING:
    from .lots import Lot


class Fault(Record):
    """Something wrong in a lot. Its `state` goes from open to replied, and a seal closes it."""

    prefix: ClassVar[str]  # of its code
    route_name: ClassVar[str]  # of its page, and the start of its other pages'

    number = models.PositiveIntegerField(_("number"))
    owner = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, verbose_name=_("owner"), related_name="+"
    )
    due_on = models.DateField(_("due on"))

    if TYPE_CHECKING:  # each kind declares these in its own words
        lot: models.ForeignKey[Lot, Lot]
        state: models.CharField[str, str]

    class Meta:
        abstract = True

    def get_absolute_url(self) -> str:
        return reverse(self.route_name, args=[self.project_id, self.pk])

    @property
    def code(self) -> str:
        return f"{self.prefix}-{self.number:03}"

    @property
    def title(self) -> Text:
        raise NotImplementedError

    @property
    def is_closed(self) -> bool:
        return self.state == "closed"

    @property
    def is_overdue(self) -> bool:
        return not self.is_closed and self.due_on < self.project.today()


class FaultFile(Immutable):
    route_name: ClassVar[str]

    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.file.name

    def get_absolute_url(self) -> str:
        return reverse(self.route_name, args=[self.project_id, self.pk])
