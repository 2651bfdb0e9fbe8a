"""Instruments with their calibrations, and labs."""

from datetime import date

from django.http import FileResponse, Http404
from django_filters.rest_framework import FilterSet
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from ..downloads import file_response
from ..filters import IdFilter
from ..models.instruments import Calibration, Instrument, Laboratory
from ..models.projects import EVERYONE
from ..services import instruments
from .base import ProjectRecords, ReasonSerializer, RecordSerializer, routes, with_reason


class CalibrationSerializer(RecordSerializer):
    file = serializers.FileField(write_only=True, required=False, help_text="The certificate.")
    file_name = serializers.CharField(source="file.name", read_only=True, allow_null=True)

    class Meta:
        model = Calibration
        read_only_fields = ["retracts", "reason", "created_at", "created_by"]
        fields = [
            "id", "instrument", "calibrated_on", "valid_until", "failed", "certificate", "file",
            "file_name", *read_only_fields,
        ]  # fmt: skip


class InstrumentSerializer(RecordSerializer):
    valid_until = serializers.SerializerMethodField(
        help_text="Null where it has no calibration, or failed its last."
    )

    class Meta:
        model = Instrument
        fields = ["id", "name", "number", "retired", "valid_until"]

    def get_valid_until(self, instrument: Instrument) -> date | None:
        return instruments.valid_until(instrument)


class LaboratorySerializer(RecordSerializer):
    class Meta:
        model = Laboratory
        fields = ["id", "name", "qualification", "by_owner"]


InstrumentCorrection = with_reason(InstrumentSerializer)
LaboratoryCorrection = with_reason(LaboratorySerializer)


class Instruments(ProjectRecords):
    """An instrument's readings are `entries/?instrument=ID`."""

    queryset = Instrument.objects.prefetch_related("calibrations")
    serializer_class = InstrumentSerializer
    filterset_fields = ["number", "retired"]
    readers = EVERYONE
    writers = instruments.INSTRUMENT_KEEPERS

    def create(self, request: Request, project_id: int) -> Response:
        added = instruments.register(self.actor, self.project, Instrument, **self.given())
        return self.show(added, created=True)

    @extend_schema(request=InstrumentCorrection)
    def partial_update(self, request: Request, project_id: int, pk: int) -> Response:
        instrument, given = self.get_object(), self.correction(InstrumentCorrection)
        return self.show(instruments.correct(self.actor, instrument, **given))


class CalibrationFilter(FilterSet):
    instrument = IdFilter()

    class Meta:
        model = Calibration
        fields = ["instrument"]


class Calibrations(ProjectRecords):
    """Of an instrument's records for one day, the newest counts."""

    queryset = Calibration.objects.select_related("file")
    serializer_class = CalibrationSerializer
    filterset_class = CalibrationFilter
    parser_classes = [*ProjectRecords.parser_classes, MultiPartParser]
    readers = EVERYONE
    writers = instruments.INSTRUMENT_KEEPERS

    def create(self, request: Request, project_id: int) -> Response:
        return self.show(instruments.record_calibration(self.actor, **self.given()), created=True)

    @extend_schema(request=ReasonSerializer, responses={201: CalibrationSerializer})
    @action(detail=True, methods=["post"])
    def retract(self, request: Request, project_id: int, pk: int) -> Response:
        calibration, given = self.get_object(), self.given(ReasonSerializer)
        retraction = instruments.retract_calibration(self.actor, calibration, **given)
        return self.show(retraction, created=True)

    @extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY})
    @action(detail=True)
    def file(self, request: Request, project_id: int, pk: int) -> FileResponse:
        if not (file := self.get_object().file):
            raise Http404
        return file_response(file)


class Laboratories(ProjectRecords):
    queryset = Laboratory.objects.all()
    serializer_class = LaboratorySerializer
    writers = instruments.KEEPERS

    def create(self, request: Request, project_id: int) -> Response:
        added = instruments.register(self.actor, self.project, Laboratory, **self.given())
        return self.show(added, created=True)

    @extend_schema(request=LaboratoryCorrection)
    def partial_update(self, request: Request, project_id: int, pk: int) -> Response:
        lab, given = self.get_object(), self.correction(LaboratoryCorrection)
        return self.show(instruments.correct(self.actor, lab, **given))


urlpatterns = routes(
    {"instruments": Instruments, "calibrations": Calibrations, "labs": Laboratories}
)
