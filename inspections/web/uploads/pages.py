"""From choosing a file to its stored rows."""

from functools import partial

from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from ...downloads import file_response
from ...models.lots import Lot
from ...models.projects import EVERYONE, Role
from ...models.uploads import LayoutAnswer, Upload
from ...services.exports.background import mark_if_large
from ...services.refusals import Conflict, Invalid
from ...services.uploads import actions
from ...services.uploads.actions import UPLOADERS
from ...services.uploads.answers import described, forget, remembered
from ...services.uploads.plan import Effect
from ...services.uploads.preview import preview_of
from ...services.uploads.sight import uploads_in_sight
from ...services.uploads.withdrawal import may_withdraw, withdraw_upload
from ...workbook_downloads import marked_response
from ...workbooks import limits
from ...workbooks.reading import TABLES
from ...workbooks.tables.declared import TABLES_WITH_NO_PLAN
from ..access import ProjectRequest, find, project_page
from ..forms import ReasonForm, bind, form_page, show_refusal
from ..paging import page_of
from .forms import Choices, ReportNumbersForm, UploadForm
from .sheets import USES, Sheets

_LOTS_SHOWN = 100


def _upload(request: ProjectRequest, pk: int) -> Upload:
    return find(request, uploads_in_sight(request.roles).select_related("file"), pk)


@project_page(*EVERYONE)
def uploads(request: ProjectRequest) -> HttpResponse:
    form = UploadForm(
        request.project, initial={"default_lot": request.GET.get("lot")}, **bind(request)
    )
    if form.is_valid():
        try:
            return redirect(
                actions.start_upload(request.user, request.project, **form.cleaned_data)
            )
        except Invalid as refusal:
            show_refusal(form, refusal)
    listed = uploads_in_sight(request.roles).filter(project=request.project).defer("preview_json")
    context = {
        "form": form,
        "may_upload": not request.roles.isdisjoint(UPLOADERS),
        "page": page_of(request, listed.select_related("file", "created_by")),
        "tables": [*TABLES.values(), *TABLES_WITH_NO_PLAN],
        "megabytes": limits.FILE_BYTES // limits.MEGABYTE,
        "most_rows": f"{limits.ROWS:,}",
    }
    return render(request, "uploads/list.html", context)


@project_page(*EVERYONE)
def upload(request: ProjectRequest, pk: int) -> HttpResponse:
    return _show(request, _upload(request, pk), ReasonForm())


def _show(request: ProjectRequest, upload: Upload, form: ReasonForm) -> HttpResponse:
    preview = preview_of(upload)
    counts = {
        Effect.CORRECTION: preview.corrections,
        Effect.NEW: preview.new,
        Effect.UNCHANGED: preview.unchanged,
    }
    linked = Lot.objects.filter(pk__in=upload.lot_links.values("lot")).order_by("pk")
    stored = upload.state == Upload.State.PUBLISHED
    sheets = Sheets(preview, upload.answers)
    may_attach = preview.is_report and bool(preview.problems) and Role.LAB in request.roles
    context = {
        "sheets": sheets,
        "pointed": sheets.pointed_at(request.GET.get("at", "")),
        "uses": USES,
        "assumptions": [each for each in preview.warnings if each.assumed],
        "warnings": [each for each in preview.warnings if not each.assumed],
        "may_attach": may_attach,
        "upload": upload,
        "preview": preview,
        "choices": Choices(preview, upload.answers),
        "effects": [
            (effect, count, [row for row in preview.rows if row.effect is effect])
            for effect, count in counts.items()
            if count
        ],
        "form": form,
        "can_act": upload.is_waiting and upload.created_by_id == request.user.pk,
        "can_withdraw": stored and may_withdraw(request.user, request.roles, upload),
        "can_mark": any(problem.cell for problem in preview.problems) and not preview.is_report,
        "lots": (lots := list(linked[:_LOTS_SHOWN]) if stored else []),
        "more_lots": len(lots) == _LOTS_SHOWN,
        "judging": any(lot.is_stale for lot in lots),
    }
    return render(request, "uploads/upload.html", context)


@project_page(*EVERYONE)
def progress(request: ProjectRequest, pk: int) -> HttpResponse:
    upload = find(request, uploads_in_sight(request.roles).defer("preview_json"), pk)
    if not upload.is_busy:
        return HttpResponseClientRefresh()
    return render(request, "uploads/_progress.html", {"upload": upload})


@require_POST
@project_page(*UPLOADERS)
def answer(request: ProjectRequest, pk: int) -> HttpResponse:
    upload = _upload(request, pk)
    given = Choices(preview_of(upload), upload.answers).given(request.POST)
    return redirect(actions.answer_upload(request.user, upload, answers=given))


@require_POST
@project_page(*UPLOADERS)
def point(request: ProjectRequest, pk: int) -> HttpResponse:
    """One answer, about a cell or its row. An empty one takes an earlier answer back."""
    key = request.POST.get("key")
    given = {key: request.POST.get("answer", "")} if key else {}
    return redirect(actions.answer_upload(request.user, _upload(request, pk), answers=given))


@project_page(Role.LAB)
def attach(request: ProjectRequest, pk: int) -> HttpResponse:
    upload = _upload(request, pk)
    return form_page(
        request,
        ReportNumbersForm(**bind(request)),
        partial(actions.attach_unread_upload, request.user, upload),
        title=_("Attach %s as a stamped report") % upload,
        intro=_("Nothing is read from it. It is kept with the stored results of these numbers."),
        then=upload,
    )


@require_POST
@project_page(*UPLOADERS)
def store(request: ProjectRequest, pk: int) -> HttpResponse:
    upload, form = _upload(request, pk), ReasonForm(request.POST)
    form.fields["reason"].required = False  # the service knows whether one is needed
    if form.is_valid():
        try:
            return redirect(actions.confirm_upload(request.user, upload, **form.cleaned_data))
        except (Invalid, Conflict) as refusal:
            show_refusal(form, refusal)
    return _show(request, upload, form)


@require_POST
@project_page(*UPLOADERS)
def discard(request: ProjectRequest, pk: int) -> HttpResponse:
    actions.discard_upload(request.user, _upload(request, pk))
    messages.success(request, _("Discarded. Nothing of it was stored."))
    return redirect("uploads", request.project.pk)


@project_page(*UPLOADERS)
def withdraw(request: ProjectRequest, pk: int) -> HttpResponse:
    upload = _upload(request, pk)
    return form_page(
        request,
        ReasonForm(**bind(request)),
        partial(withdraw_upload, request.user, upload),
        title=_("Withdraw %s") % upload,
        intro=_(
            "Its sets, results, entries and temperatures will count no more, and their lots will "
            "be judged again. Members that it registered stay. The file stays on the record."
        ),
        button=_("Withdraw"),
        then=upload,
    )


@project_page(*EVERYONE)
def original(request: ProjectRequest, pk: int) -> FileResponse:
    return file_response(_upload(request, pk).file)


@project_page(*EVERYONE)
def marked(request: ProjectRequest, pk: int) -> FileResponse:
    """At once, however large the file is. No page links to it."""
    return marked_response(_upload(request, pk))


@project_page(*EVERYONE)
def start_marking(request: ProjectRequest, pk: int) -> HttpResponseBase:
    """A small file's marked copy, or the page of the job that makes a large one's."""
    refused = _upload(request, pk)
    if preview_of(refused).problems and (job := mark_if_large(request.user, refused)):
        return redirect(job)
    return marked_response(refused)


@project_page(*UPLOADERS)
def answers(request: ProjectRequest) -> HttpResponse:
    shared = LayoutAnswer.objects.filter(project=request.project).order_by("pk")
    givers = {(each.key, each.answer): each.user for each in shared.select_related("user")}
    givers = dict.fromkeys(remembered(request.user).items(), request.user) | givers
    if request.method == "POST":
        if (key := request.POST.get("forget", "")) in dict(givers.keys()):
            forget(request.user, request.project, key)
        return redirect(request.path)
    kept = [(key, *described(key, answer), user) for (key, answer), user in givers.items()]
    return render(request, "uploads/answers.html", {"answers": kept})
