from collections.abc import Iterable
from typing import Any

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request

from inspections.api.base import ProjectViewSet
from inspections.models.findings import Finding
from inspections.models.lots import Lot
from inspections.models.members import Member
from inspections.models.nonconformances import Nonconformance
from inspections.models.projects import EVERYONE
from inspections.models.specimens import SpecimenSet

from ..documents import LANGUAGES, Format
from ..downloads import (
    CERTIFICATE,
    LEDGER_PATH,
    RECORD_PATH,
    SUB_DIVISION,
    SUB_ITEM,
    finding_record_response,
    ledger_response,
    lot_record_response,
    member_record_response,
    nonconformance_record_response,
)
from ..records.catalogue import LOT_RECORDS
from ..records.finding import FINDING_RECORDS
from ..records.nonconformance import NONCONFORMANCE_RECORDS

_FILES = {(200, kind.content_type): OpenApiTypes.BINARY for kind in Format}


def _parameters(records: Iterable[str] = ()) -> list[OpenApiParameter]:
    choices = {"record": records, "language": LANGUAGES, "extension": map(str, Format)}
    return [
        OpenApiParameter(name, str, "path", enum=list(each))
        for name, each in choices.items()
        if each
    ]


class FileViewSet(ProjectViewSet):
    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        """A client may accept only the file's type. A refusal is JSON all the same."""
        return super().perform_content_negotiation(request, force=True)


class LotRecords(FileViewSet):
    queryset = Lot.objects.all()
    readers = EVERYONE

    @extend_schema(
        operation_id="lots_record",
        parameters=[
            *_parameters([*LOT_RECORDS, SUB_ITEM, SUB_DIVISION]),
            OpenApiParameter("verdict", int, description="An earlier verdict of the lot."),
        ],
        responses=_FILES,
    )
    def retrieve(self, request: Request, project_id: int, pk: int, **wanted: str) -> FileResponse:
        """A record of the lot as it was signed, or else a draft. A lab may read `strength`."""
        lot = get_object_or_404(self.get_queryset(), pk=pk)
        return lot_record_response(request, self.roles, lot, **wanted)


class NonconformanceRecords(FileViewSet):
    queryset = Nonconformance.objects.all()

    @extend_schema(
        operation_id="nonconformances_record",
        parameters=_parameters(NONCONFORMANCE_RECORDS),
        responses=_FILES,
    )
    def retrieve(self, request: Request, project_id: int, pk: int, **wanted: str) -> FileResponse:
        """The notice of a nonconformance, or the reply to it."""
        nonconformance = get_object_or_404(self.get_queryset(), pk=pk)
        return nonconformance_record_response(request, nonconformance, **wanted)


class FindingRecords(FileViewSet):
    queryset = Finding.objects.all()

    @extend_schema(
        operation_id="findings_record", parameters=_parameters(FINDING_RECORDS), responses=_FILES
    )
    def retrieve(self, request: Request, project_id: int, pk: int, **wanted: str) -> FileResponse:
        """The supervisor's notice of a finding, or the reply to it."""
        finding = get_object_or_404(self.get_queryset(), pk=pk)
        return finding_record_response(request, finding, **wanted)


class MemberRecords(FileViewSet):
    queryset = Member.objects.all()

    @extend_schema(
        operation_id="members_record", parameters=_parameters([CERTIFICATE]), responses=_FILES
    )
    def retrieve(self, request: Request, project_id: int, pk: int, **wanted: str) -> FileResponse:
        """A precast piece's works certificate. It is a draft until the plant's lot is accepted."""
        member = get_object_or_404(self.get_queryset(), pk=pk)
        return member_record_response(request, member, **wanted)


class Ledger(FileViewSet):
    queryset = SpecimenSet.objects.all()
    readers = EVERYONE

    @extend_schema(operation_id="sets_ledger", parameters=_parameters(), responses=_FILES)
    def retrieve(self, request: Request, project_id: int, book: int, **form: str) -> FileResponse:
        """The ledger of specimens. Book 1 has the first thousand sets."""
        return ledger_response(self.project, book, **form)


def download(route: str, viewset: type[FileViewSet], name: str) -> URLPattern:
    view = viewset.as_view({"get": "retrieve"})
    return path(f"projects/<int:project_id>/{route}", view, name=f"api-{name}")


urlpatterns = [
    download(f"lots/{RECORD_PATH}", LotRecords, "lot-record"),
    download(f"nonconformances/{RECORD_PATH}", NonconformanceRecords, "nonconformance-record"),
    download(f"findings/{RECORD_PATH}", FindingRecords, "finding-record"),
    download(f"members/{RECORD_PATH}", MemberRecords, "member-record"),
    download(LEDGER_PATH, Ledger, "ledger"),
]
