"""Signing lots and sub-items. Each signature needs the password, whatever else was shown."""

from typing import Any

from django.http import Http404
from django_filters.rest_framework import FilterSet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ..filters import IdFilter
from ..language import translate
from ..models.lots import Lot
from ..models.signing import Signature
from ..services.signing import lots
from ..services.signing.briefs import briefs_of
from ..services.signing.signers import Signer, identify
from ..services.signing.sub_items import accept_sub_item, sub_item_of, sub_items_of
from ..standards.core.text import Text
from .base import ProjectViewSet, ReasonSerializer, RecordSerializer, routes


class TextsField(serializers.ListField):
    """Messages, in the language that the request asked for."""

    child = serializers.CharField()

    def to_representation(self, data: list[Text]) -> list[str]:
        return list(map(translate, data))


def id_field(help_text: str) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=0, max_value=2**63 - 1, help_text=help_text)


class NamedSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    name = serializers.CharField(source="__str__")


class PasswordSerializer(serializers.Serializer[Any]):
    password = serializers.CharField(write_only=True, trim_whitespace=False)


class CommentSerializer(PasswordSerializer):
    comment = serializers.CharField(max_length=1000, required=False, allow_blank=True)


class SignVerdictSerializer(CommentSerializer):
    verdict = id_field("The verdict that the signer saw.")


class SignReasonSerializer(PasswordSerializer, ReasonSerializer):
    pass


class SignSubItemSerializer(CommentSerializer):
    seen = serializers.CharField(help_text="The sub-item's digest, as the signer saw it.")


class SignatureSerializer(RecordSerializer):
    routes = serializers.ListField(child=serializers.CharField(), read_only=True)

    class Meta:
        model = Signature
        fields = [
            "id", "meaning", "signer_name", "created_by", "created_at", "comment", "lot",
            "verdict", "routes", "payload", "seal", "public_key", "code",
        ]  # fmt: skip


class ConcernsSerializer(serializers.Serializer[Any]):
    warnings = TextsField()
    corrections = TextsField()
    waivers = TextsField()
    left_out = TextsField(help_text="Of the checklist, by what the building's drawings say.")
    replaced_limits = TextsField()
    unverified_limits = TextsField()


class StandingSerializer(serializers.Serializer[Any]):
    lot = serializers.IntegerField(source="lot.pk")
    name = serializers.CharField(source="lot.name")
    state = serializers.CharField(source="lot.state")
    needs_review = serializers.BooleanField(source="lot.needs_review")
    is_stale = serializers.BooleanField(source="lot.is_stale")
    verdict = serializers.IntegerField(source="lot.verdict_id", allow_null=True)
    obstacles = TextsField(source="grounds.obstacles")
    awaited_sets = serializers.ListField(source="grounds.awaited", child=serializers.CharField())
    awaited_assessments = serializers.ListField(
        source="grounds.assessments", child=serializers.CharField()
    )
    overdue = TextsField(help_text="Awaited results that are late. They block nothing.")
    routes = serializers.ListField(child=serializers.CharField())
    changes = TextsField(help_text="To the evidence, since the last signature that stands.")
    cause = TextsField(help_text="Of the changes, in one line; or empty.")
    cautions = TextsField(help_text="Forecasts, questions, drifts and doubts from other lots.")
    concerns = ConcernsSerializer(allow_null=True)
    submission = SignatureSerializer(source="in_force.submission", allow_null=True)
    acceptance = SignatureSerializer(source="in_force.acceptance", allow_null=True)
    confirmation = SignatureSerializer(source="in_force.confirmation", allow_null=True)


class SubItemSummarySerializer(serializers.Serializer[Any]):
    unit_works = serializers.CharField()
    division = serializers.CharField()
    name = serializers.CharField()
    first_lot = serializers.IntegerField()
    lots = serializers.IntegerField()
    accepted_lots = serializers.IntegerField()
    acceptance = SignatureSerializer(source="acceptance.signature", allow_null=True)


class SubItemSerializer(serializers.Serializer[Any]):
    unit_works = serializers.CharField()
    division = serializers.CharField()
    name = serializers.CharField()
    lots = NamedSerializer(many=True)
    outstanding = NamedSerializer(many=True)
    digest = serializers.CharField()
    acceptance = SignatureSerializer(source="acceptance.signature", allow_null=True)


class SigningViewSet(ProjectViewSet):
    def signed(self, shape: type[PasswordSerializer]) -> tuple[Signer, dict[str, Any]]:
        """Who signs, and the rest of the request's body."""
        values = self.given(shape)
        return identify(self.request._request, values.pop("password")), values


def signature_response(signature: Signature) -> Response:
    return Response(SignatureSerializer(signature).data, status.HTTP_201_CREATED)


def signs(shape: type[PasswordSerializer]) -> Any:
    return extend_schema(request=shape, responses={201: SignatureSerializer})


def _standings(shown: list[Lot], roles: frozenset[str]) -> list[dict[str, Any]]:
    return [
        vars(each.standing)
        | {
            "changes": [change.text for change in each.changes],
            "cause": [each.cause] if each.cause else [],
            "cautions": [caution.text for caution in each.cautions],
            "concerns": each.concerns if each.lot.verdict_id else None,
        }
        for each in briefs_of(shown, roles)
    ]


@extend_schema(tags=["signing"])
class LotSigningViewSet(SigningViewSet):
    queryset = Lot.objects.select_related("verdict")
    serializer_class = StandingSerializer

    @action(detail=True)
    def standing(self, request: Request, **kwargs: Any) -> Response:
        """Whether the lot may be accepted, what a signer should know, and who has signed."""
        return self.show(_standings([self.get_object()], self.roles)[0])

    @signs(SignVerdictSerializer)
    @action(detail=True, methods=["post"])
    def submit(self, request: Request, **kwargs: Any) -> Response:
        lot, (signer, values) = self.get_object(), self.signed(SignVerdictSerializer)
        return signature_response(lots.submit_lot(signer, lot, **values))

    @signs(SignVerdictSerializer)
    @action(detail=True, methods=["post"])
    def accept(self, request: Request, **kwargs: Any) -> Response:
        """Pending strength, if results are awaited. It also answers a mark for review."""
        lot, (signer, values) = self.get_object(), self.signed(SignVerdictSerializer)
        return signature_response(lots.accept_lot(signer, lot, **values))

    @signs(SignReasonSerializer)
    @action(detail=True, methods=["post"], url_path="return", url_name="return")
    def send_back(self, request: Request, **kwargs: Any) -> Response:
        lot, (signer, values) = self.get_object(), self.signed(SignReasonSerializer)
        return signature_response(lots.return_lot(signer, lot, **values))

    @signs(SignReasonSerializer)
    @action(detail=True, methods=["post"])
    def reopen(self, request: Request, **kwargs: Any) -> Response:
        lot, (signer, values) = self.get_object(), self.signed(SignReasonSerializer)
        return signature_response(lots.reopen_lot(signer, lot, **values))

    @extend_schema(responses=SubItemSerializer)
    @action(detail=True, url_path="sub-item")
    def sub_item(self, request: Request, **kwargs: Any) -> Response:
        """The sub-item that the lot's header names."""
        sub_item = sub_item_of(self.get_object())
        if not sub_item.name:
            raise Http404
        return Response(SubItemSerializer(sub_item).data)

    @signs(SignSubItemSerializer)
    @action(detail=True, methods=["post"], url_path="sub-item/accept")
    def sub_item_accept(self, request: Request, **kwargs: Any) -> Response:
        lot, (signer, values) = self.get_object(), self.signed(SignSubItemSerializer)
        return signature_response(accept_sub_item(signer, lot, **values).signature)


@extend_schema(tags=["signing"])
class WaitingViewSet(ProjectViewSet):
    queryset = Lot.objects.all()
    serializer_class = StandingSerializer

    def list(self, request: Request, **kwargs: Any) -> Response:
        """Lots that are submitted, or marked for review."""
        page = self.paginate_queryset(lots.waiting_lots(self.project).select_related("verdict"))
        standings = _standings([*(page or ())], self.roles)
        return self.get_paginated_response(self.show(standings, many=True).data)


@extend_schema(tags=["signing"])
class SubItemViewSet(ProjectViewSet):
    queryset = Lot.objects.all()
    serializer_class = SubItemSummarySerializer
    pagination_class = None

    def list(self, request: Request, **kwargs: Any) -> Response:
        return self.show(sub_items_of(self.project), many=True)


class SignatureFilter(FilterSet):
    lot = IdFilter()

    class Meta:
        model = Signature
        fields = ["lot", "meaning"]


@extend_schema(tags=["signing"])
class SignatureViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ProjectViewSet):
    queryset = Signature.objects.all()
    serializer_class = SignatureSerializer
    filterset_class = SignatureFilter


urlpatterns = routes(
    {
        "lots": LotSigningViewSet,
        "to-sign": WaitingViewSet,
        "sub-items": SubItemViewSet,
        "signatures": SignatureViewSet,
    }
)
