"""What results are taken with, and by whom: instruments, their calibrations, and labs."""

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from .base import Immutable, Register
from .files import StoredFile


class Instrument(Register):
    name = models.CharField(_("name"), max_length=60)
    number = models.CharField(_("serial number"), max_length=60)
    retired = models.BooleanField(_("no longer in use"), default=False)

    class Meta:
        verbose_name = _("instrument")
        ordering = ["retired", "name", "number"]
        constraints = [
            models.UniqueConstraint(fields=["project", "number"], name="instrument_number")
        ]

    def __str__(self) -> str:
        return f"{self.name} {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("instrument", args=[self.project_id, self.pk])


class Calibration(Immutable):
    """Of two on one day, the newer record corrects the older."""

    instrument = models.ForeignKey(Instrument, models.PROTECT, related_name="calibrations")
    calibrated_on = models.DateField(_("calibrated on"))
    failed = models.BooleanField(_("it failed"), default=False)
    valid_until = models.DateField(_("valid until"), null=True, blank=True)
    certificate = models.CharField(_("certificate number"), max_length=120, blank=True)
    file = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+")
    retracts = models.BooleanField(default=False)  # that day's record was a mistake
    reason = models.TextField(_("reason"), max_length=1000, blank=True)

    class Meta:
        verbose_name = _("calibration")
        ordering = ["calibrated_on", "pk"]

    def __str__(self) -> str:
        return f"{self.instrument} {self.calibrated_on}"


class Laboratory(Register):
    name = models.CharField(_("name"), max_length=120, help_text=_("As its results name it."))
    qualification = models.CharField(_("qualification number"), max_length=120, blank=True)
    by_owner = models.BooleanField(_("commissioned by the owner"), default=False)

    class Meta:
        verbose_name = _("lab")
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="laboratory_name")]

    def __str__(self) -> str:
        return self.name
