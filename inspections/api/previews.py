"""Changes that may reach many lots: what one would do, and making it."""

from collections.abc import Callable
from typing import Any, TypeVar

from rest_framework import serializers
from rest_framework.response import Response

from ..services.previews import make_change, preview_change
from .base import ProjectRecords

T = TypeVar("T")


class EffectSerializer(serializers.Serializer[Any]):
    lot = serializers.IntegerField(source="lot.pk")
    name = serializers.CharField(source="lot.name")
    before = serializers.CharField()
    after = serializers.CharField()
    marked = serializers.BooleanField(help_text="It is accepted, and would be marked for review.")
    opened = serializers.IntegerField(help_text="Nonconformances.")
    closed = serializers.IntegerField()


class ImpactSerializer(serializers.Serializer[Any]):
    effects = EffectSerializer(many=True)
    digest = serializers.CharField(help_text="Send it with the change, as `seen`.")


def seen_field() -> serializers.CharField:
    return serializers.CharField(
        required=False,
        write_only=True,
        help_text="A preview's digest. The change is then refused if it would do anything else.",
    )


class WideChanges(ProjectRecords):
    """`service` takes the request's values."""

    def previewed(self, service: Callable[..., object], values: dict[str, Any]) -> Response:
        values.pop("seen", None)
        impact = preview_change(self.actor, self.project, lambda: service(**values))
        return Response(ImpactSerializer(impact).data)

    def changed(
        self, service: Callable[..., T], values: dict[str, Any], *, signed_too: bool = True
    ) -> T:
        """Without `signed_too` it is refused where it would mark a signed lot."""
        seen = values.pop("seen", None)
        return make_change(
            self.actor, self.project, lambda: service(**values), seen=seen, signed_too=signed_too
        )
