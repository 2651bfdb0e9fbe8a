"""Nonconformances, their replies and their closing."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.parsers import JSONParser, MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from ..language import translate
from ..models.nonconformances import Nonconformance, Reply, ReplyFile
from ..services.nonconformances import closing, opening
from ..services.nonconformances.filters import NonconformanceFilter
from ..services.nonconformances.reach import reach_of
from .base import ReasonSerializer, RecordSerializer, routes
from .faults import AssignmentSerializer as AssignmentSerializer
from .faults import FaultFileViewSet, FaultViewSet, ReplyFileSerializer, files_field
from .signing import (
    NamedSerializer,
    SignVerdictSerializer,
    id_field,
    signature_response,
    signs,
)

_STATED = ["route", "description", "organisation", "qualification", "reference"]


class ReplySerializer(RecordSerializer):
    files = ReplyFileSerializer(many=True)

    class Meta:
        model = Reply
        fields = ["id", *_STATED, "files", "created_by", "created_at"]


class NewReplySerializer(RecordSerializer):
    files = files_field()

    class Meta:
        model = Reply
        fields = [*_STATED, "files"]


class NonconformanceSerializer(RecordSerializer):
    code = serializers.CharField()
    title = serializers.SerializerMethodField()
    is_overdue = serializers.BooleanField()
    replies = ReplySerializer(many=True)

    class Meta:
        model = Nonconformance
        fields = [
            "id", "code", "title", "lot", "verdict", "rule", "subject", "reason", "owner",
            "due_on", "is_overdue", "state", "reply", "replies", "turned_down", "route", "closure",
            "created_by", "created_at",
        ]  # fmt: skip

    def get_title(self, nonconformance: Nonconformance) -> str:
        return translate(nonconformance.title)


class OpeningSerializer(ReasonSerializer, RecordSerializer):
    class Meta:
        model = Nonconformance
        fields = ["lot", "rule", "subject", "reason", "owner", "due_on"]
        extra_kwargs = {"owner": {"required": False}, "due_on": {"required": False}}


class ClosingSerializer(SignVerdictSerializer):
    reply = id_field("The reply that the signer saw.")


class ReachSerializer(serializers.Serializer[Any]):
    batches = NamedSerializer(many=True)
    members = NamedSerializer(many=True)
    locations = serializers.ListField(child=serializers.CharField())


class NonconformanceViewSet(FaultViewSet):
    queryset = Nonconformance.objects.prefetch_related("project", "replies__files__file")
    serializer_class = NonconformanceSerializer
    filterset_class = NonconformanceFilter

    @extend_schema(request=OpeningSerializer)
    def create(self, request: Request, **kwargs: Any) -> Response:
        """For a check that can never be completed. A failed check gets one by itself."""
        opened = opening.open_nonconformance(self.actor, **self.given(OpeningSerializer))
        return self.show(opened, created=True)

    @extend_schema(responses=ReachSerializer)
    @action(detail=True)
    def reach(self, request: Request, **kwargs: Any) -> Response:
        """Every batch, member and location that the failure touches."""
        return Response(ReachSerializer(reach_of(self.get_object())).data)

    @extend_schema(request=NewReplySerializer, responses={201: ReplySerializer})
    @action(detail=True, methods=["post"], parser_classes=[MultiPartParser, JSONParser])
    def reply(self, request: Request, **kwargs: Any) -> Response:
        reply = closing.reply_to(self.actor, self.get_object(), **self.given(NewReplySerializer))
        return Response(ReplySerializer(reply).data, status.HTTP_201_CREATED)

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"], url_path="turn-down")
    def turn_down(self, request: Request, **kwargs: Any) -> Response:
        record, values = self.get_object(), self.given(ReasonSerializer)
        return self.show(closing.turn_down_reply(self.actor, record, **values))

    @signs(ClosingSerializer)
    @action(detail=True, methods=["post"])
    def close(self, request: Request, **kwargs: Any) -> Response:
        record, (signer, values) = self.get_object(), self.signed(ClosingSerializer)
        return signature_response(closing.close_nonconformance(signer, record, **values))


@extend_schema(tags=["nonconformances"])
class ReplyFileViewSet(FaultFileViewSet):
    queryset = ReplyFile.objects.all()


urlpatterns = routes({"nonconformances": NonconformanceViewSet, "reply-files": ReplyFileViewSet})
