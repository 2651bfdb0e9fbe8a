"""Designing a steel-fibre mix: the proposal, its trial mixes, and their results."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ..models.mix_designs import MixDesign
from ..models.projects import Role
from ..services import mix_designs
from ..services.refusals import Invalid
from ..standards.cecs38.mix_design import Proportions
from ..standards.cecs38.mix_inputs import FIELDS, RESULT_FIELDS
from ..standards.core.fields import Field
from ..standards.registry import MIX_FIELDS
from .access import ProjectRequest, find, project_page
from .forms import bind, form_page, show_refusal
from .item_fields import describe_values, field_label, form_fields, split_values
from .routes import in_project

_TEMPLATE = "mixes/design.html"


class FiguresForm(forms.Form):
    name = forms.CharField(label=gettext_lazy("name"), max_length=60)

    def __init__(self, declared: Iterable[Field], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.declared = declared
        self.fields |= form_fields(declared)

    def clean(self) -> dict[str, Any]:
        values = split_values(self.declared, self.cleaned_data)
        return self.cleaned_data | {"values": values}

    def worked(self, calculate: Callable[[Mapping[str, object]], tuple[Any, ...]]) -> Any:
        """The second of what `calculate` returns, or None with the refusal on the form."""
        try:
            return calculate(self.cleaned_data["values"])[1] if self.is_valid() else None
        except Invalid as refusal:
            show_refusal(self, refusal)
            return None


def _page(
    request: ProjectRequest, form: FiguresForm, save: Callable[..., Any], title: str, **context: Any
) -> HttpResponse:
    labels = {field.name: field_label(field) for field in MIX_FIELDS}
    context["heads"] = [labels[name] for name in Proportions._fields]
    if "keep" in request.POST:
        return form_page(
            request,
            form,
            save,
            title=title,
            then=context.get("design"),
            template=_TEMPLATE,
            context=context,
        )
    return render(request, _TEMPLATE, context | {"form": form, "title": title})


@project_page(Role.ADMIN)
def new_design(request: ProjectRequest) -> HttpResponse:
    earlier = MixDesign.objects.filter(project=request.project).order_by("-pk")
    start = earlier.first()
    form = FiguresForm(FIELDS, **bind(request), initial=start.values if start else {})
    save = partial(mix_designs.save_design, request.user, request.project)
    proposal = form.worked(mix_designs.propose_mix)
    return _page(
        request, form, save, _("Design a steel-fibre mix"), proposal=proposal, earlier=earlier
    )


@project_page(Role.ADMIN)
def design_page(request: ProjectRequest, pk: int) -> HttpResponse:
    design = find(request, MixDesign, pk)
    approval = getattr(design, "approval", None)
    form = FiguresForm(RESULT_FIELDS, **bind(request), initial={"name": design.name})
    entered = design.values | (approval.results if approval else {})
    return _page(
        request,
        form,
        partial(mix_designs.approve_mix, request.user, design),
        design.name,
        design=design,
        approval=approval,
        proposal=design.proposal,
        inputs=describe_values(FIELDS + RESULT_FIELDS, entered),
        settled=approval.working
        if approval
        else form.worked(partial(mix_designs.settle_mix, design)),
    )


urlpatterns = [
    in_project("setup/mix-designs/", new_design, "mix-design-new"),
    in_project("setup/mix-designs/<int:pk>/", design_page, "mix-design"),
]
