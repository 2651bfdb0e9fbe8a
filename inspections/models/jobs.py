"""Background jobs that make a file to download."""

from pathlib import PurePath

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ..standards.core.text import Text
from .projects import Project
from .uploads import Upload


class Job(models.Model):
    """Its file can always be made again, so it is no evidence and may be removed."""

    class State(models.TextChoices):
        WAITING = "waiting", _("In the queue")
        BUILDING = "building", _("Being put together")
        READY = "ready", _("Ready to download")
        FAILED = "failed", _("Could not be made")

    project = models.ForeignKey(Project, models.PROTECT, related_name="+")
    requested_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    requested_at = models.DateTimeField(default=timezone.now)

    state = models.CharField(_("state"), max_length=20, choices=State, default=State.WAITING)
    attempt = models.PositiveSmallIntegerField(default=0)  # only the newest may finish the job
    heard_at = models.DateTimeField(default=timezone.now)
    done = models.PositiveIntegerField(default=0)
    total = models.PositiveIntegerField(default=0)

    size = models.PositiveBigIntegerField(null=True, blank=True)
    problem_en = models.TextField(blank=True)
    problem_zh = models.TextField(blank=True)

    class Meta:
        abstract = True

    def get_absolute_url(self) -> str:
        raise NotImplementedError

    @property
    def path(self) -> str:
        """Of this attempt's file, in the file store."""
        raise NotImplementedError

    @property
    def is_busy(self) -> bool:
        return self.state in (self.State.WAITING, self.State.BUILDING)

    @property
    def problem(self) -> Text | None:
        return Text(self.problem_en, self.problem_zh) if self.problem_en else None


class ListExport(Job):
    """A workbook that is too long to write inside a request. Only who asked may fetch it."""

    name = models.CharField(max_length=40)  # of the list
    query = models.TextField(blank=True)  # its filters, as in a URL
    language = models.CharField(max_length=10)
    # Where the workbook is the marked copy of a refused file, and not the list of uploads.
    upload = models.ForeignKey(Upload, models.PROTECT, null=True, blank=True, related_name="+")

    def __str__(self) -> str:
        if self.upload:
            return f"{marked_name(self.upload)}.xlsx"
        return f"{self.name}-{self.requested_at.astimezone(self.project.zone).date()}.xlsx"

    def get_absolute_url(self) -> str:
        return reverse("list-export", args=[self.project_id, self.pk])

    @property
    def path(self) -> str:
        return f"exports/{self.pk}-{self.attempt}.xlsx"


def marked_name(upload: Upload) -> str:
    return _("%s-marked") % PurePath(upload.file.name).stem
