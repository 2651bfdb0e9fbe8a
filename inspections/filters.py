"""How lists are narrowed, alike in pages, the API and exports."""

from typing import Any

import django_filters as filters
from django import forms
from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext_lazy as _
from django_filters.widgets import BooleanWidget

from .models.batches import Batch, batches_of
from .models.entries import DesignFigures, Entry, current_entries
from .models.files import Attachment
from .models.lots import IS_ASSESSMENT, Lot
from .models.members import Member
from .models.specimens import Result, SpecimenSet, sets_of
from .models.verdicts import Verdict


class IdFilter(filters.NumberFilter):
    """Set by a link from the record's own page; a project has too many to list."""

    field_class = forms.IntegerField

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, widget=forms.HiddenInput, min_value=0, max_value=2**62, **kwargs)

    def get_max_validator(self) -> None:
        return None


class YesNoFilter(filters.BooleanFilter):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        widget = BooleanWidget()
        widget.choices = [("", _("All")), ("true", _("Yes")), ("false", _("No"))]
        super().__init__(*args, widget=widget, **kwargs)


def containing(label: Any) -> filters.CharFilter:
    return filters.CharFilter(lookup_expr="icontains", label=label)


class LotFilter(filters.FilterSet):
    name = containing(_("name"))
    storey = IdFilter()
    plan = IdFilter()
    no_storey = filters.BooleanFilter("storey", "isnull", widget=forms.HiddenInput)

    class Meta:
        model = Lot
        fields = ["name", "kind", "outcome", "state", "storey"]

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        """Assessments have a list of their own."""
        lots: QuerySet[Any] = super().filter_queryset(queryset)
        return lots if self.form.cleaned_data.get("kind") else lots.exclude(IS_ASSESSMENT)


class BatchFilter(filters.FilterSet):
    number = containing(_("batch number"))
    grade = filters.CharFilter("mix__grade", "iexact", label=_("grade"))
    supplier = containing(_("supplier"))
    unassigned = YesNoFilter("lot", "isnull", label=_("in no lot"))
    lot = IdFilter(method="filter_lot")

    class Meta:
        model = Batch
        fields = ["number", "grade", "supplier", "unassigned", "lot"]

    def filter_lot(self, batches: QuerySet[Any], name: str, lot: int) -> QuerySet[Any]:
        return batches & batches_of(Lot(pk=lot))


class SetFilter(filters.FilterSet):
    number = containing(_("set number"))
    grade = filters.CharFilter(lookup_expr="iexact", label=_("grade"))
    tested = YesNoFilter(method="filter_tested", label=_("tested"))
    unassigned = YesNoFilter("lot", "isnull", label=_("in no lot"))
    lot = IdFilter(method="filter_lot")
    batch = IdFilter()

    class Meta:
        model = SpecimenSet
        fields = ["number", "grade", "curing", "tested", "unassigned", "lot", "batch"]

    def filter_lot(self, sets: QuerySet[Any], name: str, lot: int) -> QuerySet[Any]:
        return sets & sets_of(Lot(pk=lot))

    def filter_tested(self, sets: QuerySet[Any], name: str, tested: bool) -> QuerySet[Any]:
        has_result = Exists(Result.objects.filter(specimen_set=OuterRef("pk")))
        return sets.filter(has_result if tested else ~has_result)


class ResultFilter(filters.FilterSet):
    specimen_set = IdFilter()
    upload = IdFilter()

    class Meta:
        model = Result
        fields = ["specimen_set", "upload", "report_number"]


class MemberFilter(filters.FilterSet):
    name = containing(_("member"))
    specification = containing(_("specification"))
    lot = IdFilter("lots")
    batch = IdFilter()
    storey = IdFilter()
    mark = filters.CharFilter(lookup_expr="iexact", label=_("mark"))

    class Meta:
        model = Member
        fields = ["name", "mark", "type", "specification", "lot", "batch", "storey"]


class EntryFilter(filters.FilterSet):
    lot = IdFilter()
    instrument = IdFilter()
    current = filters.BooleanFilter(method="filter_current")

    class Meta:
        model = Entry
        fields = ["lot", "item", "member", "instrument", "current"]

    def filter_current(self, entries: QuerySet[Any], name: str, current: bool) -> QuerySet[Any]:
        counts = Exists(current_entries().filter(pk=OuterRef("pk")))
        return entries.filter(counts if current else ~counts)


class VerdictFilter(filters.FilterSet):
    lot = IdFilter()

    class Meta:
        model = Verdict
        fields = ["lot", "outcome"]


class DesignFilter(filters.FilterSet):
    lot = IdFilter()

    class Meta:
        model = DesignFigures
        fields = ["lot", "item"]


class AttachmentFilter(filters.FilterSet):
    entry = IdFilter()
    result = IdFilter()

    class Meta:
        model = Attachment
        fields = ["entry", "result"]
