"""Designing a steel-fibre mix, and approving it on the results of its trials."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import NamedTuple

import msgspec
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from qa.accounts.models import User

from ..language import translate
from ..models.mix_designs import MixApproval, MixDesign, TrialResults
from ..models.projects import Project, Role
from ..standards.cecs38 import mix_design, mix_inputs, mix_trials
from ..standards.core.facts import RawValues
from ..standards.core.fields import ImpossibleValues, Values, clean_values
from ..standards.core.kinds import Calculation
from ..standards.core.text import Text
from .mixes import add_mix
from .refusals import Conflict, Invalid
from .writes import writing

DESIGNERS = (Role.LAB, Role.ADMIN)  # only an admin approves, as only an admin adds mixes


class AllowedMix(NamedTuple):
    """What the trials allow: a mix with its working, or else the reasons why there is none."""

    working: Calculation | None
    figures: RawValues
    obstacles: list[Text]


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        yield
    except ImpossibleValues as error:
        raise Invalid.of(error) from None


def designs_of(project: Project) -> QuerySet[MixDesign]:
    designs = MixDesign.objects.filter(project=project)
    return designs.select_related("approval__mix", "created_by").prefetch_related("trial_results")


def propose_mix(values: Mapping[str, object]) -> tuple[RawValues, mix_design.Proposal]:
    """Nothing is saved."""
    with _refusing():
        cleaned = clean_values(mix_inputs.FIELDS, values)
        return cleaned, mix_design.propose(Values(cleaned))


def allowed_mix(design: MixDesign) -> AllowedMix | None:
    """As it was approved, or else by the newest results. None while there are none."""
    if approval := getattr(design, "approval", None):
        return AllowedMix(approval.working, approval.figures, [])
    return _settled(design, design.results) if design.results else None


def _settled(design: MixDesign, results: TrialResults) -> AllowedMix:
    values = Values(design.values)
    try:
        working, proportions = mix_trials.settle(values, design.proposal, Values(results.values))
    except ImpossibleValues as error:
        return AllowedMix(None, {}, list(error.problems.values()))
    return AllowedMix(working, mix_trials.mix_figures(values, proportions), [])


def save_design(
    actor: User, project: Project, *, name: str, values: Mapping[str, object]
) -> MixDesign:
    with writing(actor, project, *DESIGNERS) as write:
        cleaned, proposal = propose_mix(values)
        design = MixDesign(
            name=name, values=cleaned, proposal_json=msgspec.json.encode(proposal).decode()
        )
        return write.add(design, gettext_noop("Designed a mix"))


def record_results(actor: User, design: MixDesign, *, values: Mapping[str, object]) -> TrialResults:
    """Earlier results stay on the record, and are shown to whoever approves."""
    with writing(actor, design.project, *DESIGNERS) as write:
        newest = _unapproved(design).results
        with _refusing():
            cleaned = clean_values(mix_inputs.RESULT_FIELDS, values)
        if newest and newest.values == cleaned:
            return newest
        results = TrialResults(design=design, values=cleaned)
        return write.add(results, gettext_noop("Recorded the results of trial mixes"))


def approve_mix(actor: User, results: TrialResults, *, name: str) -> MixApproval:
    """Adds the mix that batches are then recorded with, if these results are still the newest."""
    with writing(actor, results.project, Role.ADMIN) as write:
        design = _unapproved(results.design)
        if design.results != results:
            raise Conflict(_("The results have been corrected since. Look at them again."))
        allowed = _settled(design, results)
        if allowed.obstacles:
            raise Conflict(" ".join(map(translate, allowed.obstacles)))
        grade = design.values["grade"]
        mix = add_mix(actor, design.project, name=name, grade=grade, figures=allowed.figures)
        approval = MixApproval(
            design=design,
            mix=mix,
            results=results.values,
            figures=mix.figures,
            working_json=msgspec.json.encode(allowed.working).decode(),
        )
        return write.add(approval, gettext_noop("Approved a mix"))


def _unapproved(design: MixDesign) -> MixDesign:
    """The design as it now stands."""
    if MixApproval.objects.filter(design=design).exists():
        raise Conflict(_("This design has been approved already."))
    return designs_of(design.project).get(pk=design.pk)
