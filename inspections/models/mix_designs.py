"""The design of a steel-fibre mix, and its approval on the results of its trial mixes."""

from functools import cached_property

import msgspec
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from ..standards.cecs38.mix_design import Proposal
from ..standards.core.kinds import Calculation
from .base import Immutable
from .batches import Mix


class MixDesign(Immutable):
    name = models.CharField(_("name"), max_length=60)
    values = models.JSONField(_("values"))
    proposal_json = models.TextField()  # as it was worked out then

    class Meta:
        verbose_name = _("mix design")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("mix-design", args=[self.project_id, self.pk])

    @cached_property
    def proposal(self) -> Proposal:
        return msgspec.json.decode(self.proposal_json, type=Proposal)

    @property
    def results(self) -> "TrialResults | None":
        """The newest, which corrects any before it."""
        return max(self.trial_results.all(), key=lambda each: each.pk, default=None)


class TrialResults(Immutable):
    """The strengths of a design's trial mixes. They are kept even where they allow no mix."""

    design = models.ForeignKey(MixDesign, models.PROTECT, related_name="trial_results")
    values = models.JSONField(_("values"))

    class Meta:
        verbose_name = _("results of trial mixes")

    def __str__(self) -> str:
        return str(self.design)


class MixApproval(Immutable):
    design = models.OneToOneField(MixDesign, models.PROTECT, related_name="approval")
    mix = models.OneToOneField(Mix, models.PROTECT, related_name="approval")
    results = models.JSONField(_("values"))  # of the trial mixes
    figures = models.JSONField(_("stated figures"))  # which the mix may not depart from
    working_json = models.TextField()

    class Meta:
        verbose_name = _("approval of a mix")

    def __str__(self) -> str:
        return str(self.mix)

    @cached_property
    def working(self) -> Calculation:
        return msgspec.json.decode(self.working_json, type=Calculation)
