"""Cores, rebound zones, measurements and washes, with a type for each value. Reads only."""

from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from ..models.projects import EVERYONE
from ..models.typed_entries import TYPED_ENTRIES, TypedEntry
from ..services.entries import in_sight
from ..standards.core.fields import Field, Shape
from ..typed_filters import filter_set_of
from .base import ProjectRecords, RecordSerializer, routes

_OF_EVERY_ENTRY = [
    "id", "lot", "item", "member", "batch", "instrument", "note", "corrects", "reason",
    "reinspection", "upload", "created_at", "created_by",
]  # fmt: skip


class TypedEntries(ProjectRecords):
    readers = EVERYONE

    def get_queryset(self) -> QuerySet[Any]:
        return super().get_queryset().filter(in_sight(self.roles)).select_related("batch__mix")


def _decimal(**options: Any) -> serializers.DecimalField:
    return serializers.DecimalField(None, None, normalize_output=True, **options)


def _typed(field: Field) -> "serializers.Field[Any, Any, Any, Any]":
    options: dict[str, Any] = {
        "read_only": True,
        "allow_null": not field.required,
        "help_text": f"{field.label.en} ({field.unit})" if field.unit else field.label.en,
    }
    match field.shape:
        case Shape.NUMBER:
            return _decimal(**options)
        case Shape.INTEGER:
            return serializers.IntegerField(**options)
        case Shape.NUMBERS:
            return serializers.ListField(child=_decimal(), **options)
        case Shape.CHOICE:
            return serializers.ChoiceField(list(field.choices), **options)
    return serializers.CharField(**options)


def _viewset(model: type[TypedEntry]) -> type[TypedEntries]:
    typed = {field.name: _typed(field) for field in model.shown()}
    meta = type("Meta", (), {"model": model, "fields": [*_OF_EVERY_ENTRY, *typed]})
    shape = type(f"{model.__name__}Serializer", (RecordSerializer,), {"Meta": meta, **typed})
    members = {
        "__doc__": "Those that count now. They are recorded and corrected under `entries/`.",
        "queryset": model.objects.all(),
        "serializer_class": shape,
        "filterset_class": filter_set_of(model),
    }
    return type(f"{model.__name__}List", (TypedEntries,), members)


urlpatterns = routes({name: _viewset(model) for name, model in TYPED_ENTRIES.items()})
