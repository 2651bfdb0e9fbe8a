"""What a person found wrong on site (监理通知单), and the supervisor's parallel measurements."""

from decimal import Decimal

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from ..standards.core.text import Text
from .base import Immutable
from .entries import Entry
from .faults import Fault, FaultFile
from .lots import Lot
from .signing import Signature

SHARE = [MinValueValidator(Decimal(0)), MaxValueValidator(Decimal(1))]


class Finding(Fault):
    """Unlike a nonconformance it needs no failed check. While it is open, its lot is not signed."""

    class State(models.TextChoices):
        OPEN = "open", _("Waits for a reply")
        REPLIED = "replied", _("Waits to be checked")
        CLOSED = "closed", _("Closed")

    prefix, route_name = "F", "finding"

    lot = models.ForeignKey(Lot, models.PROTECT, verbose_name=_("lot"), related_name="findings")
    member = models.CharField(_("member"), max_length=60, blank=True)
    description = models.TextField(_("what is wrong"), max_length=1000)
    # A supervisor's is a formal notice, which only a supervisor closes.
    by_supervisor = models.BooleanField(default=False)
    # Where it is on the storey's drawing: shares of the width and height, from the top left.
    pin_x = models.DecimalField(
        max_digits=5, decimal_places=4, null=True, blank=True, validators=SHARE
    )
    pin_y = models.DecimalField(
        max_digits=5, decimal_places=4, null=True, blank=True, validators=SHARE
    )
    taken_at = models.DateTimeField(null=True, blank=True)  # by a tablet's clock

    state = models.CharField(_("state"), max_length=20, choices=State, default=State.OPEN)
    closure = models.OneToOneField(
        Signature, models.PROTECT, null=True, blank=True, related_name="finding"
    )

    class Meta:
        verbose_name = _("finding")
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="finding_number")]
        indexes = [models.Index(fields=["project", "state", "id"])]

    def __str__(self) -> str:
        return f"{self.code} {self.description[:60]}"

    @property
    def title(self) -> Text:
        return Text.same(self.description)


class FindingReply(Immutable):
    """What was done about a finding or, with `turns_down`, why that would not do."""

    finding = models.ForeignKey(Finding, models.PROTECT, related_name="replies")
    description = models.TextField(_("what was done"), max_length=1000)
    turns_down = models.BooleanField(default=False)

    class Meta:
        verbose_name = _("reply to a finding")

    def __str__(self) -> str:
        return self.description[:60]


class FindingFile(FaultFile):
    """A photo of the fault or, with `reply`, of the repair."""

    route_name = "finding-file"

    finding = models.ForeignKey(Finding, models.PROTECT, related_name="files")
    reply = models.ForeignKey(
        FindingReply, models.PROTECT, null=True, blank=True, related_name="files"
    )

    class Meta:
        verbose_name = _("file of a finding")


class ParallelMeasurement(Immutable):
    """The supervisor's own reading (平行检验) of a point that the contractor measured."""

    lot = models.ForeignKey(Lot, models.PROTECT, related_name="parallel_measurements")
    entry = models.ForeignKey(Entry, models.PROTECT, related_name="+")
    deviation = models.DecimalField(_("deviation (mm)"), max_digits=7, decimal_places=2)
    note = models.TextField(_("note"), max_length=1000, blank=True)

    class Meta:
        verbose_name = _("parallel measurement")

    def __str__(self) -> str:
        return f"{self.entry} {self.entry.member}".strip()
