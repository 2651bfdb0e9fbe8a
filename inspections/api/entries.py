"""Entries: everything but cubes that is measured, counted or observed."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from ..filters import EntryFilter
from ..models.entries import Entry
from ..models.lots import Lot
from ..models.projects import EVERYONE, Role
from ..services import entries
from ..services.attachments import attach_to_entry
from .base import OwnRecord, ProjectRecords, ReasonSerializer, RecordSerializer, routes
from .files import AttachmentSerializer, FileSerializer

FOUND = ["member", "batch", "instrument", "values", "not_applicable", "note"]


class EntrySerializer(RecordSerializer):
    values = serializers.DictField(
        required=False, help_text="By the fields that the lot's checklist names."
    )

    class Meta:
        model = Entry
        read_only_fields = [
            "corrects", "reason", "reinspection", "retracts", "author", "taken_at", "upload",
            "sheet", "cell", "created_at", "created_by",
        ]  # fmt: skip
        fields = ["id", "lot", "item", *FOUND, *read_only_fields]


class NewEntrySerializer(EntrySerializer):
    lot = OwnRecord(queryset=Lot.objects.all())


class EntryCorrectionSerializer(RecordSerializer):
    values = serializers.DictField(required=False)
    reason = serializers.CharField(max_length=1000)

    class Meta:
        model = Entry
        fields = [*FOUND, "reinspection", "reason"]


class EntryAssignmentSerializer(serializers.Serializer[Any]):
    lot = OwnRecord(queryset=Lot.objects.all())
    entries = OwnRecord(queryset=Entry.objects.all(), many=True, allow_empty=False)


class Entries(ProjectRecords):
    queryset = Entry.objects.all()
    serializer_class = EntrySerializer
    filterset_class = EntryFilter
    readers = EVERYONE
    writers = (Role.INSPECTOR, Role.LAB)

    def get_queryset(self) -> QuerySet[Entry]:
        return super().get_queryset().filter(entries.in_sight(self.roles))

    @extend_schema(request=NewEntrySerializer)
    def create(self, request: Request, project_id: int) -> Response:
        """An impossible value is refused. One that is merely bad is saved, and fails."""
        entry = entries.record_entry(self.actor, **self.given(NewEntrySerializer))
        return self.show(entry, created=True)

    @extend_schema(request=EntryCorrectionSerializer, responses={201: EntrySerializer})
    @action(detail=True, methods=["post"])
    def correct(self, request: Request, project_id: int, pk: int) -> Response:
        entry, given = self.get_object(), self.given(EntryCorrectionSerializer)
        return self.show(entries.correct_entry(self.actor, entry, **given), created=True)

    @extend_schema(request=ReasonSerializer, responses={201: EntrySerializer})
    @action(detail=True, methods=["post"])
    def retract(self, request: Request, project_id: int, pk: int) -> Response:
        entry, given = self.get_object(), self.given(ReasonSerializer)
        return self.show(entries.retract_entry(self.actor, entry, **given), created=True)

    @extend_schema(request=FileSerializer, responses={201: AttachmentSerializer})
    @action(detail=True, methods=["post"], parser_classes=[MultiPartParser])
    def attach(self, request: Request, project_id: int, pk: int) -> Response:
        attached = attach_to_entry(self.actor, self.get_object(), **self.given(FileSerializer))
        return Response(AttachmentSerializer(attached).data, 201)

    @extend_schema(request=EntryAssignmentSerializer, responses={204: None})
    @action(detail=False, methods=["post"])
    def assign(self, request: Request, project_id: int) -> Response:
        """Put uploaded entries that came with no lot into one."""
        entries.assign_entries(self.actor, **self.given(EntryAssignmentSerializer))
        return Response(status=204)


urlpatterns = routes({"entries": Entries})
