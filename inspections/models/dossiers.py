"""Dossiers (归档资料包), and the documents from outside the product that belong in them."""

from functools import cached_property

import msgspec
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from ..language import choices
from ..standards.grouted.archive import HEADINGS, Holding
from .base import Record
from .files import StoredFile
from .jobs import Job
from .projects import Building


def heading_choices() -> list[tuple[str, str]]:
    return choices({code: heading.title for code, heading in HEADINGS.items()})


class Dossier(Job):
    """A sealed zip for the archive, or a plain one of lot forms."""

    class Language(models.TextChoices):
        CHINESE = "zh", "中文"
        ENGLISH = "en", "English"

    building = models.ForeignKey(
        Building,
        models.PROTECT,
        verbose_name=_("building"),
        null=True,
        blank=True,
        related_name="+",
        help_text=_("Leave empty for the whole project."),
    )
    language = models.CharField(
        _("language of the records"), max_length=2, choices=Language, default=Language.CHINESE
    )
    forms_only = models.BooleanField(
        _("only the lot forms, for printing"),
        default=False,
        help_text=_("Much quicker, and no dossier for the archive."),
    )
    site_url = models.CharField(max_length=300)  # where the records' QR codes lead
    sha256 = models.CharField(max_length=64, blank=True)
    holdings_json = models.JSONField(default=list, blank=True)

    class Meta:
        verbose_name = _("dossier")

    def __str__(self) -> str:
        return f"{self.project} {self.building or ''}".strip()

    def get_absolute_url(self) -> str:
        return reverse("dossier", args=[self.project_id, self.pk])

    @property
    def path(self) -> str:
        return f"dossiers/{self.pk}-{self.attempt}.zip"

    @cached_property
    def holdings(self) -> list[Holding]:
        return msgspec.convert(self.holdings_json, list[Holding])

    @property
    def headings_short(self) -> int:
        return sum(bool(holding.missing) for holding in self.holdings)


class ArchiveDocument(Record):
    """Drawings, certificates and the like, which no checklist holds."""

    heading = models.CharField(_("filed under"), max_length=20, choices=heading_choices)
    building = models.ForeignKey(
        Building,
        models.PROTECT,
        verbose_name=_("building"),
        null=True,
        blank=True,
        related_name="+",
        help_text=_("Leave empty for the whole project."),
    )
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")

    class Meta:
        verbose_name = _("document for the archive")

    def __str__(self) -> str:
        return self.file.name

    def get_absolute_url(self) -> str:
        return reverse("archive-document", args=[self.project_id, self.pk])
