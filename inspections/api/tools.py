"""Rechecks as built: tried freely, or attached to a nonconformance."""

from typing import Any

from django.http import Http404
from django_filters.rest_framework import FilterSet
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ..filters import IdFilter
from ..language import translate
from ..models.nonconformances import Nonconformance
from ..models.tools import ToolCalculation
from ..services.tools import CALCULATORS, as_found, attach_calculation, calculate
from ..standards.registry import TOOLS
from .base import OwnRecord, ProjectRecords, RecordSerializer, ServiceViewSet, routes
from .checklists import describe_field


class Translated(serializers.CharField):
    def to_representation(self, value: Any) -> str:
        return translate(value)


class WrittenSumSerializer(serializers.Serializer[Any]):
    label = Translated()  # type: ignore[assignment]
    text = serializers.CharField()
    holds = serializers.BooleanField(allow_null=True, help_text="Null where nothing is compared.")


class ToolResultSerializer(serializers.Serializer[Any]):
    sums = WrittenSumSerializer(many=True)
    warnings = serializers.ListField(child=Translated())


class ToolValuesSerializer(serializers.Serializer[Any]):
    values = serializers.DictField(help_text="By the fields that the tool names.")


class ToolSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    title = Translated()
    clause = serializers.CharField(source="citation")
    evidence = serializers.CharField(source="citation.evidence")
    inputs = serializers.SerializerMethodField()

    def get_inputs(self, tool: Any) -> list[dict[str, Any]]:
        return [describe_field(field) for field in tool.fields]


class Tools(ServiceViewSet):
    serializer_class = ToolSerializer
    pagination_class = None
    filter_backends = ()
    lookup_field = "code"
    lookup_value_converter = "slug"

    def list(self, request: Request) -> Response:
        return self.show(TOOLS.values(), many=True)

    @extend_schema(
        parameters=[OpenApiParameter("code", OpenApiTypes.STR, OpenApiParameter.PATH)],
        request=ToolValuesSerializer,
        responses=ToolResultSerializer,
    )
    @action(detail=True, methods=["post"])
    def calculate(self, request: Request, code: str) -> Response:
        """Nothing is saved."""
        if code not in TOOLS:
            raise Http404
        _, result = calculate(code, **self.given(ToolValuesSerializer))
        return Response(ToolResultSerializer(result).data)


class ToolCalculationSerializer(RecordSerializer):
    values = serializers.DictField()
    result = ToolResultSerializer(read_only=True)

    class Meta:
        model = ToolCalculation
        read_only_fields = ["edition", "created_at", "created_by"]
        fields = ["id", "nonconformance", "tool", "values", "note", "result", *read_only_fields]


class RecheckSerializer(serializers.Serializer[Any]):
    nonconformance = OwnRecord(queryset=Nonconformance.objects.all())
    tool = serializers.ChoiceField(list(TOOLS))


class CalculationFilter(FilterSet):
    nonconformance = IdFilter()

    class Meta:
        model = ToolCalculation
        fields = ["nonconformance", "tool"]


class Calculations(ProjectRecords):
    """Calculations attached to nonconformances. They change no verdict and close nothing."""

    queryset = ToolCalculation.objects.all()
    serializer_class = ToolCalculationSerializer
    filterset_class = CalculationFilter
    writers = CALCULATORS

    def create(self, request: Request, project_id: int) -> Response:
        return self.show(attach_calculation(self.actor, **self.given()), created=True)

    @extend_schema(parameters=[RecheckSerializer], responses=ToolValuesSerializer)
    @action(detail=False, url_path="as-found", filter_backends=())
    def as_found(self, request: Request, project_id: int) -> Response:
        """The figures that a tool starts from: the leanest wash, and the weakest failed set."""
        asked = RecheckSerializer(data=request.query_params, context=self.get_serializer_context())
        asked.is_valid(raise_exception=True)
        tool, nonconformance = (asked.validated_data[name] for name in ("tool", "nonconformance"))
        return Response({"values": as_found(TOOLS[tool], nonconformance)})


urlpatterns = routes({"tools": Tools}, in_project=False) + routes({"calculations": Calculations})
