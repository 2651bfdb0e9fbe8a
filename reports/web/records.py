from django.http import FileResponse

from inspections.models.findings import Finding
from inspections.models.lots import Lot
from inspections.models.members import Member
from inspections.models.nonconformances import Nonconformance
from inspections.models.projects import EVERYONE, SITE_TEAM
from inspections.web.access import ProjectRequest, find, project_page
from inspections.web.routes import in_project

from ..downloads import (
    LEDGER_PATH,
    RECORD_PATH,
    finding_record_response,
    ledger_response,
    lot_record_response,
    member_record_response,
    nonconformance_record_response,
)


@project_page(*EVERYONE)
def lot_record(request: ProjectRequest, pk: int, **wanted: str) -> FileResponse:
    return lot_record_response(request, request.roles, find(request, Lot, pk), **wanted)


@project_page(*SITE_TEAM)
def nonconformance_record(request: ProjectRequest, pk: int, **wanted: str) -> FileResponse:
    return nonconformance_record_response(request, find(request, Nonconformance, pk), **wanted)


@project_page(*SITE_TEAM)
def finding_record(request: ProjectRequest, pk: int, **wanted: str) -> FileResponse:
    return finding_record_response(request, find(request, Finding, pk), **wanted)


@project_page(*SITE_TEAM)
def member_record(request: ProjectRequest, pk: int, **wanted: str) -> FileResponse:
    return member_record_response(request, find(request, Member, pk), **wanted)


@project_page(*EVERYONE)
def ledger_book(request: ProjectRequest, book: int, **form: str) -> FileResponse:
    return ledger_response(request.project, book, **form)


urlpatterns = [
    in_project(f"findings/{RECORD_PATH}", finding_record, "finding-record"),
    in_project(f"members/{RECORD_PATH}", member_record, "member-record"),
    in_project(LEDGER_PATH, ledger_book, "ledger"),
    in_project(f"lots/{RECORD_PATH}", lot_record, "lot-record"),
    in_project(f"nonconformances/{RECORD_PATH}", nonconformance_record, "nonconformance-record"),
]
