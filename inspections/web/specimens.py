"""Specimen sets, and results that are typed in."""

from functools import partial

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from ..filters import SetFilter
from ..models.batches import Batch
from ..models.projects import EVERYONE, Role
from ..models.specimens import SpecimenSet
from ..services import specimens
from ..services.attachments import attach_report
from ..services.numbering import next_number
from ..services.results import record_result
from ..services.set_values import with_values
from .access import ProjectRequest, find, project_page
from .forms import FileForm, ReasonForm, bind, form_page
from .paging import page_of
from .routes import in_project
from .specimen_forms import (
    FROM_BATCH,
    TAKEN,
    AssignForm,
    LooseSetForm,
    ResultForm,
    SetCorrectionForm,
    TakeSetForm,
    recent_lots,
)

WAITING_LISTED = 300
WITH_LOTS = "specimens/form.html"


@project_page(*EVERYONE)
def set_list(request: ProjectRequest) -> HttpResponse:
    own = SpecimenSet.objects.filter(project=request.project)
    filters = SetFilter(request.GET, own.select_related("lot"))
    page = page_of(request, filters.qs)
    context = {
        "filters": filters,
        "page": page,
        "sets": with_values(page.rows),
        "some_wait": own.filter(lot=None, batch=None).exists(),
    }
    return render(request, "specimens/list.html", context)


@project_page(*EVERYONE)
def set_page(request: ProjectRequest, pk: int) -> HttpResponse:
    specimen_set = find(request, SpecimenSet, pk)
    results = specimen_set.results.select_related("created_by", "upload__file").order_by("-pk")
    context = {
        "set": specimen_set,
        "value": with_values([specimen_set])[0][1],
        "shown": [*FROM_BATCH, "batch", *TAKEN[1:], "cancelled"],
        "results": results.prefetch_related("attachments__file"),
        "result_shown": [*ResultForm.Meta.fields[1:], "reported_value", "reason"],
    }
    return render(request, "specimens/set.html", context)


@project_page(Role.INSPECTOR)
def take_set(request: ProjectRequest, pk: int) -> HttpResponse:
    batch = find(request, Batch, pk)
    last = batch.sets.order_by("pk").last()
    prefix, taken = f"{batch.number}-", SpecimenSet.objects.filter(project=request.project)
    initial = {
        "number": f"{prefix}{next_number(taken, batch.created_at, prefix)}",
        "location": batch.location,
        "sampler": request.user.name,
        "witness": last.witness if last else "",
    }
    return form_page(
        request,
        TakeSetForm(**bind(request), initial=initial),
        partial(specimens.take_set, request.user, batch),
        title=_("Take a set from batch %s") % batch,
        intro=_("The lab's results find the set by its number."),
        then=batch,
    )


@project_page(Role.INSPECTOR, Role.LAB)
def register_set(request: ProjectRequest) -> HttpResponse:
    return form_page(
        request,
        LooseSetForm(**bind(request), project=request.project),
        partial(specimens.register_set, request.user, request.project),
        title=_("Register a set with no batch"),
        intro=_("Where the pour is recorded, take the set from its batch instead."),
        template=WITH_LOTS,
        context=recent_lots(request.project),
    )


@project_page(Role.INSPECTOR)
def correct_set(request: ProjectRequest, pk: int) -> HttpResponse:
    specimen_set = find(request, SpecimenSet, pk)
    return form_page(
        request,
        SetCorrectionForm(**bind(request), project=request.project, instance=specimen_set),
        partial(specimens.correct_set, request.user, specimen_set),
        title=_("Correct set %s") % specimen_set,
        then=specimen_set,
        template=WITH_LOTS,
        context=recent_lots(request.project),
    )


@project_page(Role.INSPECTOR, Role.LAB)
def cancel_set(request: ProjectRequest, pk: int) -> HttpResponse:
    specimen_set = find(request, SpecimenSet, pk)
    return form_page(
        request,
        ReasonForm(**bind(request)),
        partial(specimens.cancel_set, request.user, specimen_set),
        title=_("Cancel set %s") % specimen_set,
        intro=_("For a set that was lost or spoilt. It counts nowhere, and the record lists it."),
        button=_("Cancel the set"),
        then=specimen_set,
    )


@project_page(Role.INSPECTOR)
def assign_sets(request: ProjectRequest) -> HttpResponse:
    form = AssignForm(**bind(request), project=request.project)
    waiting = SpecimenSet.objects.filter(project=request.project, lot=None, batch=None)
    form.tick_from(
        "sets",
        {
            each.pk: f"{each} · {each.grade} · {each.get_curing_display()} · {each.location}"
            for each in waiting.order_by("pk")[:WAITING_LISTED]
        },
        ticked="all" in request.GET,
    )
    return form_page(
        request,
        form,
        partial(specimens.assign_sets, request.user),
        title=_("Sets that wait for a lot"),
        button=_("Assign"),
        then=reverse("sets", args=[request.project.pk]),
        template="specimens/assign.html",
        context=recent_lots(request.project),
    )


@project_page(Role.LAB)
def enter_result(request: ProjectRequest, pk: int) -> HttpResponse:
    specimen_set = find(request, SpecimenSet, pk)
    earlier = specimen_set.result
    initial = {} if earlier else {"test_date": request.project.today()}
    title = _("Correct the result of %s") if earlier else _("Result of %s")
    return form_page(
        request,
        ResultForm(**bind(request), instance=earlier, initial=initial, grade=specimen_set.grade),
        partial(record_result, request.user, specimen_set),
        title=title % specimen_set,
        intro=f"{specimen_set.grade} · {specimen_set.get_curing_display()}",
        then=specimen_set,
    )


@project_page(Role.LAB)
def add_report(request: ProjectRequest, pk: int) -> HttpResponse:
    specimen_set = find(request, SpecimenSet, pk)
    if not (result := specimen_set.result):
        raise Http404
    return form_page(
        request,
        FileForm(**bind(request)),
        partial(attach_report, request.user, result),
        title=_("Stamped report for %s") % specimen_set,
        intro=_("It is attached to every result that bears the same report number."),
        then=specimen_set,
    )


urlpatterns = [
    in_project("sets/", set_list, "sets"),
    in_project("sets/new/", register_set, "set-new"),
    in_project("sets/assign/", assign_sets, "sets-assign"),
    in_project("sets/<int:pk>/", set_page, "set"),
    in_project("sets/<int:pk>/correct/", correct_set, "set-correct"),
    in_project("sets/<int:pk>/cancel/", cancel_set, "set-cancel"),
    in_project("sets/<int:pk>/result/", enter_result, "set-result"),
    in_project("sets/<int:pk>/report/", add_report, "set-report"),
    in_project("batches/<int:pk>/sets/new/", take_set, "set-take"),
]
