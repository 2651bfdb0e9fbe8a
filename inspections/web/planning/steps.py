"""The one page that leads through planning a job. Each step shows what it would make."""

from base64 import b64encode
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

from django import forms
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from ...models.drawings import DrawingRange
from ...models.lots import Lot
from ...models.members import Member
from ...models.planning import DesignBasis
from ...models.projects import SITE_TEAM, Building, Role
from ...services.planning import drawings, revisions
from ...services.planning.basis import PLANNERS, preview_basis, state_basis
from ...services.planning.drafts import Draft
from ...services.planning.lot_plans import plan_lots
from ...services.planning.people import add_people, preview_people
from ...services.planning.progress import plans_of
from ...services.refusals import Forbidden, Refusal
from ...services.uploads.actions import start_upload
from ..access import ProjectRequest, project_page
from ..forms import bind, form_page, show_refusal
from ..previews import Preview
from .forms import BasisForm, DrawingForm, LotPlanForm, PeopleForm, RemovalForm, ScheduleForm

_PROBLEMS_SHOWN = 4


class Step(NamedTuple):
    code: str
    title: StrOrPromise
    roles: tuple[Role, ...] = PLANNERS


STEPS = (
    Step("people", gettext_lazy("People"), (Role.ADMIN,)),
    Step("schedule", gettext_lazy("The schedule")),
    Step("basis", gettext_lazy("What the drawings say")),
    Step("lots", gettext_lazy("The lot plan")),
    Step("drawing", gettext_lazy("The drawing")),
)


def _page(request: ProjectRequest, current: str) -> dict[str, Any]:
    project = request.project
    members = Member.objects.filter(project=project, storey__isnull=False)
    buildings = Building.objects.filter(project=project).prefetch_related("storeys")
    made: dict[str, Any] = {
        "people": project.memberships.exclude(role=Role.ADMIN).select_related("user"),
        "schedule": [(each, members.filter(storey__building=each).count()) for each in buildings],
        "basis": DesignBasis.objects.filter(project=project).order_by("-pk"),
        "lots": plans_of(project),
        "drawing": DrawingRange.objects.filter(project=project)
        .select_related("drawing__file")
        .order_by("-pk"),
    }
    steps = [(step, made[step.code], not request.roles.isdisjoint(step.roles)) for step in STEPS]
    return {"steps": steps, "current": current}


@project_page(*SITE_TEAM)
def overview(request: ProjectRequest) -> HttpResponse:
    """Opens at the step after the last that was done."""
    context = _page(request, "")
    following = None
    for step, made, allowed in context["steps"]:
        following = None if made else following or (step if allowed else None)
    if following:
        return redirect(f"plan-{following.code}", request.project.pk)
    context["has_lots"] = Lot.objects.filter(project=request.project).exists()
    return render(request, "planning/page.html", context)


def _preview(
    request: ProjectRequest, form: forms.Form, template: str, make: Callable[[], Mapping[str, Any]]
) -> HttpResponse | None:
    """A page posts its form with `preview` whenever it changes. Nothing is saved."""
    if "preview" not in request.POST:
        return None
    try:
        if form.is_valid():
            return render(request, template, make())
    except Forbidden:
        raise
    except Refusal as refusal:
        show_refusal(form, refusal)
    problems = [
        (form[name].label if name in form.fields else "", errors[0])
        for name, errors in form.errors.items()
    ]
    context = {"problems": problems[:_PROBLEMS_SHOWN], "more": len(problems[_PROBLEMS_SHOWN:])}
    return render(request, "planning/previews/problems.html", context)


def _step(
    request: ProjectRequest,
    code: str,
    form: forms.Form,
    save: Callable[[], object],
    preview: Callable[[], Mapping[str, Any]],
    button: str,
    **context: Any,
) -> HttpResponse:
    return _preview(request, form, f"planning/previews/{code}.html", preview) or form_page(
        request,
        form,
        lambda **_values: save() or reverse("plan", args=[request.project.pk]),
        title="",
        button=button,
        template="planning/page.html",
        context=_page(request, code) | context,
    )


@project_page(Role.ADMIN)
def people(request: ProjectRequest) -> HttpResponse:
    form = PeopleForm(makes_accounts=request.user.is_admin, **bind(request))
    return _step(
        request,
        "people",
        form,
        lambda: add_people(request.user, request.project, form.people()),
        lambda: {"people": preview_people(request.user, form.people())},
        _("Add these people"),
    )


@project_page(*PLANNERS)
def schedule(request: ProjectRequest) -> HttpResponse:
    """Its preview is the upload's own page."""
    return form_page(
        request,
        ScheduleForm(**bind(request)),
        partial(start_upload, request.user, request.project),
        title="",
        button=_("Upload and preview"),
        done=None,
        template="planning/page.html",
        context=_page(request, "schedule"),
    )


@project_page(*PLANNERS)
def basis(request: ProjectRequest) -> HttpResponse:
    project, form = request.project, BasisForm(request.project, **bind(request))
    if "questions" in request.POST:  # other kinds were ticked
        form.errors.clear()
        return render(request, "planning/_questions.html", {"form": form})

    held_back = Preview(request)

    def state() -> None:
        for values in form.by_building():
            state_basis(request.user, project, **values)

    def save() -> None:
        held_back.make(state)

    def preview() -> dict[str, Any]:
        return {"previews": [preview_basis(project, **each) for each in form.by_building()]}

    return _step(request, "basis", form, save, preview, _("Save"), held_back=held_back)


@project_page(*PLANNERS)
def lots(request: ProjectRequest) -> HttpResponse:
    project, form = request.project, LotPlanForm(request.project, **bind(request))

    @transaction.atomic
    def save() -> None:
        asked = list(form.by_building())
        # With nothing to open anywhere, the first building's refusal says so.
        for values in [each for each in asked if Draft(project, **each).lots] or asked:
            plan_lots(request.user, project, assessments=form.cleaned_data["assessments"], **values)

    def preview() -> dict[str, Any]:
        drafts = [Draft(project, **each) for each in form.by_building()]
        return {
            "drafts": [(each, sum(count for _lot, count in each.workload)) for each in drafts],
            "assessments": form.cleaned_data["assessments"],
        }

    return _step(request, "lots", form, save, preview, _("Open these lots"))


@project_page(*PLANNERS)
def drawing(request: ProjectRequest) -> HttpResponse:
    project, form = request.project, DrawingForm(request.project, **bind(request))

    def save() -> object:
        added = drawings.add_drawing(request.user, project, **form.cleaned_data)
        marks = drawings.marks_on(drawings.storeys_shown(added.ranges.all()))
        return added if added.pins.count() < len(marks) else None  # there, the rest are tapped

    def preview() -> dict[str, Any]:
        found = drawings.preview_drawing(project, **form.cleaned_data)
        picture = f"data:image/{found.page.ending};base64,{b64encode(found.page.image).decode()}"
        return {"found": found, "picture": picture}

    return _step(request, "drawing", form, save, preview, _("Use this drawing"))


@project_page(*PLANNERS)
def remove_marks(request: ProjectRequest) -> HttpResponse:
    project = request.project
    initial: dict[str, Any] = request.GET.dict()
    if "buildings" in initial:
        initial["buildings"] = request.GET.getlist("buildings")
    form = RemovalForm(project, initial=initial, **bind(request))

    @transaction.atomic
    def save(**_values: Any) -> None:
        for values in form.by_building():
            revisions.remove_positions(request.user, project, **values)

    def preview() -> dict[str, Any]:
        places = ({k: v for k, v in each.items() if k != "reason"} for each in form.by_building())
        found = [revisions.preview_removal(project, **each) for each in places]
        return {
            "leaving": [member.name for each in found for member in each.leaving],
            "staying": [member.name for each in found for member in each.staying],
        }

    return _preview(request, form, "planning/previews/removal.html", preview) or form_page(
        request,
        form,
        save,
        title=_("Take marks off the schedule"),
        intro=_("Their members leave their storeys and lots. One that has evidence stays."),
        then=reverse("plan", args=[project.pk]),
        template="planning/removal.html",
    )
