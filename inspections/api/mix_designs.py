"""Designing a steel-fibre mix: a proposal, the results of its trials, and its approval."""

from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ..models.mix_designs import MixDesign, TrialResults
from ..models.projects import EVERYONE, Role
from ..services import mix_designs
from ..standards.cecs38.mix_design import Proposal
from ..standards.cecs38.mix_inputs import FIELDS, RESULT_FIELDS
from ..standards.core.numbers import plain
from .base import OwnRecord, ProjectRecords, RecordSerializer, routes
from .checklists import describe_field
from .tools import ToolResultSerializer, Translated


class ProposalSerializer(serializers.Serializer[Any]):
    working = ToolResultSerializer()
    trials = serializers.SerializerMethodField(help_text="Mixes 1 to 5. Masses are in kg/m³.")

    def get_trials(self, proposal: Proposal) -> list[dict[str, str]]:
        return [{k: plain(v) for k, v in trial._asdict().items()} for trial in proposal.trials]


class AllowedMixSerializer(serializers.Serializer[Any]):
    working = ToolResultSerializer(allow_null=True)
    figures = serializers.DictField()
    obstacles = serializers.ListField(child=Translated(), help_text="Why none can be approved.")


class MixDesignValuesSerializer(serializers.Serializer[Any]):
    values = serializers.DictField(help_text="By the fields that `mix-designs/inputs/` names.")


class MixDesignInputsSerializer(serializers.Serializer[Any]):
    design = serializers.ListField(child=serializers.DictField())
    results = serializers.ListField(child=serializers.DictField())


class TrialResultsSerializer(RecordSerializer):
    values = serializers.DictField()

    class Meta:
        model = TrialResults
        fields = ["id", "values", "created_at", "created_by"]


class MixApprovalSerializer(serializers.Serializer[Any]):
    results = OwnRecord(queryset=TrialResults.objects.all(), help_text="The newest of a design.")
    name = serializers.CharField(max_length=60, help_text="Of the new mix.")


class MixDesignSerializer(RecordSerializer):
    values = serializers.DictField()
    proposal = ProposalSerializer(read_only=True)
    results = TrialResultsSerializer(read_only=True, allow_null=True)
    allowed = serializers.SerializerMethodField(help_text="Null while there are no results.")
    mix = serializers.IntegerField(source="approval.mix_id", read_only=True, allow_null=True)

    class Meta:
        model = MixDesign
        fields = [
            "id", "name", "values", "proposal", "results", "allowed", "mix", "created_at",
            "created_by",
        ]  # fmt: skip

    @extend_schema_field(AllowedMixSerializer(allow_null=True))
    def get_allowed(self, design: MixDesign) -> Any:
        allowed = mix_designs.allowed_mix(design)
        return allowed and AllowedMixSerializer(allowed).data


class MixDesigns(ProjectRecords):
    queryset = MixDesign.objects.select_related("approval").prefetch_related("trial_results")
    serializer_class = MixDesignSerializer
    readers = EVERYONE
    writers = mix_designs.DESIGNERS

    def create(self, request: Request, project_id: int) -> Response:
        design = mix_designs.save_design(self.actor, self.project, **self.given())
        return self.show(design, created=True)

    @extend_schema(responses=MixDesignInputsSerializer)
    @action(detail=False)
    def inputs(self, request: Request, project_id: int) -> Response:
        """What a design and its results are given as."""
        asked = {"design": FIELDS, "results": RESULT_FIELDS}
        return Response({name: list(map(describe_field, of)) for name, of in asked.items()})

    @extend_schema(request=MixDesignValuesSerializer, responses=ProposalSerializer)
    @action(detail=False, methods=["post"])
    def propose(self, request: Request, project_id: int) -> Response:
        """Nothing is saved."""
        _, proposal = mix_designs.propose_mix(**self.given(MixDesignValuesSerializer))
        return Response(ProposalSerializer(proposal).data)

    @extend_schema(request=MixDesignValuesSerializer, responses={201: MixDesignSerializer})
    @action(detail=True, methods=["post"])
    def results(self, request: Request, project_id: int, pk: int) -> Response:
        """They are kept even where they allow no mix."""
        design, given = self.get_object(), self.given(MixDesignValuesSerializer)
        mix_designs.record_results(self.actor, design, **given)
        return self.show(self.get_object(), created=True)

    @extend_schema(request=MixApprovalSerializer, responses={201: MixDesignSerializer})
    @action(detail=False, methods=["post"], writers=(Role.ADMIN,))
    def approve(self, request: Request, project_id: int) -> Response:
        """Adds the mix that these results allow."""
        approval = mix_designs.approve_mix(self.actor, **self.given(MixApprovalSerializer))
        return self.show(approval.design, created=True)


urlpatterns = routes({"mix-designs": MixDesigns})
