"""Nonconformances: the list, opening one, replying, and the supervisor's decision."""

from functools import partial
from typing import Any

from django import forms
from django.http import FileResponse, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ..downloads import file_response
from ..language import translate
from ..models.lots import Lot
from ..models.nonconformances import Nonconformance, Reply, ReplyFile
from ..models.projects import SITE_TEAM, Role
from ..models.signing import Route
from ..models.specimens import SpecimenSet
from ..services.access import require_role
from ..services.nonconformances import closing, opening
from ..services.nonconformances.filters import NonconformanceFilter
from ..services.nonconformances.reach import doubts_of, reach_of
from ..services.set_values import with_values
from ..signing.changes import changes_between
from ..standards.core.checks import Check, Outcome
from ..standards.naming import check_name
from .access import ProjectRequest, find, project_page
from .faults import AssignmentForm as AssignmentForm
from .faults import ManyFilesField as ManyFilesField
from .faults import ManyFilesInput as ManyFilesInput
from .faults import assignment_page, fault_context, list_page, turn_down_page, usual_initial
from .forms import RecordForm, bind, form_page
from .routes import in_project
from .signing_forms import VerdictForm, seen_field, signing_page


class OpeningForm(AssignmentForm):
    check = forms.ChoiceField(label=gettext_lazy("Check"), widget=forms.RadioSelect)
    field_order = ["check", "reason"]


class ReplyForm(RecordForm):
    route = forms.ChoiceField(
        choices=[("", "—"), *(each for each in Route.choices if each[0] != Route.ASSESSMENT)],
        label=gettext_lazy("route"),
    )
    files = ManyFilesField(  # type: ignore[assignment]
        label=gettext_lazy("The report, recalculation or plan, and photos"), required=False
    )

    class Meta:
        model = Reply
        fields = ["route", "description", "organisation", "qualification", "reference"]


class ClosingForm(VerdictForm):
    reply = seen_field()


@project_page(*SITE_TEAM)
def nonconformance_list(request: ProjectRequest) -> HttpResponse:
    return list_page(request, NonconformanceFilter, "nonconformances/list.html")


@project_page(Role.INSPECTOR, Role.SUPERVISOR)
def new_nonconformance(request: ProjectRequest, pk: int) -> HttpResponse:
    lot = find(request, Lot, pk)
    checks = opening.unanswered_checks(lot, list(lot.nonconformances.all()))
    by_key = {" ".join(check.key).strip(): check for check in checks}
    form = OpeningForm(**bind(request), project=request.project, initial=usual_initial(lot))
    form.fields["check"].choices = [  # type: ignore[attr-defined]
        (key, " · ".join(map(translate, [check_name(check), *check.missing[:1]])))
        for key, check in by_key.items()
    ]

    def save(check: str, **values: Any) -> Nonconformance:
        rule, subject = by_key[check].key
        return opening.open_nonconformance(request.user, lot, rule=rule, subject=subject, **values)

    intro = _(
        "For a check that can never be completed, as when its cubes were void or lost. "
        "A failed check gets one by itself."
    )
    return form_page(
        request, form, save, title=_("Open a nonconformance for %s") % lot, intro=intro
    )


@project_page(*SITE_TEAM)
def nonconformance_page(request: ProjectRequest, pk: int) -> HttpResponse:
    nonconformance = find(request, Nonconformance, pk)
    lot, reply = nonconformance.lot, nonconformance.reply
    if request.method == "POST":
        require_role(request.roles, [Role.SUPERVISOR])
    decidable = reply and not nonconformance.is_closed and Role.SUPERVISOR in request.roles
    now = nonconformance.closure.verdict if nonconformance.closure else lot.verdict
    context = fault_context(request, nonconformance) | {
        "nonconformance": nonconformance,
        "lot": lot,
        "present": closing.present_check(nonconformance),
        "successor": _successor(nonconformance),
        "changes": changes_between(nonconformance.verdict.facts, now.facts) if now else [],
        "reach": reach_of(nonconformance),
        "replies": nonconformance.replies.prefetch_related("files__file").order_by("-pk"),
        "decidable": decidable,
        "obstacle": reply and decidable and closing.route_obstacle(nonconformance, reply.route),
    }
    if decidable and Role.CHIEF not in request.roles and closing.needs_chief(nonconformance):
        context["obstacle"] = _("In this project the chief supervisor signs for this route.")
    return signing_page(
        request,
        ClosingForm(**bind(request)),
        lambda signer, **values: closing.close_nonconformance(signer, nonconformance, **values),
        shown={"verdict": lot.verdict_id, "reply": nonconformance.reply_id},
        template="nonconformances/nonconformance.html",
        title=str(nonconformance),
        button=_("Sign and close"),
        then=nonconformance,
        context=context,
    )


@project_page(*SITE_TEAM)
def doubts_page(request: ProjectRequest, pk: int) -> HttpResponse:
    specimen_set = find(request, SpecimenSet, pk)
    reach, raised = doubts_of(specimen_set)
    ((_set, value),) = with_values([specimen_set])
    context = {"set": specimen_set, "value": value, "reach": reach, "nonconformances": raised}
    return render(request, "specimens/doubts.html", context)


def _successor(nonconformance: Nonconformance) -> Check | None:
    """The coring that has taken the failed check's place."""
    present, verdict = closing.present_check(nonconformance), nonconformance.lot.verdict
    if not (verdict and present and present.outcome is Outcome.SUPERSEDED):
        return None
    checks = verdict.judgement.checks
    return next((c for c in checks if c.supersedes and c.supersedes[1] in present.subject), None)


@project_page(*opening.OWNER_ROLES)
def reply_page(request: ProjectRequest, pk: int) -> HttpResponse:
    nonconformance = find(request, Nonconformance, pk)
    return form_page(
        request,
        ReplyForm(**bind(request), project=request.project),
        partial(closing.reply_to, request.user, nonconformance),
        title=_("Reply to %s") % nonconformance,
        button=_("Send to the supervisor"),
        template="nonconformances/reply.html",
        then=nonconformance,
    )


@project_page(Role.SUPERVISOR)
def turn_down(request: ProjectRequest, pk: int) -> HttpResponse:
    return turn_down_page(request, find(request, Nonconformance, pk), closing.turn_down_reply)


@project_page(Role.SUPERVISOR, Role.ADMIN)
def assign(request: ProjectRequest, pk: int) -> HttpResponse:
    return assignment_page(request, find(request, Nonconformance, pk))


@project_page(*SITE_TEAM)
def reply_file(request: ProjectRequest, pk: int) -> FileResponse:
    return file_response(find(request, ReplyFile, pk).file)


urlpatterns = [
    in_project("sets/<int:pk>/doubts/", doubts_page, "set-doubts"),
    in_project("nonconformances/", nonconformance_list, "nonconformances"),
    in_project("nonconformances/<int:pk>/", nonconformance_page, "nonconformance"),
    in_project("nonconformances/<int:pk>/reply/", reply_page, "nonconformance-reply"),
    in_project("nonconformances/<int:pk>/turn-down/", turn_down, "nonconformance-turn-down"),
    in_project("nonconformances/<int:pk>/owner/", assign, "nonconformance-assign"),
    in_project("nonconformances/files/<int:pk>/", reply_file, "reply-file"),
    in_project("lots/<int:pk>/nonconformances/new/", new_nonconformance, "nonconformance-new"),
]
