"""The pages that nonconformances and findings have alike."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from qa.accounts.models import User

from ..models.faults import Fault
from ..models.lots import Lot
from ..models.projects import Project
from ..services import faults
from ..services.access import people_of
from .access import ProjectRequest
from .forms import DateInput, ReasonForm, bind, form_page, reason_field
from .paging import page_of


class AssignmentForm(forms.Form):
    owner = forms.ModelChoiceField(
        User.objects.none(), label=gettext_lazy("owner"), empty_label="—"
    )
    due_on = forms.DateField(label=gettext_lazy("due on"), widget=DateInput(format="%Y-%m-%d"))
    reason = reason_field()

    def __init__(self, *args: Any, project: Project, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["owner"].queryset = people_of(project, *faults.OWNER_ROLES)  # type: ignore[attr-defined]


class ManyFilesInput(forms.FileInput):
    allow_multiple_selected = True


class ManyFilesField(forms.FileField):
    widget = ManyFilesInput

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        return [forms.FileField.clean(self, each) for each in data or []]


def usual_initial(lot: Lot) -> dict[str, Any]:
    usual = faults.usual_assignment(lot)
    return {"owner": usual["owner_id"], "due_on": usual["due_on"]}


def list_page(
    request: ProjectRequest, narrowing: type[faults.FaultFilter], template: str
) -> HttpResponse:
    own = narrowing._meta.model.objects.filter(project=request.project)
    filters = narrowing(request.GET, own.select_related("project", "lot", "owner"))
    return render(request, template, {"filters": filters, "page": page_of(request, filters.qs)})


def fault_context(request: ProjectRequest, fault: Fault) -> dict[str, Any]:
    """For `faults/fault.html`."""
    roles = frozenset() if fault.is_closed else request.roles
    return {
        "fault": fault,
        "may_reply": roles.intersection(faults.OWNER_ROLES),
        "may_assign": roles.intersection(faults.ASSIGNERS),
    }


def turn_down_page(
    request: ProjectRequest, fault: Fault, turn_down: Callable[..., object]
) -> HttpResponse:
    save = partial(turn_down, request.user, fault)
    title = _("Turn down the reply to %s") % fault.code
    form, button = ReasonForm(**bind(request)), _("Turn the reply down")
    return form_page(request, form, save, title=title, intro=str(fault), button=button, then=fault)


def assignment_page(request: ProjectRequest, fault: Fault) -> HttpResponse:
    initial = {"owner": fault.owner, "due_on": fault.due_on}
    form = AssignmentForm(**bind(request), project=request.project, initial=initial)
    save = partial(faults.assign, request.user, fault)
    title = _("Owner and due date of %s") % fault.code
    return form_page(request, form, save, title=title, intro=str(fault), then=fault)
