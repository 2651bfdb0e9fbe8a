"""Findings with their replies, and the supervisor's parallel measurements."""

from typing import Any

from django.db.models import Prefetch
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.parsers import JSONParser, MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from ..models.findings import Finding, FindingFile, FindingReply, ParallelMeasurement
from ..models.lots import Lot
from ..models.projects import Role
from ..services import findings
from ..services.access import require_role
from ..services.parallel import comparisons_of, record_parallel
from .base import ProjectViewSet, ReasonSerializer, RecordSerializer, routes
from .faults import FaultFileViewSet, FaultViewSet, ReplyFileSerializer, files_field
from .signing import CommentSerializer, id_field, signature_response, signs

_RAISED = ["lot", "description", "member", "owner", "due_on", "pin_x", "pin_y"]


class FindingFileSerializer(ReplyFileSerializer):
    class Meta:
        model = FindingFile
        fields = [*ReplyFileSerializer.Meta.fields, "reply"]


class FindingReplySerializer(RecordSerializer):
    class Meta:
        model = FindingReply
        fields = ["id", "description", "turns_down", "created_by", "created_at"]


class NewFindingReplySerializer(RecordSerializer):
    files = files_field()

    class Meta:
        model = FindingReply
        fields = ["description", "files"]


class FindingSerializer(RecordSerializer):
    code = serializers.CharField()
    is_overdue = serializers.BooleanField()
    replies = FindingReplySerializer(many=True)
    files = FindingFileSerializer(many=True, help_text="Of the fault or, with `reply`, the repair.")

    class Meta:
        model = Finding
        fields = [
            "id", "code", *_RAISED, "by_supervisor", "is_overdue", "state", "replies", "files",
            "closure", "created_by", "created_at",
        ]  # fmt: skip


class NewFindingSerializer(RecordSerializer):
    files = files_field()

    class Meta:
        model = Finding
        fields = [*_RAISED, "files"]
        extra_kwargs = {"owner": {"required": False}, "due_on": {"required": False}}


class FindingClosingSerializer(CommentSerializer):
    reply = id_field("The newest reply that the signer saw, or 0.")


class Findings(FaultViewSet):
    """Photos are sent as `files` of a multipart request."""

    queryset = Finding.objects.prefetch_related(
        "project", Prefetch("replies", FindingReply.objects.order_by("pk")), "files__file"
    )
    serializer_class = FindingSerializer
    filterset_class = findings.FindingFilter
    parser_classes = (JSONParser, MultiPartParser)

    @extend_schema(request=NewFindingSerializer)
    def create(self, request: Request, **kwargs: Any) -> Response:
        require_role(self.roles, findings.RAISERS)
        raised = findings.raise_finding(self.actor, **self.given(NewFindingSerializer))
        return self.show(raised, created=True)

    @extend_schema(request=NewFindingReplySerializer, responses={201: FindingReplySerializer})
    @action(detail=True, methods=["post"])
    def reply(self, request: Request, **kwargs: Any) -> Response:
        finding, values = self.get_object(), self.given(NewFindingReplySerializer)
        reply = findings.reply_to_finding(self.actor, finding, **values)
        return Response(FindingReplySerializer(reply).data, status.HTTP_201_CREATED)

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"], url_path="turn-down")
    def turn_down(self, request: Request, **kwargs: Any) -> Response:
        finding, values = self.get_object(), self.given(ReasonSerializer)
        findings.turn_down_finding_reply(self.actor, finding, **values)
        return self.show(self.get_object())

    @signs(FindingClosingSerializer)
    @action(detail=True, methods=["post"])
    def close(self, request: Request, **kwargs: Any) -> Response:
        """With no reply waiting, the comment says why it is closed."""
        finding, (signer, values) = self.get_object(), self.signed(FindingClosingSerializer)
        return signature_response(findings.close_finding(signer, finding, **values))


@extend_schema(tags=["findings"])
class FindingFiles(FaultFileViewSet):
    queryset = FindingFile.objects.all()


class ParallelMeasurementSerializer(RecordSerializer):
    class Meta:
        model = ParallelMeasurement
        fields = ["id", "entry", "deviation", "note", "created_by", "created_at"]


class ComparisonSerializer(serializers.Serializer[Any]):
    measurement = ParallelMeasurementSerializer()
    contractors = serializers.CharField(help_text="The contractor's deviation, in mm.")
    difference = serializers.CharField()
    limit = serializers.CharField(source="band", allow_null=True)
    is_out = serializers.BooleanField()


@extend_schema(tags=["findings"])
class ParallelMeasurements(ProjectViewSet):
    queryset = Lot.objects.all()
    serializer_class = ComparisonSerializer
    writers = (Role.SUPERVISOR,)
    pagination_class = None

    @extend_schema(responses=ComparisonSerializer(many=True))
    @action(detail=True)
    def parallel(self, request: Request, **kwargs: Any) -> Response:
        """The supervisor's readings beside the contractor's. They move no verdict."""
        lot = self.get_object()
        return self.show(comparisons_of([lot])[lot.pk], many=True)

    @extend_schema(request=ParallelMeasurementSerializer, responses={201: ComparisonSerializer})
    @parallel.mapping.post
    def measure(self, request: Request, **kwargs: Any) -> Response:
        """`entry` is the contractor's reading of the point."""
        lot = self.get_object()
        own = record_parallel(self.actor, lot, **self.given(ParallelMeasurementSerializer))
        every = comparisons_of([lot])[lot.pk]
        return self.show(next(each for each in every if each.measurement == own), created=True)


urlpatterns = routes(
    {"findings": Findings, "finding-files": FindingFiles, "lots": ParallelMeasurements}
)
