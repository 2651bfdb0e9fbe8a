"""What waits for the caller."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from ..models.projects import EVERYONE
from ..services.inbox import Inbox
from .base import ProjectViewSet, routes


class InboxQuerySerializer(serializers.Serializer[Any]):
    items = serializers.IntegerField(
        min_value=0, max_value=500, default=20, help_text="How many to list of each tray."
    )


class InboxItemSerializer(serializers.Serializer[Any]):
    title = serializers.CharField()
    url = serializers.CharField(help_text="The path of the page where it is dealt with.")
    detail = serializers.CharField()
    due_on = serializers.DateField(allow_null=True)
    fails = serializers.BooleanField()


class TraySerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    title = serializers.CharField()
    urgent = serializers.BooleanField()
    count = serializers.IntegerField()
    items = InboxItemSerializer(many=True)


class Trays(ProjectViewSet):
    serializer_class = TraySerializer
    readers = EVERYONE
    pagination_class = None
    filter_backends = ()

    @extend_schema(tags=["inbox"], parameters=[InboxQuerySerializer])
    def list(self, request: Request, project_id: int) -> Response:
        """The trays that hold anything, most urgent first."""
        asked = InboxQuerySerializer(data=request.query_params)
        asked.is_valid(raise_exception=True)
        trays = [
            vars(tray) | {"count": count, "items": tray.first(asked.validated_data["items"])}
            for tray in Inbox(self.actor, self.project, self.roles).trays()
            if (count := tray.count())
        ]
        return self.show(trays, many=True)


urlpatterns = routes({"inbox": Trays})
