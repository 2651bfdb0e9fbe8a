"""Findings: what people saw wrong for themselves."""

from functools import partial

from django import forms
from django.http import FileResponse, HttpResponse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ..downloads import file_response
from ..models.findings import Finding, FindingFile, FindingReply
from ..models.lots import Lot
from ..models.projects import SITE_TEAM
from ..services import findings
from ..services.access import people_of, require_role
from ..services.faults import ASSIGNERS, OWNER_ROLES
from .access import ProjectRequest, find, project_page
from .faults import (
    ManyFilesField,
    assignment_page,
    fault_context,
    list_page,
    turn_down_page,
    usual_initial,
)
from .forms import RecordForm, bind, form_page
from .routes import in_project
from .signing_forms import CommentForm, seen_field, signing_page


class WithPhotosForm(RecordForm):
    files = ManyFilesField(label=gettext_lazy("Photos"), required=False)  # type: ignore[assignment]


class FindingForm(WithPhotosForm):
    member = forms.ChoiceField(label=gettext_lazy("member"), required=False)

    class Meta:
        model = Finding
        fields = ["description", "member", "owner", "due_on"]


class FindingReplyForm(WithPhotosForm):
    class Meta:
        model = FindingReply
        fields = ["description"]


class ClosingForm(CommentForm):
    reply = seen_field()


@project_page(*SITE_TEAM)
def finding_list(request: ProjectRequest) -> HttpResponse:
    return list_page(request, findings.FindingFilter, "findings/list.html")


@project_page(*findings.RAISERS)
def new_finding(request: ProjectRequest, pk: int) -> HttpResponse:
    lot, project = find(request, Lot, pk), request.project
    initial = {"member": request.GET.get("member", ""), **usual_initial(lot)}
    form = FindingForm(**bind(request), project=project, initial=initial)
    form.offer("owner", people_of(project, *OWNER_ROLES))
    names = lot.members.order_by("pk").values_list("name", flat=True)
    form.fields["member"].choices = [("", _("The whole lot")), *((n, n) for n in names)]  # type: ignore[attr-defined]
    return form_page(
        request,
        form,
        partial(findings.raise_finding, request.user, lot),
        title=_("Raise a finding on %s") % lot,
        intro=_("The lot cannot be submitted or accepted until the finding is closed."),
    )


@project_page(*SITE_TEAM)
def finding_page(request: ProjectRequest, pk: int) -> HttpResponse:
    finding = find(request, Finding, pk)
    if request.method == "POST":
        require_role(request.roles, findings.closers_of(finding))
    replies = list(
        finding.replies.select_related("created_by").prefetch_related("files__file").order_by("pk")
    )
    may_close = request.roles.intersection(findings.closers_of(finding))
    context = fault_context(request, finding) | {
        "finding": finding,
        "photos": finding.files.filter(reply=None).select_related("file"),
        "replies": replies,
        "may_close": may_close,
        "decidable": may_close and finding.state == Finding.State.REPLIED,
    }
    return signing_page(
        request,
        ClosingForm(**bind(request)),
        lambda signer, **values: findings.close_finding(signer, finding, **values),
        shown={"reply": replies[-1].pk if replies else 0},
        template="findings/finding.html",
        title=finding.code,
        button=_("Sign and close"),
        then=finding,
        context=context,
    )


@project_page(*OWNER_ROLES)
def reply_page(request: ProjectRequest, pk: int) -> HttpResponse:
    finding = find(request, Finding, pk)
    return form_page(
        request,
        FindingReplyForm(**bind(request), project=request.project),
        partial(findings.reply_to_finding, request.user, finding),
        title=_("Reply to %s") % finding.code,
        intro=finding.description,
        then=finding,
    )


@project_page(*findings.RAISERS)
def turn_down(request: ProjectRequest, pk: int) -> HttpResponse:
    finding = find(request, Finding, pk)
    require_role(request.roles, findings.closers_of(finding))
    return turn_down_page(request, finding, findings.turn_down_finding_reply)


@project_page(*ASSIGNERS)
def assign(request: ProjectRequest, pk: int) -> HttpResponse:
    return assignment_page(request, find(request, Finding, pk))


@project_page(*SITE_TEAM)
def finding_file(request: ProjectRequest, pk: int) -> FileResponse:
    return file_response(find(request, FindingFile, pk).file)


urlpatterns = [
    in_project("findings/", finding_list, "findings"),
    in_project("findings/<int:pk>/", finding_page, "finding"),
    in_project("findings/<int:pk>/reply/", reply_page, "finding-reply"),
    in_project("findings/<int:pk>/turn-down/", turn_down, "finding-turn-down"),
    in_project("findings/<int:pk>/owner/", assign, "finding-assign"),
    in_project("findings/files/<int:pk>/", finding_file, "finding-file"),
    in_project("lots/<int:pk>/findings/new/", new_finding, "finding-new"),
]
