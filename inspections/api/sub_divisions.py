"""A sub-division's acceptance (form G), which three people sign in turn."""

from typing import Any

from django.http import Http404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ..models.lots import Lot
from ..models.sub_divisions import PARTIES
from ..services.signing.sub_divisions import LONGEST_STATEMENT, sign_sub_division, sub_division_of
from .base import routes
from .signing import (
    CommentSerializer,
    NamedSerializer,
    SignatureSerializer,
    SigningViewSet,
    SubItemSerializer,
    TextsField,
    signature_response,
    signs,
)


def _statement(subject: str) -> serializers.CharField:
    said = f"What was found of {subject}. The first signer must give it; the others sign the same."
    return serializers.CharField(max_length=LONGEST_STATEMENT, required=False, help_text=said)


class SignSubDivisionSerializer(CommentSerializer):
    seen = serializers.CharField(help_text="The sub-division's digest, as the signer saw it.")
    records = _statement("the quality records")
    tests = _statement("the safety and function tests")
    appearance = _statement("the appearance")


class PartySerializer(serializers.Serializer[Any]):
    party = serializers.CharField()
    signature = SignatureSerializer()


class SubDivisionSerializer(serializers.Serializer[Any]):
    unit_works = serializers.CharField()
    name = serializers.CharField()
    sub_items = SubItemSerializer(many=True)
    tests = NamedSerializer(many=True)
    obstacles = TextsField()
    digest = serializers.CharField()
    statements = serializers.DictField(child=serializers.CharField())
    signatures = PartySerializer(many=True, help_text="Those that stand, in order.")
    next_party = serializers.CharField(allow_null=True, help_text="manager, designer or chief")
    is_accepted = serializers.BooleanField()


@extend_schema(tags=["signing"])
class SubDivisions(SigningViewSet):
    queryset = Lot.objects.all()
    serializer_class = SubDivisionSerializer
    writers = PARTIES

    @action(detail=True, url_path="sub-division")
    def sub_division(self, request: Request, **kwargs: Any) -> Response:
        """The sub-division that the lot's header names."""
        found = sub_division_of(self.get_object())
        if not found.name:
            raise Http404
        return self.show(found)

    @signs(SignSubDivisionSerializer)
    @action(detail=True, methods=["post"], url_path="sub-division/sign")
    def sub_division_sign(self, request: Request, **kwargs: Any) -> Response:
        lot, (signer, values) = self.get_object(), self.signed(SignSubDivisionSerializer)
        return signature_response(sign_sub_division(signer, lot, **values).signature)


urlpatterns = routes({"lots": SubDivisions})
