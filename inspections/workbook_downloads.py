"""Workbooks to download: lists, templates, and refused files with their cells marked."""

from collections.abc import Callable, Collection, Mapping
from tempfile import TemporaryFile
from typing import IO

from django.http import FileResponse, Http404
from django.utils import timezone

from .models.jobs import marked_name
from .models.projects import Project
from .models.uploads import Upload
from .services.exports.catalogue import EXPORTS, export_list
from .services.exports.marked import write_marked_copy
from .services.exports.templates import template_for
from .services.uploads.preview import preview_of
from .workbooks.reading import ALL_TABLES
from .workbooks.writing import CONTENT_TYPE, Listing, write_listings


def export_response(
    project: Project, roles: Collection[str], name: str, query: Mapping[str, str]
) -> FileResponse:
    if name not in EXPORTS:
        raise Http404
    with timezone.override(project.zone):
        listings = export_list(project, roles, name, query)
        return _workbook(f"{name}-{project.today()}", lambda into: write_listings(listings, into))


def template_response(project: Project, table: str, *, with_due_sets: bool) -> FileResponse:
    if table not in ALL_TABLES:
        raise Http404
    listing = template_for(project, table, with_due_sets=with_due_sets)
    name = f"{listing.name}-{project.today()}" if with_due_sets else listing.name
    return listing_response(listing, name)


def listing_response(listing: Listing, name: str) -> FileResponse:
    return _workbook(name, lambda into: write_listings([listing], into))


def marked_response(upload: Upload) -> FileResponse:
    if not preview_of(upload).problems:
        raise Http404
    return _workbook(marked_name(upload), lambda into: write_marked_copy(upload, into))


def _workbook(name: str, write: Callable[[IO[bytes]], None]) -> FileResponse:
    file = TemporaryFile()  # noqa: SIM115 (the response closes it)
    write(file)
    file.seek(0)
    return FileResponse(
        file, as_attachment=True, filename=f"{name}.xlsx", content_type=CONTENT_TYPE
    )
