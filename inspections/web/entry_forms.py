"""Forms that are built from an item's declared fields."""

from typing import Any

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from ..models.batches import batches_of
from ..models.entries import Entry
from ..models.instruments import Instrument
from ..models.lots import Lot
from ..models.members import marks_in
from ..standards.core.facts import DesignFacts, EntryFacts, LotFacts
from ..standards.core.fields import KNOWN_TO_A_PLAN, clean_values
from ..standards.core.items import Item
from ..standards.core.text import Text
from .doubts import ask_about
from .forms import reason_field
from .item_fields import form_fields, split_values


class ManyFilesInput(forms.ClearableFileInput):
    allow_multiple_selected = True


class ManyFilesField(forms.FileField):
    widget = ManyFilesInput

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        return [forms.FileField.clean(self, each) for each in data or []]


def _note(label: Any, *, required: bool) -> forms.CharField:
    widget = forms.Textarea({"rows": 2})
    return forms.CharField(label=label, required=required, max_length=1000, widget=widget)


class SubjectForm(forms.Form):
    """Asks which member or batch an entry is of, where the item and the lot have any."""

    def __init__(
        self, lot: Lot, item: Item, facts: LotFacts, *, required: bool, **kwargs: Any
    ) -> None:
        super().__init__(**kwargs)
        self.item, self.facts = item, facts
        needs_member = required and item.names_member
        if not lot.checklist.planned:
            self.fields["member"] = forms.CharField(label=_("member"), required=needs_member)
        elif item.names_member or item.members(facts):
            self.fields["member"] = forms.ChoiceField(
                label=_("member"),
                required=needs_member,
                choices=_member_choices(item, facts, marks_in(lot)),
            )
        if item.per_shift or (not item.sample and batches_of(lot).exists()):
            self.fields["batch"] = forms.ModelChoiceField(
                batches_of(lot).order_by("-pk"),
                label=_("Batch"),
                required=required and bool(item.per_shift) and lot.checklist.planned,
            )


def _member_choices(item: Item, facts: LotFacts, marks: dict[str, str]) -> list[Any]:
    drawn = {name for stratum in item.strata(facts) for name in stratum.drawn}
    named = [(member.name, marks.get(member.name, member.name)) for member in item.members(facts)]
    if not drawn or len(drawn) == len(named):
        return [("", "—"), *named]
    return [
        ("", "—"),
        (_("In the sample"), [each for each in named if each[0] in drawn]),
        (_("Not in the sample"), [each for each in named if each[0] not in drawn]),
    ]


class EntryForm(SubjectForm):
    def __init__(self, lot: Lot, item: Item, facts: LotFacts, **kwargs: Any) -> None:
        super().__init__(lot, item, facts, required=True, **kwargs)
        # A planned lot counts its own members.
        asked = [
            f for f in item.asked_fields if f not in KNOWN_TO_A_PLAN or not lot.checklist.planned
        ]
        self.fields |= form_fields(asked)
        if asked and self.initial.get("member") and not self.is_bound:
            first = next((f for f in asked if f.name not in self.initial), asked[0])
            self.fields[first.name].widget.attrs["autofocus"] = True
        if any(field.is_numeric for field in asked):
            self._offer_instruments(lot)
        self.fields["note"] = _note(_("note"), required=False)
        self.fields["files"] = ManyFilesField(label=_("Photos and documents"), required=False)

    def _offer_instruments(self, lot: Lot) -> None:
        """Those in use, if any. The one last used for this item in the lot is chosen."""
        corrected = getattr(self.initial.get("instrument"), "pk", None)
        in_use = Q(retired=False) | Q(pk=corrected)
        if instruments := Instrument.objects.filter(in_use, project=lot.project_id):
            last = Entry.objects.filter(lot=lot, item=self.item.code).order_by("-pk")
            self.fields["instrument"] = forms.ModelChoiceField(
                instruments,
                label=_("instrument"),
                required=False,
                empty_label="—",
                initial=last.values_list("instrument", flat=True).first(),
            )

    def clean(self) -> dict[str, Any]:
        values = split_values(self.item.fields, self.cleaned_data)
        ask_about(self, lambda: self._doubts(values))
        return self.cleaned_data | {"values": values}

    def _doubts(self, values: dict[str, Any]) -> list[Text]:
        member, batch = self.cleaned_data.get("member", ""), self.cleaned_data.get("batch")
        entry = EntryFacts(self.item.code, self.item.clean(values), member, batch and batch.pk)
        refused = self.item.conflicts(entry.values, self.facts.member(member))
        return [] if refused else self.item.doubts(self.facts, entry)


class CorrectionForm(EntryForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["reinspection"] = forms.BooleanField(
            label=_("inspected again after rework"),
            required=False,
            help_text=_("Leave it unticked where the earlier entry was a mistake."),
        )
        self.fields["reason"] = reason_field()


class WaiverForm(SubjectForm):
    def __init__(self, lot: Lot, item: Item, facts: LotFacts, **kwargs: Any) -> None:
        super().__init__(lot, item, facts, required=False, **kwargs)
        for name, used in (("member", item.sample), ("batch", item.per_shift)):
            if not used:
                self.fields.pop(name, None)
            elif name in self.fields:
                self.fields[name].help_text = _("Leave empty for the whole lot.")
        self.fields["note"] = _note(_("Why it does not apply"), required=True)


class DesignForm(forms.Form):
    def __init__(self, item: Item, facts: LotFacts, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.item, self.facts = item, facts
        if names := sorted({member.specification for member in item.members(facts)} - {""}):
            self.fields["specification"] = forms.ChoiceField(
                label=_("specification"),
                required=False,
                choices=[("", _("The whole lot")), *zip(names, names, strict=True)],
            )
        self.fields |= form_fields(item.design_fields)
        if any(design.item == item.code for design in facts.designs):
            self.fields["reason"] = reason_field(required=False)

    def clean(self) -> dict[str, Any]:
        values = split_values(self.item.design_fields, self.cleaned_data)
        ask_about(self, lambda: self._doubts(values))
        return self.cleaned_data | {"values": values}

    def _doubts(self, values: dict[str, Any]) -> list[Text]:
        cleaned = clean_values(self.item.design_fields, values)
        design = DesignFacts(self.item.code, cleaned, self.cleaned_data.get("specification", ""))
        return self.item.design_doubts(self.facts, design)
