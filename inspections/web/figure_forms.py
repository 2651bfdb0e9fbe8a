"""A form of declared figures under headings, which is worked out before anything is saved."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, TypeVar

from django import forms

from ..language import translate
from ..services.refusals import Invalid
from ..standards.core.facts import RawValues
from ..standards.core.fields import Field
from ..standards.core.text import Text
from .forms import show_refusal
from .item_fields import form_fields, split_values

T = TypeVar("T")
Sections = Sequence[tuple[Text, Sequence[Field]]]


class FiguresForm(forms.Form):
    """Its cleaned data holds the declared figures as `values`."""

    template_name = "forms/sections.html"

    def __init__(self, sections: Sections, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self._sections = [(heading, fields) for heading, fields in sections if fields]
        self._own = list(self.fields)
        self.declared = [field for _heading, fields in sections for field in fields]
        self.fields |= form_fields(self.declared)

    def sections(self) -> Iterator[tuple[str, list[forms.BoundField]]]:
        """The form's own fields, such as a name, come last."""
        for heading, fields in self._sections:
            yield translate(heading), [self[field.name] for field in fields]
        if self._own:
            yield "", [self[name] for name in self._own]

    def clean(self) -> dict[str, Any]:
        values = split_values(self.declared, self.cleaned_data)
        return self.cleaned_data | {"values": values}

    def worked(self, calculate: Callable[[Mapping[str, object]], tuple[RawValues, T]]) -> T | None:
        """What the figures give, or None with the refusal on the form."""
        try:
            return calculate(self.cleaned_data["values"])[1] if self.is_valid() else None
        except Invalid as refusal:
            show_refusal(self, refusal)
            return None
