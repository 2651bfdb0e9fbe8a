"""A grout's strength at 1 d and 3 d is shown once, for all the lots that use it."""

from collections.abc import Iterable

from msgspec import structs

from ...models.entries import Entry, current_entries
from ...models.lots import Lot
from ...standards.core.facts import EarlyGrout, LotFacts
from ...standards.core.fields import Values
from ...standards.core.scope import Scope
from ...standards.grouted.prisms import EARLY_AGES, PrismStrength, prism_value
from ...standards.registry import ITEMS, KINDS

_PRISMS = {code: item for code, item in ITEMS.items() if isinstance(item, PrismStrength)}
PRISM_ITEMS = frozenset(_PRISMS)
_KINDS = [c for c, kind in KINDS.items() if kind.planned and _PRISMS.keys() & kind.places.keys()]


def with_early_grout(project_id: int, facts: dict[int, LotFacts]) -> dict[int, LotFacts]:
    """Gives each lot that has grout the first conforming results that other lots hold for it."""
    due = {pk: items for pk, lot in facts.items() if (items := _prisms_due(lot))}
    results = _early_results(project_id) if due else []
    return facts | {pk: _borrowing(facts[pk], items, results) for pk, items in due.items()}


def lots_sharing_grout(entries: Iterable[Entry]) -> list[int]:
    """The lots that may rest on these entries. One whose facts are unchanged gets no verdict."""
    for entry in entries:
        if entry.item in _PRISMS and entry.values.get("age") in map(str, EARLY_AGES):
            lots = Lot.objects.filter(project=entry.project_id, kind__in=_KINDS)
            return list(lots.values_list("pk", flat=True))
    return []


def bears_on_grout(code: str) -> bool:
    """Whether an entry of this item may change which prisms its lot needs."""
    return code in _PRISMS or isinstance(ITEMS.get(code), Scope)


def _prisms_due(lot: LotFacts) -> list[PrismStrength]:
    if lot.kind not in _KINDS:
        return []
    listed = KINDS[lot.kind].checklist(structs.replace(lot))
    return [item for item in listed if isinstance(item, PrismStrength) and item.batches(lot)]


def _early_results(project_id: int) -> list[EarlyGrout]:
    entries = current_entries().filter(project=project_id, lot__kind__in=_KINDS, item__in=_PRISMS)
    found = []
    for raw, mix, lot in entries.order_by("pk").values_list(
        "values", "batch__mix__name", "lot__name"
    ):
        values = Values(raw)
        if "loads" in values and (value := prism_value(values.numbers("loads"))):
            found.append(EarlyGrout(mix, int(values["age"]), value, values.text("set"), lot))
    return found


def _borrowing(lot: LotFacts, items: list[PrismStrength], results: list[EarlyGrout]) -> LotFacts:
    """Only what the lot has no prisms of its own for, so that a later result moves no verdict."""
    alone, borrowed = structs.replace(lot, early_grout=[]), []
    for item in items:
        bands = item.bands_by_age(alone)
        for (mix, age), cast in item.early_ages_lacking(alone).items():
            if not cast and age in bands:
                same = (each for each in results if (each.mix, each.age) == (mix, age))
                borrowed += [each for each in same if bands[age].holds(each.value)][:1]
    return structs.replace(lot, early_grout=list(dict.fromkeys(borrowed)))
