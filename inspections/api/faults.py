"""What the endpoints of nonconformances and findings share."""

from typing import Any

from django.http import FileResponse
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ..downloads import file_response
from ..models.nonconformances import Nonconformance, ReplyFile
from ..services import faults
from .base import ProjectViewSet, ReasonSerializer, RecordSerializer
from .signing import SigningViewSet


class ReplyFileSerializer(RecordSerializer):
    name = serializers.CharField(source="file.name")
    sha256 = serializers.CharField(source="file.sha256")

    class Meta:
        model = ReplyFile
        fields = ["id", "name", "sha256"]


class AssignmentSerializer(ReasonSerializer, RecordSerializer):
    class Meta:
        model = Nonconformance
        fields = ["owner", "due_on", "reason"]


def files_field() -> serializers.ListField:
    return serializers.ListField(child=serializers.FileField(), required=False)


class FaultViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, SigningViewSet):
    @extend_schema(request=AssignmentSerializer)
    @action(detail=True, methods=["post"])
    def assign(self, request: Request, **kwargs: Any) -> Response:
        record, values = self.get_object(), self.given(AssignmentSerializer)
        return self.show(faults.assign(self.actor, record, **values))


class FaultFileViewSet(ProjectViewSet):
    @extend_schema(responses={(200, "application/octet-stream"): bytes})
    def retrieve(self, request: Request, **kwargs: Any) -> FileResponse:
        return file_response(self.get_object().file)
