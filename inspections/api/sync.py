"""The tablet's side of the API: today's work, lot packs, and sending records."""

from typing import Any

import msgspec
from django.middleware.csrf import get_token
from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.gzip import gzip_page
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from ..models.lots import Lot
from ..models.projects import Project
from ..services.backups import backed_up_to, restored_at
from ..services.refusals import Invalid
from ..services.sync.due import describe_due
from ..services.sync.packs import pack_of, take_offline
from ..services.sync.receiving import receive
from ..services.sync.records import FORMAT as FORMAT
from ..services.sync.records import MOST_RECORDS, RECORD_FORMATS, Answer, Disagreement, Status
from ..services.sync.senders import SENDERS
from ..services.sync.work import inspectable_lots, todays_work, work_in_brief
from .base import ProjectViewSet, ServiceViewSet
from .errors import ErrorDetailSerializer, error_body


def _objects(meaning: str) -> serializers.ListField:
    return serializers.ListField(child=serializers.DictField(), help_text=meaning)


class WorkQuerySerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=120, required=False, allow_blank=True)
    brief = serializers.BooleanField(
        required=False,
        help_text="List every lot under way, for a supervisor too, without what each lacks.",
    )
    due = serializers.BooleanField(
        required=False, help_text="Add the specimens that are due. This judges today's pours."
    )


class WorkSerializer(serializers.Serializer[Any]):
    format = serializers.IntegerField()
    now = serializers.DateTimeField()
    restored_at = serializers.DateTimeField(allow_null=True)
    backed_up_to = serializers.DateTimeField(allow_null=True)
    csrf_token = serializers.CharField()
    user = serializers.DictField()
    projects = _objects("Those in which the caller is an inspector.")
    lots = _objects("Open lots, the caller's first, each with what it lacks.")
    storeys = serializers.ListField(child=serializers.DictField(), required=False)
    due = serializers.ListField(child=serializers.DictField(), required=False)
    left_out = serializers.IntegerField(required=False, help_text="Lots beyond a brief list.")


class PackSerializer(serializers.Serializer[Any]):
    format = serializers.IntegerField()
    lot = serializers.DictField()
    stamp = serializers.CharField(help_text="As in the brief list, until the pack is outdated.")
    standing = serializers.DictField(help_text="Failures, nonconformances and holds.")
    storeys = _objects("The lot's own, and those of its members.")
    drawings = serializers.DictField(help_text="By storey: the picture, and its pins by mark.")
    grout_mixes = serializers.ListField(child=serializers.CharField())
    time_zone = serializers.CharField()
    members = _objects("The lot's members.")
    items = _objects("The checklist, with each item's fields, sample and resolved limits.")
    item_codes = serializers.ListField(child=serializers.CharField(), help_text="Of its kind.")
    entries = _objects("The entries that count.")
    batches = _objects("The lot's batches.")
    sets = _objects("The lot's specimen sets.")
    forms = serializers.DictField()


class SendingSerializer(serializers.Serializer[Any]):
    format = serializers.IntegerField(min_value=min(RECORD_FORMATS), max_value=max(RECORD_FORMATS))
    records = serializers.ListField(
        child=serializers.JSONField(allow_null=True),
        max_length=MOST_RECORDS,
        help_text="Each has `id` (a UUID made on the device), `type` (such as entry, photo or "
        "batch), `lot` and `taken_at`. One that cannot be read is refused by itself.",
    )


class AnswerSerializer(serializers.Serializer[Any]):
    id = serializers.CharField(allow_null=True)
    result = serializers.ChoiceField([each.value for each in Status])
    record = serializers.IntegerField(allow_null=True)
    error = ErrorDetailSerializer(allow_null=True)
    held = serializers.DictField(
        required=False,
        allow_null=True,
        help_text="In a conflict over an entry: the server's version, or null if it is retracted.",
    )


class AnswersSerializer(serializers.Serializer[Any]):
    answers = AnswerSerializer(many=True)
    received_at = serializers.DateTimeField()
    restored_at = serializers.DateTimeField(allow_null=True)


class WorkViewSet(ServiceViewSet):
    @extend_schema(
        operation_id="tablet_work", parameters=[WorkQuerySerializer], responses=WorkSerializer
    )
    def retrieve(self, request: Request) -> Response:
        """The caller's open lots in every project. `name` searches signed lots too."""
        query = WorkQuerySerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        listing = work_in_brief if query.validated_data.get("brief") else todays_work
        work = listing(self.actor, query.validated_data.get("name", ""))
        if query.validated_data.get("due"):
            projects = Project.objects.filter(pk__in=[each["id"] for each in work["projects"]])
            work["due"] = [describe_due(project) for project in projects]
        work |= {"restored_at": restored_at(), "backed_up_to": backed_up_to()}
        return _fresh(work | {"csrf_token": get_token(request._request)})


class SyncViewSet(ProjectViewSet):
    readers = SENDERS

    @extend_schema(operation_id="sync_send", request=SendingSerializer, responses=AnswersSerializer)
    def send(self, request: Request, project_id: int) -> Response:
        """Send records. Each gets its own answer, and none is ever taken twice."""
        records = _records_in(request.data)
        answers = receive(self.actor, self.project, records)
        moments = {"received_at": timezone.now(), "restored_at": restored_at()}
        return _fresh({"answers": list(map(_shown, records, answers)), **moments})

    @extend_schema(operation_id="sync_pack", responses=PackSerializer)
    def pack(self, request: Request, project_id: int, pk: int) -> Response:
        """All that a tablet needs to inspect the lot offline."""
        return _fresh(pack_of(self._lot(pk)))

    @extend_schema(operation_id="sync_take_offline", request=None, responses=PackSerializer)
    def take(self, request: Request, project_id: int, pk: int) -> Response:
        """The same, after drawing the lot's sample if nobody has."""
        take_offline(self.actor, self._lot(pk))
        return _fresh(pack_of(self._lot(pk)))

    def _lot(self, pk: int) -> Lot:
        return get_object_or_404(inspectable_lots(), project=self.project, pk=pk)


def _records_in(body: Any) -> list[Any]:
    """SendingSerializer's checks, without its cost of encoding every record again."""
    stated = body.get("format") if isinstance(body, dict) else None
    if type(stated) is not int or stated not in RECORD_FORMATS:
        problem = _("This server reads formats up to %d.") % max(RECORD_FORMATS)
        raise Invalid.field("format", problem)
    records = body.get("records")
    if not isinstance(records, list) or len(records) > MOST_RECORDS:
        raise Invalid.field("records", _("Expected a list of at most %d records.") % MOST_RECORDS)
    return records


def _shown(given: Any, answer: Answer) -> dict[str, Any]:
    device_id = given.get("id") if isinstance(given, dict) else None
    error = None
    if refusal := answer.refusal:
        error = error_body(refusal.code, refusal.message, refusal.fields)["error"]
    return {
        "id": device_id if isinstance(device_id, str) and device_id.isascii() else None,
        "result": answer.status,
        "record": answer.record,
        "error": error,
    } | ({"held": refusal.held} if isinstance(refusal, Disagreement) else {})


def _fresh(data: dict[str, Any]) -> Response:
    return Response(msgspec.to_builtins(data), headers={"Cache-Control": "no-store"})


urlpatterns = [
    path("tablet/", WorkViewSet.as_view({"get": "retrieve"}), name="api-tablet-work"),
    path("projects/<int:project_id>/sync/", SyncViewSet.as_view({"post": "send"}), name="api-sync"),
    path(
        "projects/<int:project_id>/sync/lots/<int:pk>/",
        gzip_page(SyncViewSet.as_view({"get": "pack", "post": "take"})),
        name="api-sync-pack",
    ),
]
