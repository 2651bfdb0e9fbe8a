"""Lot plans, and what the drawings say. The schedule goes through `uploads/`."""

from functools import partial
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from qa.accounts.models import User

from ..language import translate
from ..models.planning import DesignBasis, LotPlan
from ..models.projects import ENGINEERS, Building
from ..services.access import require_role
from ..services.planning import lot_plans
from ..services.planning.basis import PLANNABLE, PLANNERS, state_basis
from ..services.planning.drafts import Draft
from .base import OwnRecord, ReasonSerializer, RecordSerializer, routes
from .previews import ImpactSerializer, WideChanges, seen_field
from .signing import PasswordSerializer, SigningViewSet, signature_response, signs

_RANGE = ["building", "storeys", "lowest_storey", "highest_storey", "kinds"]


def storeys_field() -> serializers.CharField:
    return serializers.CharField(
        max_length=80,
        required=False,
        allow_blank=True,
        help_text="Such as `3F~20F`. Without it, every storey.",
    )


class ForKindsSerializer(serializers.Serializer[Any]):
    building = OwnRecord(queryset=Building.objects.all())
    storeys = storeys_field()
    kinds = serializers.ListField(child=serializers.ChoiceField(list(PLANNABLE)), max_length=100)


class DraftSerializer(ForKindsSerializer):
    marks = serializers.CharField(
        max_length=60,
        required=False,
        allow_blank=True,
        help_text="Only members whose marks begin with one of these, such as `YWQ, YNQ`.",
    )
    delivery_storeys = serializers.IntegerField(
        min_value=1, max_value=200, required=False, help_text="That one delivery lot spans."
    )
    inspector = OwnRecord(queryset=User.objects.all(), required=False, allow_null=True)


class NewLotPlanSerializer(DraftSerializer):
    assessments = serializers.BooleanField(
        default=True, help_text="Set up the assessments that the preview proposes."
    )


class DraftedLotSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    number = serializers.CharField()
    kind = serializers.CharField()
    members = serializers.IntegerField()
    readings = serializers.IntegerField()


class PlanPreviewSerializer(serializers.Serializer[Any]):
    lots = DraftedLotSerializer(many=True)
    assessments = serializers.ListField(child=serializers.CharField())


class LotPlanSerializer(RecordSerializer):
    storeys = serializers.CharField(source="storey_range", read_only=True)
    kinds = serializers.ListField(child=serializers.CharField(), read_only=True)
    digest = serializers.SerializerMethodField(help_text="Send it as `seen` to sign the plan.")

    class Meta:
        model = LotPlan
        fields = [
            "id", *_RANGE, "marks", "lots", "digest", "signature", "withdrawn_because",
            "created_at",
        ]  # fmt: skip

    def get_digest(self, plan: LotPlan) -> str:
        return lot_plans.plan_digest(plan)


class SignPlanSerializer(PasswordSerializer):
    seen = serializers.CharField(help_text="The plan's `digest`.")
    comment = serializers.CharField(max_length=1000, required=False, allow_blank=True)


@extend_schema(tags=["planning"])
class LotPlans(mixins.ListModelMixin, mixins.RetrieveModelMixin, SigningViewSet):
    queryset = LotPlan.objects.all()
    serializer_class = LotPlanSerializer
    writers = ENGINEERS

    @extend_schema(request=NewLotPlanSerializer)
    def create(self, request: Request, project_id: int) -> Response:
        """Opens a lot for each storey and kind that lacks one."""
        require_role(self.roles, PLANNERS)
        given = self.given(NewLotPlanSerializer)
        return self.show(lot_plans.plan_lots(self.actor, self.project, **given), created=True)

    @extend_schema(request=DraftSerializer, responses=PlanPreviewSerializer)
    @action(detail=False, methods=["post"])
    def preview(self, request: Request, project_id: int) -> Response:
        """The lots that a plan would open, and the readings that each needs. It saves nothing."""
        draft = Draft(self.project, **self.given(DraftSerializer))
        lots = [
            vars(each.lot) | {"members": len(each.members), "readings": readings}
            for each, readings in draft.workload
        ]
        assessments = [translate(each.scope) for each in draft.assessments]
        return Response(PlanPreviewSerializer({"lots": lots, "assessments": assessments}).data)

    @signs(SignPlanSerializer)
    @action(detail=True, methods=["post"])
    def sign(self, request: Request, project_id: int, pk: int) -> Response:
        plan, (signer, given) = self.get_object(), self.signed(SignPlanSerializer)
        return signature_response(lot_plans.sign_plan(signer, plan, **given))

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, project_id: int, pk: int) -> Response:
        """Puts away its lots that hold no evidence."""
        plan, given = self.get_object(), self.given(ReasonSerializer)
        return self.show(lot_plans.withdraw_plan(self.actor, plan, **given))


class NewBasisSerializer(ForKindsSerializer):
    features = serializers.DictField(
        required=False, help_text="`yes` or `no` for each field of the kinds' `.scope` items."
    )
    figures = serializers.DictField(required=False, help_text="Such as `lae` or `seismic_class`.")
    item_figures = serializers.DictField(
        child=serializers.DictField(), required=False, help_text="By item code."
    )
    site_grades = serializers.ListField(
        child=serializers.CharField(max_length=8), max_length=20, required=False
    )
    reference = serializers.CharField(max_length=200, required=False, allow_blank=True)
    reason = serializers.CharField(max_length=1000, required=False, allow_blank=True)
    seen = seen_field()


class DesignBasisSerializer(RecordSerializer):
    storeys = serializers.CharField(source="storey_range", read_only=True)

    class Meta:
        model = DesignBasis
        fields = [
            "id", *_RANGE, "features", "figures", "item_figures", "site_grades", "reference",
            "reason", "created_at",
        ]  # fmt: skip


@extend_schema(tags=["planning"])
class DesignBases(WideChanges):
    """What the drawings say. For a storey and a kind of lot, the newest record counts."""

    queryset = DesignBasis.objects.all()
    serializer_class = DesignBasisSerializer
    writers = PLANNERS

    @extend_schema(request=NewBasisSerializer)
    def create(self, request: Request, project_id: int) -> Response:
        state = partial(state_basis, self.actor, self.project)
        return self.show(self.changed(state, self.given(NewBasisSerializer)), created=True)

    @extend_schema(request=NewBasisSerializer, responses=ImpactSerializer)
    @action(detail=False, methods=["post"])
    def preview(self, request: Request, project_id: int) -> Response:
        """Each verdict that it would move. Nothing is stored."""
        state = partial(state_basis, self.actor, self.project)
        return self.previewed(state, self.given(NewBasisSerializer))


urlpatterns = routes({"lot-plans": LotPlans, "design-bases": DesignBases})
