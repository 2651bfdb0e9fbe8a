"""A file's records as lots that have no plan, each to be judged by itself."""

from collections import defaultdict

from ..standards.core.facts import EntryFacts, LotFacts, SetFacts
from ..standards.registry import STRENGTH_ONLY, UPLOADED_RESULTS
from .records import Reading


def unplanned_kind(*, has_entries: bool) -> str:
    return UPLOADED_RESULTS if has_entries else STRENGTH_ONLY


def lots_of(reading: Reading) -> list[LotFacts]:
    held: dict[str, tuple[list[SetFacts], list[EntryFacts]]] = {}
    for row in reading.sets.values():
        (held.get(row.lot) or held.setdefault(row.lot, ([], [])))[0].append(row.facts)
    for entry in reading.entries:
        held.setdefault(entry.lot, ([], []))[1].append(entry.facts)
    designs = defaultdict(list)
    for (name, _item), drawn in reading.designs.items():
        designs[name].append(drawn.facts)
    return [
        LotFacts(
            unplanned_kind(has_entries=bool(entries)),
            name,
            sets=sets,
            entries=entries,
            designs=designs[name],
        )
        for name, (sets, entries) in held.items()
    ]
