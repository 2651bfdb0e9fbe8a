"""What the tables of zones, cores, measurements and washes share on their way to entries."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...standards.core.facts import EntryFacts
from ...standards.core.fields import ImpossibleValues
from ...standards.core.items import Item
from ...standards.core.text import Text
from ..blocks import Block
from ..problems import Place
from ..records import EntryRow, Reading

_CARRIED = Text(
    "Where “{column}” is left blank, the row is taken to continue the one above.",
    "“{column}”为空的行，按上一行的续行处理。",
)
_TWO_RESULTS = Text(
    "{name} is also at {other}, with other figures.", "{name} 也出现在 {other}，但数据不同。"
)
_REPEATED = Text(
    "{name} is also at {other}. It is counted once.", "{name} 与 {other} 重复，只计一次。"
)


def lines(
    block: Block, carried: Mapping[str, Sequence[str]] | None = None
) -> Iterator[tuple[int, dict[str, Any]]]:
    """Each row's values. A blank in a key of `carried` brings it and its columns from above."""
    table = block.layout.table
    names = [column.name for column in table.columns]
    columns = [
        block.figures(name) if table[name].several else block.values(name, or_stated=False)
        for name in names
    ]
    above: dict[str, Any] = {}
    for row, cells in enumerate(zip(*columns, strict=True)):
        line = dict(zip(names, cells, strict=True))
        for key, others in (carried or {}).items():
            if line[key] is None and above.get(key) is not None and key in block:
                if row not in block.faulty:
                    message = _CARRIED.format(column=table[key].label)
                    block.findings.warn_once(block.place(row, key), message)
                line |= {name: above[name] for name in (key, *others) if line[name] in (None, ())}
        line |= {name: block.stated_value(name) for name in block.stated if line[name] is None}
        above = line
        yield row, line


def has_all(block: Block, row: int, line: Mapping[str, Any], *names: str) -> bool:
    lacking = [name for name in names if line[name] in (None, ())]
    for name in lacking:
        block.require(row, name)
    return not lacking


def entry(
    block: Block,
    row: int,
    item: Item,
    given: Mapping[str, object],
    line: Mapping[str, Any],
    place: Place,
    cells: Mapping[str, Place] | None = None,
) -> EntryRow | None:
    """The item itself says which values are impossible; `cells` says where any odd one stands."""
    try:
        values = item.clean(given)
    except ImpossibleValues as impossible:
        for name, message in impossible.problems.items():
            # A refused cell is missing from `given`, and what follows from that is no news.
            if row not in block.faulty or (given.get(name) is not None and name != "readings"):
                block.findings.refuse((cells or {}).get(name) or block.place(row, name), message)
        return None
    facts = EntryFacts(item.code, values, line.get("member") or "")
    instrument, day = line.get("instrument") or "", line.get("test_date") or ""
    return EntryRow(facts, line["lot"] or "", place, instrument=instrument, taken_on=day)


def add_once(reading: Reading, found: EntryRow | None, *names: str) -> None:
    if found is None:
        return
    first = reading.named_entries.setdefault((found.facts.item, found.lot, *names), found)
    if first is found:
        reading.entries.append(found)
        return
    about = {"name": "/".join(names), "other": first.place.seen_from(found.place)}
    if first.facts == found.facts:
        reading.findings.warn(found.place, _REPEATED.format(**about))
    else:
        reading.findings.refuse(found.place, _TWO_RESULTS.format(**about))
