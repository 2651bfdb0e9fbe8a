"""A failed check (不合格项), and the contractor's replies to it."""

from functools import cached_property
from typing import ClassVar

from django.db import models
from django.utils.translation import gettext_lazy as _

from ..language import translate
from ..signing.check_digests import digest_in
from ..standards.core.checks import Check
from ..standards.core.text import Text
from ..standards.gbt50107.groups import results_of
from .base import Immutable
from .faults import Fault, FaultFile
from .lots import Lot
from .signing import Route, Signature
from .verdicts import Verdict


class OfShownLots(models.Manager["Nonconformance"]):
    def get_queryset(self) -> models.QuerySet["Nonconformance"]:
        return super().get_queryset().filter(lot__hidden=False)


class Nonconformance(Fault):
    class State(models.TextChoices):
        OPEN = "open", _("Waits for a reply")
        REPLIED = "replied", _("Waits for the supervisor")
        CLOSED = "closed", _("Closed")

    prefix, route_name = "NC", "nonconformance"

    lot = models.ForeignKey(
        Lot, models.PROTECT, verbose_name=_("lot"), related_name="nonconformances"
    )
    # The check, and the verdict in which it was found wanting.
    verdict = models.ForeignKey(Verdict, models.PROTECT, related_name="+", db_index=False)
    rule = models.CharField(max_length=80)
    subject = models.TextField(blank=True)
    title_en = models.TextField()
    title_zh = models.TextField()
    reason = models.TextField(_("reason"), max_length=1000, blank=True)  # if a person opened it

    state = models.CharField(_("state"), max_length=20, choices=State, default=State.OPEN)
    reply = models.ForeignKey(
        "Reply", models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )
    turned_down = models.TextField(max_length=1000, blank=True)  # why the last reply would not do

    route = models.CharField(_("route"), max_length=20, choices=Route, blank=True)
    closure = models.OneToOneField(
        Signature, models.PROTECT, null=True, blank=True, related_name="nonconformance"
    )
    # The check as it stood at closing. The closure answers for nothing that happens later.
    closed_digest = models.CharField(max_length=64, blank=True)

    objects: ClassVar[OfShownLots] = OfShownLots()
    with_unpublished: ClassVar[models.Manager["Nonconformance"]] = models.Manager()

    class Meta:
        verbose_name = _("nonconformance")
        constraints = [
            models.UniqueConstraint(fields=["project", "number"], name="nonconformance_number"),
            models.UniqueConstraint(
                fields=["lot", "rule", "subject"],
                condition=models.Q(closure=None),
                name="one_open_for_a_check",
            ),
        ]
        indexes = [models.Index(fields=["project", "state", "id"])]

    def __str__(self) -> str:
        return f"{self.code} {translate(self.title)}"

    @property
    def title(self) -> Text:
        return Text(self.title_en, self.title_zh)

    @property
    def key(self) -> tuple[str, str]:
        return self.rule, self.subject

    @cached_property
    def finding(self) -> Check:
        """The check as it stood when this was opened."""
        return next(check for check in self.verdict.judgement.checks if check.key == self.key)

    @cached_property
    def results(self) -> frozenset[tuple[str, int | None]]:
        """The cube results that it answers for: those of now or, once closed, those of then."""
        verdict = (self.closure or self.lot).verdict or self.verdict
        for check in verdict.judgement.checks:
            if check.key == self.key:
                return results_of(check, verdict.facts)
        return results_of(self.finding, self.verdict.facts)

    @property
    def answered_digest(self) -> str:
        """`closed_digest` in today's version, worked out from the verdict that closed it."""
        verdict = self.closure and self.closure.verdict
        return digest_in(verdict.judgement, verdict.facts, self.key) if verdict else ""


class Reply(Immutable):
    """What was done, by which route. The route says which of the fields it needs."""

    nonconformance = models.ForeignKey(Nonconformance, models.PROTECT, related_name="replies")
    route = models.CharField(_("route"), max_length=20, choices=Route)
    description = models.TextField(_("what was done"), max_length=1000)
    organisation = models.CharField(_("lab or designer"), max_length=120, blank=True)
    qualification = models.CharField(_("the lab's qualification number"), max_length=60, blank=True)
    reference = models.CharField(_("number of the report or plan"), max_length=60, blank=True)

    class Meta:
        verbose_name = _("reply")

    def __str__(self) -> str:
        return self.get_route_display()


class ReplyFile(FaultFile):
    route_name = "reply-file"

    reply = models.ForeignKey(Reply, models.PROTECT, related_name="files")

    class Meta:
        verbose_name = _("file of a reply")
