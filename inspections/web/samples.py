"""A lot's members, and the sample that was drawn from them."""

from functools import partial

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from ..models.lots import Lot
from ..models.members import Member, SampleSwap, marks_in
from ..models.projects import SITE_TEAM, Building
from ..services import members, samples
from ..services.facts.structure import untested_members
from ..services.members import REGISTRARS
from ..services.samples import SAMPLERS
from .access import ProjectRequest, find, project_page
from .forms import RecordForm, bind, form_page, reason_field
from .members import names_field
from .routes import in_project


class AddForm(forms.Form):
    names = names_field(required=False)


class RemoveForm(forms.Form):
    names = names_field()
    reason = reason_field()


class SwapForm(RecordForm):
    class Meta:
        model = SampleSwap
        fields = ["dropped", "taken", "reason"]


def sample_url(lot: Lot) -> str:
    return reverse("sample", args=[lot.project_id, lot.pk])


@project_page(*SITE_TEAM)
def sample_page(request: ProjectRequest, pk: int) -> HttpResponse:
    lot = find(request, Lot, pk)
    draw = getattr(lot, "draw", None)
    links = lot.member_links.select_related("member").order_by("member")
    context = {
        "lot": lot,
        "draw": draw,
        "samples": samples.samples_of(lot),
        "links": links,
        "marks": marks_in(lot),
        "untested": untested_members(lot).count() if lot.checklist.whole_building else 0,
        "late": [link.member for link in links if draw and link.created_at > draw.created_at],
        "swaps": lot.swaps.select_related("dropped", "taken", "created_by").order_by("pk"),
    }
    return render(request, "members/sample.html", context)


@require_POST
@project_page(*SAMPLERS)
def draw(request: ProjectRequest, pk: int) -> HttpResponse:
    lot = find(request, Lot, pk)
    samples.draw_sample(request.user, lot)
    return redirect(sample_url(lot))


@project_page(*SAMPLERS)
def swap(request: ProjectRequest, pk: int) -> HttpResponse:
    lot = find(request, Lot, pk)
    form = SwapForm(**bind(request), project=request.project)
    for name in ("dropped", "taken"):
        form.offer(name, lot.members.order_by("pk"))
    return form_page(
        request,
        form,
        partial(samples.swap_member, request.user, lot),
        title=_("Swap a member of the sample"),
        intro=_("For a drawn member that cannot be reached. The supervisor sees the reason."),
        then=sample_url(lot),
    )


@project_page(*REGISTRARS)
def add_members(request: ProjectRequest, pk: int) -> HttpResponse:
    lot = find(request, Lot, pk)

    registered = Member.objects.filter(project=request.project)

    def save(names: str, grade: str, building: Building | None) -> None:
        joining = list(registered.filter(batch__mix__grade=grade)) if grade else []
        joining += registered.filter(storey__building=building) if building else []
        if names or not (grade or building):
            joining += members.find_members(request.project, names)
        members.add_to_lot(request.user, lot, joining)

    grades = registered.values_list("batch__mix__grade", flat=True).distinct()
    form = AddForm(**bind(request))
    form.fields["grade"] = forms.ChoiceField(
        label=_("Or every member of this grade"),
        required=False,
        choices=[("", "—"), *((grade, grade) for grade in sorted(filter(None, grades)))],
    )
    form.fields["building"] = forms.ModelChoiceField(
        Building.objects.filter(project=request.project),
        label=_("Or every member of this building"),
        required=False,
        empty_label="—",
    )
    title = _("Add registered members to %s") % lot
    return form_page(request, form, save, title=title, then=sample_url(lot))


@require_POST
@project_page(*REGISTRARS)
def add_untested(request: ProjectRequest, pk: int) -> HttpResponse:
    lot = find(request, Lot, pk)
    members.add_untested_members(request.user, lot)
    return redirect(sample_url(lot))


@project_page(*REGISTRARS)
def remove_members(request: ProjectRequest, pk: int) -> HttpResponse:
    lot = find(request, Lot, pk)

    def save(names: str, reason: str) -> None:
        leaving = members.find_members(request.project, names)
        members.remove_from_lot(request.user, lot, leaving, reason=reason)

    title = _("Take members out of %s") % lot
    return form_page(request, RemoveForm(**bind(request)), save, title=title, then=sample_url(lot))


urlpatterns = [
    in_project("lots/<int:pk>/sample/", sample_page, "sample"),
    in_project("lots/<int:pk>/sample/draw/", draw, "sample-draw"),
    in_project("lots/<int:pk>/sample/swap/", swap, "sample-swap"),
    in_project("lots/<int:pk>/members/add/", add_members, "lot-members-add"),
    in_project("lots/<int:pk>/members/untested/", add_untested, "lot-members-untested"),
    in_project("lots/<int:pk>/members/remove/", remove_members, "lot-members-remove"),
]
