"""The project at a glance, in the same number of queries however large it is."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from decimal import Decimal
from enum import StrEnum

from django.db.models import Count, Exists, OuterRef, Q
from msgspec import Struct

from ...foresight.series import Series
from ...models.foresight import FailedItem
from ...models.lots import Lot, inspection_lots
from ...models.projects import Project, Storey
from ...models.verdicts import Verdict
from ...standards.core.checks import Outcome
from ...standards.core.numbers import TENTH, mean, round_to
from ...standards.core.text import Text
from ...standards.gbt50107.criteria import Totals
from ...standards.registry import KINDS
from ..planning.progress import not_begun
from .history import MixResult, mix_results
from .trends import by_mix_and_supplier, strength_series

_ITEMS_SHOWN = 8


class Standing(StrEnum):
    """Where a lot stands, from what most needs attention to what needs none."""

    REVIEW = "review"
    FAIL = "fail"
    INCOMPLETE = "incomplete"
    TO_SUBMIT = "to-submit"
    TO_SIGN = "to-sign"
    PENDING = "pending"
    ACCEPTED = "accepted"
    PLANNED = "planned"

    @property
    def label(self) -> Text:
        return {
            Standing.REVIEW: Text("To review", "待复核"),
            Standing.FAIL: Outcome.FAIL.label,
            Standing.INCOMPLETE: Outcome.INCOMPLETE.label,
            Standing.TO_SUBMIT: Text("Not submitted", "未报验"),
            Standing.TO_SIGN: Text("To accept", "待验收"),
            Standing.PENDING: Text("Pending", "强度待定"),
            Standing.ACCEPTED: Text("Accepted", "已验收"),
            Standing.PLANNED: Text("Not begun", "未开始"),
        }[self]


class Tally(Struct, frozen=True):
    standing: Standing
    lots: int


class Cell(Struct, frozen=True):
    kind: str
    tallies: list[Tally]  # the most pressing first; empty where there is no lot


class Row(Struct, frozen=True):
    storey: int
    name: str
    cells: list[Cell]


class Column(Struct, frozen=True):
    kind: str
    title: Text


class Elsewhere(Struct, frozen=True):
    """The lots of one kind that have no storey, and so no place in the grid."""

    kind: str
    title: Text
    tallies: list[Tally]


class FailingItem(Struct, frozen=True):
    title: Text
    lots: int


class SupplierFigures(Struct, frozen=True):
    """Of one mix's standard-cured sets, in MPa."""

    supplier: Text
    mix: str
    sets: int
    mean: Decimal
    deviation: Decimal | None
    lowest: Decimal
    under_grade: int
    series: str
    drifting: bool


class Dashboard(Struct, frozen=True):
    totals: list[Tally]
    columns: list[Column]
    rows: list[Row]
    elsewhere: list[Elsewhere]
    decided: int  # lots that have passed or failed at some time
    passed_first_time: int  # those of them that never failed, but by a change that was undone
    failing_items: list[FailingItem]
    suppliers: list[SupplierFigures]

    @property
    def first_time_rate(self) -> int | None:
        """In %, rounded down, so that 100 means every lot."""
        return self.passed_first_time * 100 // self.decided if self.decided else None


def dashboard(project: Project) -> Dashboard:
    lots = inspection_lots(project)
    cells: dict[tuple[int | None, str], Counter[Standing]] = defaultdict(Counter)
    alike = lots.values_list("storey", "kind", "outcome", "state", "needs_review")
    for storey, kind, outcome, state, review, count in alike.annotate(count=Count("pk")):
        cells[storey, kind][standing_of_lot(outcome, state, review)] += count
    waiting = not_begun(lots).filter(outcome=Outcome.INCOMPLETE).values_list("storey", "kind")
    for storey, kind, count in waiting.annotate(count=Count("pk")):
        cells[storey, kind].update({Standing.INCOMPLETE: -count, Standing.PLANNED: count})
    used = {kind for storey, kind in cells if storey}
    columns = [Column(code, kind.title) for code, kind in KINDS.items() if code in used]
    storeys = Storey.objects.filter(project=project).order_by("building__name", "-level")
    rows = [
        Row(
            storey.pk,
            str(storey),
            [Cell(c.kind, _tallies(cells.get((storey.pk, c.kind), Counter()))) for c in columns],
        )
        for storey in storeys
    ]
    elsewhere = [
        Elsewhere(code, kind.title, _tallies(cells[None, code]))
        for code, kind in KINDS.items()
        if (None, code) in cells
    ]
    passed = Q(Exists(Verdict.objects.filter(lot=OuterRef("pk"), outcome=Outcome.PASS)))
    failed = Q(Exists(FailedItem.objects.filter(lot=OuterRef("pk"))))
    rate = lots.aggregate(
        decided=Count("pk", filter=passed | failed), failed=Count("pk", filter=failed)
    )
    return Dashboard(
        totals=_tallies(sum(cells.values(), Counter())),
        columns=columns,
        rows=rows,
        elsewhere=elsewhere,
        decided=rate["decided"],
        passed_first_time=rate["decided"] - rate["failed"],
        failing_items=_failing_items(project),
        suppliers=_suppliers(mix_results(project.pk)),
    )


def standing_of_lot(outcome: str, state: str, needs_review: bool) -> Standing:
    """A lot that was submitted or accepted by a route still has the verdict `fail`."""
    if needs_review:
        return Standing.FAIL if outcome == Outcome.FAIL else Standing.REVIEW
    if state == Lot.State.ACCEPTED:
        return Standing.ACCEPTED
    if state == Lot.State.PENDING_STRENGTH:
        return Standing.PENDING
    if outcome == Outcome.FAIL:
        return Standing.FAIL
    if state == Lot.State.SUBMITTED:
        return Standing.TO_SIGN
    return Standing.TO_SUBMIT if outcome == Outcome.PASS else Standing.INCOMPLETE


def _tallies(counts: Counter[Standing]) -> list[Tally]:
    return [Tally(standing, counts[standing]) for standing in Standing if counts[standing]]


def _failing_items(project: Project) -> list[FailingItem]:
    failed = FailedItem.objects.filter(lot__project=project, lot__hidden=False)
    counted = failed.values_list("title_en", "title_zh").annotate(lots=Count("lot"))
    most = counted.order_by("-lots", "title_en")[:_ITEMS_SHOWN]
    return [FailingItem(Text(en, zh), lots) for en, zh, lots in most]


def _suppliers(results: Sequence[MixResult]) -> list[SupplierFigures]:
    """By mix, so that suppliers of the same concrete stand side by side."""
    pairs = zip(by_mix_and_supplier(results).values(), strength_series(results), strict=True)
    return [_figures(alike, series) for alike, series in pairs]


def _figures(results: Sequence[MixResult], series: Series) -> SupplierFigures:
    values, grade = [result.value for result in results], series.limits[0].value
    return SupplierFigures(
        supplier=series.source,
        mix=results[0].mix,
        sets=len(values),
        mean=round_to(mean(values), TENTH),
        deviation=Totals.of(values).deviation if len(values) > 1 else None,
        lowest=min(values),
        under_grade=sum(value < grade for value in values),
        series=series.key,
        drifting=bool(series.drifts),
    )
