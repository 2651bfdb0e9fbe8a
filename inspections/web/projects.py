"""Choosing a project, and setting one up."""

from functools import partial
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from qa.accounts.models import User

from ..models.batches import Mix
from ..models.projects import (
    EVERYONE,
    PARTY_FIELDS,
    SITE_TEAM,
    Building,
    Membership,
    Project,
    Role,
    Storey,
)
from ..services import projects
from ..services.access import projects_of
from ..services.handover import handover_of_role
from .access import ProjectRequest, UserRequest, admin_page, find, project_page
from .forms import RecordForm, bind, form_page
from .handover import ask_for_successors, take_successors
from .navigation import FIRST_PAGE
from .ranges import RangeInput
from .routes import in_project


class ProjectForm(RecordForm):
    class Meta:
        model = Project
        fields = ["name", *PARTY_FIELDS, "time_zone"]


class RoleForm(RecordForm):
    user = forms.ModelChoiceField(
        User.objects.filter(is_active=True),
        to_field_name="username",
        label=gettext_lazy("User name"),
        widget=forms.TextInput,
        help_text=gettext_lazy("The installation admin creates accounts."),
        error_messages={"invalid_choice": gettext_lazy("No account has this user name.")},
    )

    class Meta:
        model = Membership
        fields = ["user", "role"]


class BuildingForm(RecordForm):
    storeys = forms.CharField(
        label=gettext_lazy("Storeys to add"),
        required=False,
        widget=RangeInput,
        help_text=gettext_lazy("From the bottom up, such as B1, 1F–18F."),
    )

    class Meta:
        model = Building
        fields = ["name", "unit_works"]


class StoreyForm(RecordForm):
    class Meta:
        model = Storey
        fields = ["name", "level"]


def home(request: UserRequest) -> HttpResponse:
    mine = list(projects_of(request.user).order_by("-pk"))
    only_the_demo = mine and all(project.is_demo for project in mine)  # its job is the newest
    return redirect(mine[0] if len(mine) == 1 or only_the_demo else "projects")


def project_list(request: UserRequest) -> HttpResponse:
    held: dict[Project, list[Membership]] = {}
    for membership in request.user.memberships.select_related("project").order_by("project__name"):
        held.setdefault(membership.project, []).append(membership)
    others = Project.objects.exclude(memberships__user=request.user)
    context = {"held": held.items(), "others": others if request.user.is_admin else []}
    return render(request, "projects/list.html", context)


@admin_page
def new_project(request: UserRequest) -> HttpResponse:
    def save(**values: Any) -> str:
        return reverse("plan", args=[projects.create_project(request.user, **values).pk])

    intro = _("Each new lot takes these over for the header of its record.")
    form = ProjectForm(**bind(request))
    return form_page(request, form, save, title=_("New project"), intro=intro)


@require_POST
@admin_page
def join_project(request: UserRequest, project_id: int) -> HttpResponse:
    project = get_object_or_404(Project, pk=project_id)
    projects.grant_role(request.user, project, user=request.user, role=Role.ADMIN)
    return redirect("setup", project_id)


@project_page(*EVERYONE)
def open_project(request: ProjectRequest) -> HttpResponse:
    if request.roles == {Role.ADMIN} and not Building.objects.filter(project=request.project):
        return redirect("plan", request.project.pk)
    route = next(route for role, route in FIRST_PAGE.items() if role in request.roles)
    return redirect(route, request.project.pk)


@project_page(*SITE_TEAM)
def setup(request: ProjectRequest) -> HttpResponse:
    project = request.project
    context = {
        "memberships": project.memberships.select_related("user").order_by("role", "user__name"),
        "buildings": Building.objects.filter(project=project).prefetch_related("storeys"),
        "mixes": Mix.objects.filter(project=project),
        "header": ["time_zone", *PARTY_FIELDS],
    }
    return render(request, "projects/setup.html", context)


def setup_url(request: ProjectRequest) -> str:
    return reverse("setup", args=[request.project.pk])


@project_page(Role.ADMIN)
def edit_project(request: ProjectRequest) -> HttpResponse:
    form = ProjectForm(**bind(request), instance=request.project)
    save = partial(projects.update_project, request.user, request.project)
    return form_page(request, form, save, title=_("Project details"), then=setup_url(request))


@project_page(Role.ADMIN)
def grant_role(request: ProjectRequest) -> HttpResponse:
    form = RoleForm(**bind(request))
    save = partial(projects.grant_role, request.user, request.project)
    return form_page(request, form, save, title=_("Give a role"), then=setup_url(request))


@project_page(Role.ADMIN)
def revoke_role(request: ProjectRequest, pk: int) -> HttpResponse:
    """Where the person has unfinished work, it first asks who takes that over."""
    membership = find(request, Membership, pk)
    form = forms.Form(**bind(request))
    handovers = ask_for_successors(form, [handover_of_role(membership)])

    def save(**values: Any) -> None:
        successor = take_successors(values).get(request.project.pk)
        projects.revoke_role(request.user, membership, successor)

    return form_page(
        request,
        form,
        save,
        title=_("Remove %s") % membership,
        button=_("Remove"),
        then=reverse("home") if membership.user == request.user else setup_url(request),
        template="projects/remove_role.html",
        context={"handovers": handovers},
    )


@project_page(Role.ADMIN)
def new_building(request: ProjectRequest) -> HttpResponse:
    form = BuildingForm(**bind(request))
    save = partial(projects.add_building, request.user, request.project)
    return form_page(request, form, save, title=_("Add a building"), then=setup_url(request))


@project_page(Role.ADMIN)
def edit_building(request: ProjectRequest, pk: int) -> HttpResponse:
    building = find(request, Building, pk)
    form = BuildingForm(**bind(request), instance=building)
    save = partial(projects.update_building, request.user, building)
    return form_page(request, form, save, title=building.name, then=setup_url(request))


@project_page(Role.ADMIN)
def edit_storey(request: ProjectRequest, pk: int) -> HttpResponse:
    storey = find(request, Storey, pk)
    form = StoreyForm(**bind(request), instance=storey)
    save = partial(projects.update_place, request.user, storey)
    return form_page(request, form, save, title=str(storey), then=setup_url(request))


urlpatterns = [
    path("", home, name="home"),
    path("projects/", project_list, name="projects"),
    path("projects/new/", new_project, name="project-new"),
    in_project("", open_project, "project"),
    in_project("join/", join_project, "project-join"),
    in_project("setup/", setup, "setup"),
    in_project("setup/details/", edit_project, "project-edit"),
    in_project("setup/roles/new/", grant_role, "role-new"),
    in_project("setup/roles/<int:pk>/remove/", revoke_role, "role-remove"),
    in_project("setup/buildings/new/", new_building, "building-new"),
    in_project("setup/buildings/<int:pk>/", edit_building, "building-edit"),
    in_project("setup/storeys/<int:pk>/", edit_storey, "storey-edit"),
]
