"""The unverified limits, and the supervisor's confirming of them."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ..language import translate
from ..models.confirmations import LimitConfirmation
from ..models.projects import Role
from ..services.confirmations import confirm_limits, unverified_limits
from .base import ProjectViewSet, RecordSerializer, routes


class ConfirmLimitsSerializer(serializers.Serializer[Any]):
    items = serializers.ListField(child=serializers.CharField(), help_text="Their codes.")
    copy = serializers.CharField(max_length=200, help_text="The standard's edition and page.")


class LimitConfirmationSerializer(RecordSerializer):
    class Meta:
        model = LimitConfirmation
        fields = ["id", "copy", "created_by", "created_at"]


class UnverifiedLimitSerializer(serializers.Serializer[Any]):
    item = serializers.CharField()
    title = serializers.CharField()
    clause = serializers.CharField()
    requirement = serializers.CharField()
    confirmation = LimitConfirmationSerializer(allow_null=True)


class UnverifiedLimits(ProjectViewSet):
    queryset = LimitConfirmation.objects.all()
    serializer_class = UnverifiedLimitSerializer
    writers = (Role.SUPERVISOR,)
    pagination_class = None

    def list(self, request: Request, **kwargs: Any) -> Response:
        """Limits that no source attests, each with this project's confirmation of it, if any."""
        rows = [
            {
                "item": item.code,
                "title": translate(item.title),
                "clause": translate(item.citation.label),
                "requirement": translate(item.requirement),
                "confirmation": confirmation,
            }
            for item, confirmation in unverified_limits(self.project)
        ]
        return self.show(rows, many=True)

    @extend_schema(request=ConfirmLimitsSerializer, responses=UnverifiedLimitSerializer(many=True))
    @action(detail=False, methods=["post"], filter_backends=[])
    def confirm(self, request: Request, **kwargs: Any) -> Response:
        """Answers with the list as it then stands."""
        confirm_limits(self.actor, self.project, **self.given(ConfirmLimitsSerializer))
        return self.list(request)


urlpatterns = routes({"unverified-limits": UnverifiedLimits})
