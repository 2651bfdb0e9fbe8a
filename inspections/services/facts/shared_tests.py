"""Tests that are recorded once, for all the lots that use a delivery of splices or a mix."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from django.db.models import Q
from msgspec import structs

from ...models.batches import Batch, batches_of, lots_served
from ...models.entries import Entry, ProjectLimit, current_entries
from ...standards.core.checks import lot_outcome
from ...standards.core.facts import BatchFacts, EntryFacts, LotFacts, SharedTest
from ...standards.core.screening import screened
from ...standards.gb55008.bars import delivery_of
from ...standards.gb55008.concrete import IMPERMEABILITY, IMPERMEABILITY_CLASS
from ...standards.gb55008.splices import USED, SplicesUsed
from ...standards.gb55032.labs import COMMISSIONED_LAB
from ...standards.registry import ITEMS
from .labs import with_unfit_labs
from .limits import design_limits

# By the item that says which splices a lot used: the item that tests them.
_TESTS = {code: item.test for code, item in ITEMS.items() if isinstance(item, SplicesUsed)}
_OF_SPLICES = frozenset([*_TESTS, *_TESTS.values()])
SHARED_ITEMS = _OF_SPLICES | {IMPERMEABILITY.code}
TEST_ITEMS = SHARED_ITEMS.difference(_TESTS)
_WATERTIGHT = Q(mix__figures__has_key=IMPERMEABILITY_CLASS.name)


def with_shared_tests(
    project_id: int, facts: dict[int, LotFacts], limits: Mapping[int, Sequence[ProjectLimit]]
) -> dict[int, LotFacts]:
    """A test is judged by the limits of the lot that rests on it, which a signature may spare."""
    tests = _Tests(project_id, limits)
    found = {
        pk: [*tests.of_splices(pk, lot), *tests.of_mixes(pk, lot)] for pk, lot in facts.items()
    }
    return facts | {pk: structs.replace(facts[pk], shared_tests=t) for pk, t in found.items() if t}


def lots_sharing_tests(project_id: int, items: Collection[str]) -> set[int]:
    """The lots that may rest on entries of these items."""
    found: set[int] = set()
    if not _OF_SPLICES.isdisjoint(items):
        using = Entry.objects.filter(project=project_id, item__in=_TESTS, lot__isnull=False)
        found.update(using.values_list("lot", flat=True))
    if IMPERMEABILITY.code in items:
        found |= lots_served(Batch.objects.filter(_WATERTIGHT, project=project_id))
    return found


class _Tests:
    """Those of one project. They are read once, and only if a lot needs them."""

    def __init__(self, project_id: int, limits: Mapping[int, Sequence[ProjectLimit]]) -> None:
        self.project_id, self.limits = project_id, limits

    def of_splices(self, lot_id: int, lot: LotFacts) -> Iterator[SharedTest]:
        """A delivery is used up in the order of recording, so that a later lot moves nothing."""
        last = {(e.item, delivery_of(e.values)): e.id for e in lot.entries if e.item in _TESTS}
        for (code, delivery), entry_id in sorted(last.items()):
            if tests := self._deliveries.get((_TESTS[code], delivery)):
                delivered = max(int(each.values["count"]) for each in tests)
                beyond = max(0, self._used_up_to.get(entry_id or 0, 0) - delivered)
                yield structs.replace(self._judged(lot_id, delivery, tests), beyond=beyond)

    def of_mixes(self, lot_id: int, lot: LotFacts) -> Iterator[SharedTest]:
        """Only for mixes that the lot holds no test of."""
        mixes = {batch.mix: batch for batch in IMPERMEABILITY.batches(lot)}
        own = {entry.id for entry in lot.entries} if mixes else set()
        for mix, batch in sorted(mixes.items()):
            tests = self._mixes.get(mix, [])
            if tests and own.isdisjoint(each.pk for each in tests):
                yield self._judged(lot_id, mix, tests, batch)

    def _judged(
        self, lot_id: int, subject: str, tests: list[Entry], *batches: BatchFacts
    ) -> SharedTest:
        item, first = ITEMS[tests[0].item], tests[0].lot
        assert first
        entries = [EntryFacts(item.code, each.values, id=each.pk) for each in tests]
        limits = design_limits(self.limits[lot_id])
        facts = LotFacts(first.kind, batches=list(batches), entries=entries, limits=limits)
        (facts,) = with_unfit_labs(self.project_id, {first.pk: facts}).values()
        checks = screened(item, facts, item.judge(facts, planned=False))
        checks += COMMISSIONED_LAB.judge(facts, planned=False)
        return SharedTest(item.code, subject, first.name, lot_outcome(checks).value)

    @cached_property
    def _deliveries(self) -> dict[tuple[str, str], list[Entry]]:
        found = defaultdict(list)
        for entry in self._entries(_TESTS.values()):
            found[entry.item, delivery_of(entry.values)].append(entry)
        return found

    @cached_property
    def _used_up_to(self) -> dict[int, int]:
        """By entry: how many splices of its delivery were used, up to and with it."""
        used: Counter[tuple[str, str]] = Counter()
        found = {}
        for entry in self._entries(_TESTS):
            key = entry.item, delivery_of(entry.values)
            used[key] += int(entry.values[USED.name])
            found[entry.pk] = used[key]
        return found

    @cached_property
    def _mixes(self) -> dict[str, list[Entry]]:
        """An entry need name no batch while its lot has only one such mix."""
        found = defaultdict(list)
        for entry in self._entries([IMPERMEABILITY.code]):
            assert entry.lot
            batches = batches_of(entry.lot).filter(_WATERTIGHT)
            named = batches.filter(pk=entry.batch_id) if entry.batch_id else batches
            if len(mixes := set(named.values_list("mix__name", flat=True))) == 1:
                found[mixes.pop()].append(entry)
        return found

    def _entries(self, items: Iterable[str]) -> list[Entry]:
        entries = current_entries().filter(project=self.project_id, item__in=list(items))
        held = entries.filter(lot__hidden=False, not_applicable=False)
        return list(held.select_related("lot").order_by("pk"))
