"""Results from labs that the register says do not count for acceptance."""

from collections import defaultdict

from django.db.models import Q
from msgspec import structs

from ...models.instruments import Laboratory
from ...models.specimens import Result
from ...standards.core.facts import LotFacts, Purpose, Use
from ...standards.gb55032.labs import COMMISSIONED_LAB, LAB
from ...standards.registry import KINDS
from ...workbooks.cells.text import folded


def with_unfit_labs(project_id: int, facts: dict[int, LotFacts]) -> dict[int, LotFacts]:
    unfit = Laboratory.objects.filter(Q(by_owner=False) | Q(qualification=""), project=project_id)
    if not (names := {folded(name) for name in unfit.values_list("name", flat=True)}):
        return facts
    every = Result.objects.filter(project=project_id)
    written = [
        e for e in every.order_by().values_list("lab", flat=True).distinct() if folded(e) in names
    ]
    results = dict(every.filter(lab__in=written).values_list("pk", "lab"))
    return {
        pk: structs.replace(lot, unfit_labs=_tested_by(names, results, lot))
        if COMMISSIONED_LAB.code in KINDS[lot.kind].places
        else lot
        for pk, lot in facts.items()
    }


def _tested_by(labs: set[str], results: dict[int, str], lot: LotFacts) -> dict[str, list[str]]:
    """A plant's sets, and those for a hold point or an early figure, may be tested by anyone."""
    found, plant = defaultdict(list), {b.id for b in lot.batches if b.use is Use.PLANT}
    for each in lot.sets:
        accepts = each.purpose is Purpose.ACCEPTANCE and not each.test_age
        if accepts and each.batch not in plant and each.result and each.result.id in results:
            found[results[each.result.id]].append(each.number)
    for entry in lot.entries:
        if (lab := str(entry.values.get(LAB.name, ""))) and folded(lab) in labs:
            found[lab].append(str(entry.values.get("specimen", f"#{entry.id}")))
    return dict(found)
