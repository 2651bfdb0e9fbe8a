"""The supervisor's parallel measurements (平行检验). They stand beside a verdict, and move none."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from msgspec import structs

from qa.accounts.models import User

from ..models.entries import Entry, current_entries
from ..models.findings import ParallelMeasurement
from ..models.lots import Lot
from ..models.projects import Role
from ..standards.core.bands import Band
from ..standards.core.fields import ImpossibleValues, Values
from ..standards.core.numbers import plain
from ..standards.core.tolerance import Tolerance, deviation_of
from ..standards.registry import ITEMS
from .refusals import Invalid
from .writes import writing


@dataclass(frozen=True)
class Comparison:
    """One point, as the contractor and the supervisor measured it, in mm."""

    measurement: ParallelMeasurement
    contractors: Decimal
    band: Band | None  # None where the verdict holds no limit for the point

    @property
    def supervisors(self) -> Decimal:
        return Decimal(plain(self.measurement.deviation))

    @property
    def difference(self) -> Decimal:
        return self.supervisors - self.contractors

    @property
    def is_out(self) -> bool:
        return self.band is not None and not self.band.holds(self.measurement.deviation)


def measured_points(lot: Lot) -> QuerySet[Entry]:
    tolerances = [code for code, item in ITEMS.items() if isinstance(item, Tolerance)]
    own = current_entries().filter(lot=lot, item__in=tolerances, not_applicable=False)
    return own.order_by("pk")


def deviation_at(entry: Entry, deviation: Decimal | None = None) -> Decimal:
    """The entry's own, or this one, without its sign where the item has none."""
    value = deviation_of(Values(entry.values)) if deviation is None else deviation
    item = entry.definition
    return value if isinstance(item, Tolerance) and item.signed else abs(value)


def record_parallel(
    actor: User, lot: Lot, *, entry: Entry, deviation: Decimal, note: str = ""
) -> ParallelMeasurement:
    with writing(actor, lot.project, Role.SUPERVISOR) as write:
        if not measured_points(lot).filter(pk=entry.pk).exists():
            raise Invalid.field("entry", _("Choose a point that the contractor measured."))
        try:
            entry.definition.clean({"deviation": str(deviation)})
        except ImpossibleValues as error:
            raise Invalid.of(error) from None
        own = ParallelMeasurement(
            lot=lot, entry=entry, deviation=deviation_at(entry, deviation), note=note
        )
        return write.add(own, gettext_noop("Recorded a parallel measurement"), note)


def comparisons_of(lots: Sequence[Lot]) -> dict[int, list[Comparison]]:
    """By lot id, oldest first. A point that was measured twice is listed twice."""
    found: dict[int, list[Comparison]] = defaultdict(list)
    taken = ParallelMeasurement.objects.filter(lot__in=lots).select_related("entry", "created_by")
    by_id = {lot.pk: lot for lot in lots}
    for each in taken.order_by("pk"):
        band = band_at(by_id[each.lot_id], each.entry)
        found[each.lot_id].append(Comparison(each, deviation_at(each.entry), band))
    return found


def band_at(lot: Lot, entry: Entry) -> Band | None:
    """The point's own or, once its entry is corrected, that of the same item on its member."""
    if lot.verdict is None:
        return None
    alike = [e.id for e in lot.verdict.facts.entries_of(entry.item) if e.member == entry.member]
    checks = (check for check in lot.verdict.judgement.checks if check.item == entry.item)
    bands = {point.entry: point.band for check in checks for point in check.points}
    band = next((bands[pk] for pk in (entry.pk, *alike) if pk in bands), None)
    return band and structs.replace(band, working="")
