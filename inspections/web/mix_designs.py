"""Designing a steel-fibre mix: the proposal, its trial mixes, their results and the approval."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ..language import translate
from ..models.mix_designs import MixDesign, TrialResults
from ..models.projects import EVERYONE, Role
from ..services import mix_designs
from ..services.mix_designs import DESIGNERS, designs_of
from ..standards.cecs38.mix_design import Proportions, Proposal
from ..standards.cecs38.mix_inputs import FIELDS, RESULT_FIELDS, SECOND_TEST, SECTIONS
from ..standards.cecs38.mix_trials import TESTED
from ..standards.registry import MIX_FIELDS
from .access import ProjectRequest, find, project_page
from .figure_forms import FiguresForm
from .forms import bind, form_page
from .item_fields import describe_values, field_label, form_fields, split_values
from .routes import in_project

_PROPORTIONS = [field for name in Proportions._fields for field in MIX_FIELDS if field.name == name]


class DesignForm(FiguresForm):
    name = forms.CharField(label=gettext_lazy("Name of the mix"), max_length=60)


class ResultsForm(forms.Form):
    """Each box is captioned with its trial mix, since the trials are not tested in their order."""

    def __init__(self, design: MixDesign, **kwargs: Any) -> None:
        super().__init__(**kwargs, initial=design.results.values if design.results else {})
        self.fields |= form_fields(RESULT_FIELDS)
        second = translate(SECOND_TEST.choices[design.values[SECOND_TEST.name]])
        for name, label in (("compressive", _("Cube strength")), ("tensile", second)):
            self.fields[name].label = f"{label} (MPa)"
            self.fields[name].widget.attrs["captions"] = list(_captions(design, name))

    def clean(self) -> dict[str, Any]:
        return {"values": split_values(RESULT_FIELDS, self.cleaned_data)}


def _captions(design: MixDesign, strength: str) -> Iterator[str]:
    for number in TESTED[strength]:
        trial = {"number": number, **design.proposal.trials[number - 1]._asdict()}
        if strength == "compressive":
            yield _("Mix %(number)d: W/C %(water_cement_ratio)s") % trial
        else:
            yield _("Mix %(number)d: fibre %(design_fraction)s%%") % trial


class ApprovalForm(forms.Form):
    name = forms.CharField(label=gettext_lazy("Name of the mix"), max_length=60)


def _laid_out(proposal: Proposal | None) -> dict[str, Any]:
    """A row for each figure and a column for each trial, which fits a tablet."""
    rows = zip(*proposal.trials, strict=True) if proposal else ()
    return {"proposal": proposal, "trials": zip(map(field_label, _PROPORTIONS), rows, strict=False)}


def _described(design: MixDesign) -> dict[str, Any]:
    """What the trials allow, with every set of results that was ever recorded."""
    allowed = mix_designs.allowed_mix(design)
    recorded = sorted(design.trial_results.all(), key=lambda each: -each.pk)
    approval = getattr(design, "approval", None)
    if approval and not recorded:  # approved before results had a record of their own
        recorded = [TrialResults(values=approval.results, created_at=approval.created_at)]
    return {
        "design": design,
        "approval": approval,
        "allowed": allowed,
        "figures": describe_values(_PROPORTIONS, allowed.figures) if allowed else [],
        "recorded": [(each, describe_values(RESULT_FIELDS, each.values)) for each in recorded],
    }


@project_page(*EVERYONE)
def list_designs(request: ProjectRequest) -> HttpResponse:
    designs = designs_of(request.project).order_by("-pk")
    context = {
        "designs": [(each, mix_designs.allowed_mix(each)) for each in designs],
        "may_design": not request.roles.isdisjoint(DESIGNERS),
    }
    return render(request, "mixes/designs.html", context)


@project_page(*DESIGNERS)
def new_design(request: ProjectRequest, pk: int | None = None) -> HttpResponse:
    """With `pk`, it starts from that design's figures."""
    start = find(request, MixDesign, pk).values if pk is not None else {}
    form = DesignForm(SECTIONS, **bind(request), initial=start)
    title = _("Design a steel-fibre mix")
    context = _laid_out(form.worked(mix_designs.propose_mix))
    if "keep" not in request.POST:
        return render(request, "mixes/new_design.html", context | {"form": form, "title": title})
    save = partial(mix_designs.save_design, request.user, request.project)
    return form_page(
        request, form, save, title=title, template="mixes/new_design.html", context=context
    )


@project_page(*EVERYONE)
def design_page(request: ProjectRequest, pk: int) -> HttpResponse:
    design = find(request, designs_of(request.project), pk)
    context = {
        **_described(design),
        **_laid_out(design.proposal),
        "inputs": describe_values(FIELDS, design.values),
        "may_design": not request.roles.isdisjoint(DESIGNERS),
    }
    return render(request, "mixes/design.html", context)


@project_page(*DESIGNERS)
def record_results(request: ProjectRequest, pk: int) -> HttpResponse:
    design = find(request, designs_of(request.project), pk)
    return form_page(
        request,
        ResultsForm(design, **bind(request)),
        partial(mix_designs.record_results, request.user, design),
        title=_("Results of the trial mixes"),
        intro=design.name,
        then=design,
    )


@project_page(Role.ADMIN)
def approve(request: ProjectRequest, pk: int) -> HttpResponse:
    results = find(request, TrialResults, pk)
    return form_page(
        request,
        ApprovalForm(**bind(request), initial={"name": results.design.name}),
        partial(mix_designs.approve_mix, request.user, results),
        title=_("Approve this mix"),
        intro=_("Its batches, weighings and washes are then judged against these figures."),
        button=_("Approve this mix"),
        then=results.design,
        template="mixes/approve.html",
        context=_described(results.design),
    )


urlpatterns = [
    in_project("mix-designs/", list_designs, "mix-designs"),
    in_project("mix-designs/new/", new_design, "mix-design-new"),
    in_project("mix-designs/<int:pk>/", design_page, "mix-design"),
    in_project("mix-designs/<int:pk>/again/", new_design, "mix-design-again"),
    in_project("mix-designs/<int:pk>/results/", record_results, "mix-design-results"),
    in_project("mix-designs/results/<int:pk>/approve/", approve, "mix-design-approve"),
]
