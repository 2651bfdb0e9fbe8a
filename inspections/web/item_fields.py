"""Form fields for the values that the rules declare. The rules, not the form, check them."""

from collections.abc import Iterable, Mapping
from typing import Any

from django import forms

from ..language import choices, translate
from ..standards.core.fields import Field, Shape


class NumbersInput(forms.Widget):
    """One box for each of a fixed number of readings. The attribute `captions` names them."""

    template_name = "forms/numbers.html"

    def __init__(self, count: int) -> None:
        super().__init__()
        self.count = count

    def format_value(self, value: Any) -> Any:
        given = list(value or [])
        return given + [""] * (self.count - len(given))

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        context = super().get_context(name, value, attrs)
        captions = self.attrs.get("captions", [""] * self.count)
        return context | {"boxes": zip(captions, context["widget"]["value"], strict=False)}

    def value_from_datadict(self, data: Any, files: Any, name: str) -> list[str]:
        return [value.strip() for value in data.getlist(name)]


class NumbersField(forms.Field):
    def to_python(self, value: Any) -> list[str]:
        return [each for each in value or [] if each]


class ListField(forms.CharField):
    def prepare_value(self, value: Any) -> Any:
        return " ".join(value) if isinstance(value, list) else value


def field_label(field: Field) -> str:
    return f"{translate(field.label)} ({field.unit})" if field.unit else translate(field.label)


def form_fields(fields: Iterable[Field]) -> dict[str, forms.Field]:
    return {field.name: _form_field(field) for field in fields}


def _form_field(field: Field) -> forms.Field:
    common: dict[str, Any] = {"label": field_label(field), "required": field.required}
    match field.shape:
        case Shape.CHOICE:
            return forms.ChoiceField(choices=[("", "—"), *choices(field.choices)], **common)
        case Shape.NUMBERS if field.count:
            return NumbersField(widget=NumbersInput(field.count), **common)
        case Shape.NUMBERS | Shape.SERIES:
            return ListField(widget=forms.Textarea(attrs={"rows": 2}), **common)
        case Shape.TIME:
            return forms.CharField(widget=forms.TextInput({"type": "datetime-local"}), **common)
    attributes = {"autocomplete": "off"}
    # A keypad has no minus, and no d.
    if field.is_numeric and not field.in_diameters and (field.possible.lower or 0) >= 0:
        attributes["inputmode"] = "decimal"
    return forms.CharField(widget=forms.TextInput(attributes), **common)


def split_values(fields: Iterable[Field], cleaned: dict[str, Any]) -> dict[str, Any]:
    """Take the declared values out of a form's cleaned data."""
    given = {field.name: cleaned.pop(field.name, None) for field in fields}
    return {name: value for name, value in given.items() if value}


def describe_values(
    fields: Iterable[Field], values: Mapping[str, str | list[str]]
) -> list[tuple[str, str]]:
    """(label, value) for each stored value, as a person reads it."""
    return [
        (field_label(field), _describe(field, values[field.name]))
        for field in fields
        if field.name in values
    ]


def _describe(field: Field, value: str | list[str]) -> str:
    if isinstance(value, list):
        return " ".join(value[:20]) + (f" … ({len(value)})" if len(value) > 20 else "")
    if value in field.choices:
        return translate(field.choices[value])
    return value.replace("T", " ") if field.shape is Shape.TIME else value
