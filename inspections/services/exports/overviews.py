"""The lists that are worked out, and not kept as one kind of record."""

from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from ...language import translate
from ...models.lots import Lot
from ...models.projects import Project
from ...models.specimens import SpecimenSet
from ...standards.core.text import Text
from ...workbooks.writing import Listing
from ..facts.lots import limits_in_force
from ..foresight.sets_due import sets_due
from ..history import log_of
from ..holds import KINDS_WITH_HOLDS, Hold, holds_of
from ..signing.sub_items import sub_items_of
from ..staleness import LOTS_PER_TASK, chunks
from .records import in_short_queries


def export_limits(project: Project) -> list[Listing]:
    headers = [_("Limit"), _("Lowest"), _("Highest"), _("Reason"), _("Recorded by")]
    rows = [
        (each.label, each.lower, each.upper, each.reason, str(each.created_by or ""))
        for each in limits_in_force(project.pk)
    ]
    return [Listing(_("Limits"), headers, rows, widths={0: 44, 3: 50})]


def export_history(project: Project) -> list[Listing]:
    headers = ["#", _("When"), _("By"), _("What"), _("Lot"), _("Reason"), "SHA-256"]
    columns = ("sequence", "at", "actor_name", "action", "lot__name", "reason", "hash")
    entries = log_of(project).order_by("sequence").values_list(*columns)
    rows = (
        (number, timezone.localtime(at).replace(tzinfo=None), actor, _(action), *rest)
        for number, at, actor, action, *rest in in_short_queries(entries)
    )
    return [Listing(_("History"), headers, rows, widths={1: 18, 3: 32, 4: 26, 5: 40, 6: 68})]


def export_sub_items(project: Project) -> list[Listing]:
    fields = ("unit_works", "division", "sub_item")
    headers = [str(Lot._meta.get_field(name).verbose_name).capitalize() for name in fields]  # type: ignore[union-attr]
    headers += [_("Lots"), _("Lots accepted"), _("Accepted")]
    rows = [
        (
            e.unit_works,
            e.division,
            e.name,
            e.lots,
            e.accepted_lots,
            _("Yes") if e.acceptance else _("No"),
        )
        for e in sub_items_of(project)
    ]
    return [Listing(_("Sub-items"), headers, rows, widths={0: 24, 1: 24, 2: 24})]


def untested_sets(project: Project) -> QuerySet[SpecimenSet]:
    return SpecimenSet.objects.filter(project=project, cancelled="", results=None)


def export_due_sets(project: Project) -> list[Listing]:
    headers = [
        _("Set that is due"),
        _("Grade"),
        _("Curing"),
        _("Location"),
        _("Due on"),
        _("State"),
    ]
    rows = [
        (
            e.number,
            e.grade,
            translate(e.curing.label),
            e.location,
            e.due.day,
            translate(e.due.urgency.label),
        )
        for e in sets_due(project)
    ]
    return [Listing(_("What is due"), headers, rows, widths={2: 22, 3: 30})]


def export_holds(lots: QuerySet[Lot]) -> list[Listing]:
    def rows() -> Iterator[tuple[Any, ...]]:
        held = lots.filter(kind__in=KINDS_WITH_HOLDS).select_related("verdict").order_by("pk")
        for some in chunks(in_short_queries(held), LOTS_PER_TASK):
            for hold in holds_of(some):
                reasons = translate(Text.join(hold.answer.reasons, " ", ""))
                yield hold.lot.name, translate(hold.point.question), _state(hold), reasons

    headers = [_("Lot"), _("Question"), _("State"), _("Reason")]
    return [Listing(_("Hold points"), headers, rows(), widths={0: 26, 1: 44, 2: 24, 3: 80})]


def _state(hold: Hold) -> str:
    if hold.releases:
        return _("Released, but no longer supported") if hold.is_unsupported else _("Released")
    if hold.needs_values:
        return _("Ask at the time")
    return _("Ready to release") if hold.answer.released else _("Held")
