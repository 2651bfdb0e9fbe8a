"""Figures from the drawings, and the design's own limits."""

from functools import partial

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ..filters import DesignFilter
from ..models.entries import DesignFigures, ProjectLimit
from ..models.projects import Role
from ..services.designs import replace_limit, state_design_figures
from .base import ProjectRecords, RecordSerializer, routes
from .previews import ImpactSerializer, WideChanges, seen_field


class DesignFiguresSerializer(RecordSerializer):
    values = serializers.DictField()

    class Meta:
        model = DesignFigures
        fields = ["id", "lot", "item", "specification", "values", "reason", "created_at"]


class Designs(ProjectRecords):
    """The newest record for a lot, item and specification counts."""

    queryset = DesignFigures.objects.all()
    serializer_class = DesignFiguresSerializer
    filterset_class = DesignFilter
    writers = (Role.INSPECTOR, Role.ADMIN)

    def create(self, request: Request, project_id: int) -> Response:
        return self.show(state_design_figures(self.actor, **self.given()), created=True)


class ProjectLimitSerializer(RecordSerializer):
    spares_signed = serializers.BooleanField(
        default=True, help_text="Lots that are accepted already keep the limit that they have."
    )
    seen = seen_field()

    class Meta:
        model = ProjectLimit
        fields = [
            "id",
            "item",
            "name",
            "lower",
            "upper",
            "reason",
            "spares_signed",
            "seen",
            "undoes",
            "created_at",
            "created_by",
        ]


class Limits(WideChanges):
    """The newest record of a limit counts. One with neither bound restores the standard's."""

    queryset = ProjectLimit.objects.all()
    serializer_class = ProjectLimitSerializer
    filterset_fields = ["item"]
    writers = (Role.ADMIN,)

    def create(self, request: Request, project_id: int) -> Response:
        replace = partial(replace_limit, self.actor, self.project)
        return self.show(self.changed(replace, self.given()), created=True)

    @extend_schema(responses=ImpactSerializer)
    @action(detail=False, methods=["post"])
    def preview(self, request: Request, project_id: int) -> Response:
        """Each verdict that the limit would move. Nothing is stored."""
        return self.previewed(partial(replace_limit, self.actor, self.project), self.given())


urlpatterns = routes({"designs": Designs, "limits": Limits})
