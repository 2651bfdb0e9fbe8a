"""What was measured, counted or observed, and the design's figures that it is judged against."""

from typing import TypeVar

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from ..language import translate
from ..standards.core.items import Item
from ..standards.registry import ITEMS
from .base import FromCell, Immutable
from .batches import Batch
from .instruments import Instrument
from .lots import Lot

E = TypeVar("E", bound="Entry")


class OfItem(models.Model):
    item = models.CharField(_("item"), max_length=80)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return translate(self.definition.title) if self.item in ITEMS else self.item

    @property
    def definition(self) -> Item:
        return ITEMS[self.item]


class Entry(Immutable, FromCell, OfItem):
    """One record for an item of a lot's checklist. The item declares what `values` holds."""

    lot = models.ForeignKey(
        Lot, models.PROTECT, verbose_name=_("lot"), null=True, blank=True, related_name="entries"
    )
    member = models.CharField(_("member"), max_length=60, blank=True)
    batch = models.ForeignKey(
        Batch, models.PROTECT, verbose_name=_("batch"), null=True, blank=True, related_name="+"
    )
    values = models.JSONField(_("values"), default=dict, blank=True)
    instrument = models.ForeignKey(
        Instrument,
        models.PROTECT,
        verbose_name=_("instrument"),
        null=True,
        blank=True,
        related_name="+",
    )
    not_applicable = models.BooleanField(_("not applicable"), default=False)
    note = models.TextField(_("note"), max_length=1000, blank=True)

    corrects = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="corrections"
    )
    reason = models.TextField(_("reason"), max_length=1000, blank=True)
    reinspection = models.BooleanField(_("inspected again after rework"), default=False)
    retracts = models.BooleanField(default=False)  # puts nothing in the place of `corrects`
    inherited = models.BooleanField(default=False, editable=False)  # from its building

    # From a tablet: who took it and when by the device's clock. `created_by` sent it.
    # From a file: no author, and noon of the day that its row gives.
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        db_index=False,
    )
    taken_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        verbose_name = _("entry")
        default_manager_name = "objects"

    def get_absolute_url(self) -> str:
        return reverse("entry", args=[self.project_id, self.pk])


def current_entries() -> models.QuerySet[Entry]:
    """The entries that count: published, and neither corrected nor retracted."""
    return only_current(Entry.objects.all())


def only_current(entries: models.QuerySet[E]) -> models.QuerySet[E]:
    corrections = Entry.objects.filter(corrects=models.OuterRef("pk"))
    return entries.filter(~models.Exists(corrections), retracts=False)


class DesignFigures(Immutable, OfItem):
    """The newest record for a lot, item and specification is the one that counts."""

    lot = models.ForeignKey(Lot, models.PROTECT, verbose_name=_("lot"), related_name="designs")
    specification = models.CharField(_("specification"), max_length=60, blank=True)
    values = models.JSONField(_("values"))
    reason = models.TextField(_("reason"), max_length=1000, blank=True)
    inherited = models.BooleanField(default=False, editable=False)  # from its building

    class Meta:
        verbose_name = _("figures from the drawings")


class ProjectLimit(Immutable, OfItem):
    """The design's own limit. The newest counts; one with no bounds restores the standard's."""

    name = models.CharField(_("limit"), max_length=60)
    lower = models.DecimalField(_("lowest"), max_digits=12, decimal_places=4, null=True, blank=True)
    upper = models.DecimalField(
        _("highest"), max_digits=12, decimal_places=4, null=True, blank=True
    )
    reason = models.TextField(_("reason"), max_length=1000)
    # Lots that were accepted before it keep the limit that they were accepted under.
    spares_signed = models.BooleanField(default=False, editable=False)
    # It puts back the bounds that held before that one.
    undoes = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, editable=False, related_name="+"
    )

    class Meta:
        verbose_name = _("design's own limit")

    @property
    def label(self) -> str:
        limit = next(each for each in self.definition.limits if each.name == self.name)
        which = f": {translate(limit.label)}" if len(self.definition.limits) > 1 else ""
        return f"{self}{which} ({limit.unit})" if limit.unit else f"{self}{which}"

    @property
    def restores_standard(self) -> bool:
        return self.lower is None and self.upper is None
