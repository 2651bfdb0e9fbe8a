"""Lists and templates to download."""

from django.core.files.storage import default_storage
from django.http import FileResponse, Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from ..models.jobs import ListExport
from ..models.projects import EVERYONE
from ..services.access import require_role
from ..services.exports.background import start_if_long
from ..services.exports.catalogue import EXPORTS
from ..services.refusals import Conflict
from ..services.uploads.sight import uploads_in_sight
from ..workbook_downloads import export_response, template_response
from ..workbooks.writing import CONTENT_TYPE
from .access import ProjectRequest, find, project_page
from .routes import in_project


@project_page(*EVERYONE)
def export(request: ProjectRequest, name: str) -> FileResponse:
    """At once, however long the list is. No page links to it."""
    return export_response(request.project, request.roles, name, request.GET)


@project_page(*EVERYONE)
def start_export(request: ProjectRequest, name: str) -> HttpResponseBase:
    """A short list's file, or the page of the job that makes a long one's."""
    if name not in EXPORTS:
        raise Http404
    if job := start_if_long(request.user, request.project, name, request.GET):
        return redirect(job)
    return export_response(request.project, request.roles, name, request.GET)


@project_page(*EVERYONE)
def export_page(request: ProjectRequest, pk: int) -> HttpResponse:
    return render(request, "exports/job.html", {"job": _own_job(request, pk)})


@project_page(*EVERYONE)
def export_file(request: ProjectRequest, pk: int) -> FileResponse:
    job = _own_job(request, pk)
    if job.state != ListExport.State.READY or not default_storage.exists(job.path):
        raise Conflict(_("This file is not ready, or is no longer kept. Ask for it again."))
    file = default_storage.open(job.path)
    return FileResponse(file, as_attachment=True, filename=str(job), content_type=CONTENT_TYPE)


def _own_job(request: ProjectRequest, pk: int) -> ListExport:
    job = find(request, ListExport.objects.filter(requested_by=request.user), pk)
    require_role(request.roles, EXPORTS[job.name].readers)
    if job.upload_id:
        find(request, uploads_in_sight(request.roles), job.upload_id)
    return job


@project_page(*EVERYONE)
def template(request: ProjectRequest, table: str) -> FileResponse:
    return template_response(request.project, table, with_due_sets="due" in request.GET)


urlpatterns = [
    in_project("exports/<slug:name>.xlsx", export, "export"),
    in_project("exports/<slug:name>/", start_export, "export-start"),
    in_project("exports/jobs/<int:pk>/", export_page, "list-export"),
    in_project("exports/jobs/<int:pk>/file/", export_file, "list-export-file"),
    in_project("uploads/templates/<slug:table>.xlsx", template, "upload-template"),
]
