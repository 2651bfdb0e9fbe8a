"""The unverified limits, and the supervisor's confirming of them."""

from functools import partial

from django import forms
from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from ..models.confirmations import LimitConfirmation
from ..models.projects import SITE_TEAM, Role
from ..services.confirmations import UNVERIFIED, confirm_limits, unverified_limits
from .access import ProjectRequest, project_page
from .forms import RecordForm, bind, form_page
from .routes import in_project


class ConfirmationForm(RecordForm):
    items = forms.MultipleChoiceField(choices=[(code, code) for code in UNVERIFIED], required=False)

    class Meta:
        model = LimitConfirmation
        fields = ["copy"]


@project_page(*SITE_TEAM)
def unverified_page(request: ProjectRequest) -> HttpResponse:
    rows = unverified_limits(request.project)
    may_confirm = Role.SUPERVISOR in request.roles and not all(made for _item, made in rows)
    return form_page(
        request,
        ConfirmationForm(**(bind(request) if may_confirm else {})),
        partial(confirm_limits, request.user, request.project),
        title=_("Unverified limits"),
        then=reverse("unverified-limits", args=[request.project.pk]),
        template="projects/unverified.html",
        context={"rows": rows, "may_confirm": may_confirm},
    )


urlpatterns = [in_project("limits/unverified/", unverified_page, "unverified-limits")]
