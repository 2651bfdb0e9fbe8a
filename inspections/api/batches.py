"""Mixes and batches."""

from functools import partial
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ..filters import BatchFilter
from ..models.batches import Batch, Mix
from ..models.lots import Lot
from ..models.projects import Role
from ..services import batches, mixes
from .base import OwnRecord, ProjectRecords, ReasonSerializer, RecordSerializer, routes, with_reason
from .previews import ImpactSerializer, WideChanges, seen_field


class MixSerializer(RecordSerializer):
    figures = serializers.DictField(required=False)

    class Meta:
        model = Mix
        fields = ["id", "name", "material", "grade", "design_age", "use", "figures"]


class MixCorrectionSerializer(MixSerializer, ReasonSerializer):
    seen = seen_field()
    signed_too = serializers.BooleanField(
        required=False,
        help_text="Accepted lots that it reaches are marked for review. If false, it is refused.",
    )

    class Meta(MixSerializer.Meta):
        fields = [*MixSerializer.Meta.fields, "reason", "seen", "signed_too"]
        extra_kwargs = {"name": {"required": False}}


MixCorrection = MixCorrectionSerializer


class Mixes(WideChanges):
    queryset = Mix.objects.all()
    serializer_class = MixSerializer
    filterset_fields = ["grade", "material"]
    writers = (Role.ADMIN,)

    def create(self, request: Request, project_id: int) -> Response:
        return self.show(mixes.add_mix(self.actor, self.project, **self.given()), created=True)

    @extend_schema(request=MixCorrection)
    def partial_update(self, request: Request, project_id: int, pk: int) -> Response:
        correct = partial(mixes.correct_mix, self.actor, self.get_object())
        given = self.correction(MixCorrection)
        return self.show(self.changed(correct, given, signed_too=given.pop("signed_too", True)))

    @extend_schema(request=MixCorrection, responses=ImpactSerializer)
    @action(detail=True, methods=["post"])
    def preview(self, request: Request, project_id: int, pk: int) -> Response:
        """Each verdict that the correction would move. Nothing is stored."""
        correct = partial(mixes.correct_mix, self.actor, self.get_object())
        given = self.correction(MixCorrection)
        given.pop("signed_too", None)
        return self.previewed(correct, given)


class BatchSerializer(RecordSerializer):
    shared_with = serializers.SerializerMethodField(help_text="The other lots that it serves.")

    class Meta:
        model = Batch
        fields = [
            "id", "number", "mix", "poured_on", "shift", "volume", "area", "lot", "storey",
            "location", "supplier", "pour", "shared_with", "created_at", "created_by",
        ]  # fmt: skip

    def get_shared_with(self, batch: Batch) -> list[int]:
        return [share.lot_id for share in batch.shares.all()]


BatchCorrection = with_reason(BatchSerializer)


class ShareSerializer(serializers.Serializer[Any]):
    lot = OwnRecord(queryset=Lot.objects.all())


class UnshareSerializer(ShareSerializer, ReasonSerializer):
    pass


class Batches(ProjectRecords):
    queryset = Batch.objects.prefetch_related("shares")
    serializer_class = BatchSerializer
    filterset_class = BatchFilter
    writers = (Role.INSPECTOR,)

    def create(self, request: Request, project_id: int) -> Response:
        """The same number and details for another lot share the batch with that lot."""
        batch = batches.record_batch(self.actor, self.project, **self.given())
        return self.show(batch, created=True)

    @extend_schema(request=BatchCorrection)
    def partial_update(self, request: Request, project_id: int, pk: int) -> Response:
        batch, given = self.get_object(), self.correction(BatchCorrection)
        return self.show(batches.correct_batch(self.actor, batch, **given))

    @extend_schema(request=ShareSerializer)
    @action(detail=True, methods=["post"])
    def share(self, request: Request, project_id: int, pk: int) -> Response:
        """Let it serve one more lot."""
        batches.share_batch(self.actor, self.get_object(), **self.given(ShareSerializer))
        return self.show(self.get_object())

    @extend_schema(request=UnshareSerializer)
    @action(detail=True, methods=["post"])
    def unshare(self, request: Request, project_id: int, pk: int) -> Response:
        batches.unshare_batch(self.actor, self.get_object(), **self.given(UnshareSerializer))
        return self.show(self.get_object())


urlpatterns = routes({"mixes": Mixes, "batches": Batches})
