"""Each table as SiteQA writes it, for templates and exports. It reads back to the same records."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..standards.core.facts import Basis, Curing
from ..standards.core.fields import YES_NO, Shape
from ..standards.core.items import Item
from ..standards.core.members import MEMBER_TYPES
from ..standards.core.text import Text
from ..standards.staggered.rebound import ANGLES, HAMMERS, READINGS, SURFACES
from ..standards.tolerances import TOLERANCES
from .reading import TABLES
from .tables.common import INSTRUMENT
from .tables.declared import ITEM_TABLES
from .tagged import tag_of
from .writing import Listing

Line = Mapping[str, Any]  # by column; a choice by its code, several figures as a sequence

TEMPLATE_COLUMNS = {
    "strength": "set lot location grade curing size size_factor cast_date test_date load value "
    "commission_number report_number",
    "rebound": "lot member zone grade population angle surface hammer readings",
    "cores": "lot core grade member zone diameter height flatness squareness defects load value "
    "aggregate",
    "measurements": "lot member item length rough population design measured deviation round",
    "washes": "lot shift design_fraction volume fibre_mass",
    "schedule": "building storey member type specification length width height grade location",
    "members": "member type specification length width height rough location batch lot",
    "temperatures": "day daily_mean",
}
_REPEATS = {"load": 3, "specimen_strength": 3, "readings": READINGS, "diameter": 2}
_WIDE = ("lot", "location", "item", "curing", "shift", "instrument")
_NAMES = ("set", "lot", "member", "zone", "core", "shift", "batch", "building", "storey")
_CHOICES: dict[str, Mapping[str, Text]] = {
    "curing": {each.value: each.label for each in Curing},
    "basis": {each.value: each.label for each in Basis},
    "angle": ANGLES,
    "surface": SURFACES,
    "hammer": HAMMERS,
    "defects": YES_NO,
    "rough": YES_NO,
    "type": MEMBER_TYPES,
}
_OFFERED: dict[str, Sequence[str]] = {
    "size": ("100", "150", "200"),
    "item": tuple(TOLERANCES),
    "round": ("1", "2"),
}


def listing_of(
    table_name: str,
    lines: Iterable[Line],
    language: str | None,
    *,
    columns: str = "",
    extras: Mapping[str, Text] | None = None,
    offers: Mapping[str, Sequence[str]] | None = None,
) -> Listing:
    """`extras` are columns for people, which an upload passes over; `offers` adds drop-downs.

    A table has a column for the instrument only where some are offered.
    """
    table, extras = TABLES[table_name], extras or {}
    names = (columns or TEMPLATE_COLUMNS[table_name]).split()
    if INSTRUMENT in table.columns and (offers or {}).get(INSTRUMENT.name):
        names.append(INSTRUMENT.name)
    slots = [
        (name, position)
        for name in names
        for position in (
            range(_REPEATS[name]) if table[name].several and name in _REPEATS else [None]
        )
    ]
    headers = [_header(table[n].label.into(language), table[n].unit, at) for n, at in slots]
    words = {name: {c: t.into(language) for c, t in of.items()} for name, of in _CHOICES.items()}
    lists = {name: list(of.values()) for name, of in words.items()} | _OFFERED | dict(offers or {})

    def cell(line: Line, name: str, position: int | None) -> Any:
        value = line.get(name)
        if position is not None:
            return value[position] if value and position < len(value) else None
        return words[name].get(value or "", value) if name in words else value

    return Listing(
        table.title.into(language).capitalize(),
        [*headers, *(label.into(language) for label in extras.values())],
        ([*(cell(line, *slot) for slot in slots), *map(line.get, extras)] for line in lines),
        widths={index: 24 for index, (name, _) in enumerate(slots) if name in _WIDE},
        lists={index: lists[name] for index, (name, _) in enumerate(slots) if name in lists},
        text_columns=[index for index, (name, _) in enumerate(slots) if name in _NAMES],
    )


def item_listing(
    item: Item, lines: Iterable[Line], language: str | None, offers: Mapping[str, Sequence[str]]
) -> Listing:
    """An item's own table. `lines` and `offers` give its lots, members and batches."""
    table = ITEM_TABLES[item.code]
    subjects = ("lot", "member") if item.sample else ("lot", "member", "batch")
    headers = [table[name].label.into(language) for name in subjects]
    headers[0] += tag_of(item.code)
    lists = {index: offers.get(name, ()) for index, name in enumerate(subjects)}
    texts = list(lists)
    for field in item.fields:
        lists[len(headers)] = [choice.into(language) for choice in field.choices.values()]
        texts += [len(headers)] * (field.shape is Shape.TEXT)
        label = field.label.into(language)
        positions = range(field.count) if field.count else [None]
        headers += [_header(label, field.unit, position) for position in positions]
    if offers.get(INSTRUMENT.name) and any(field.is_numeric for field in item.fields):
        lists[len(headers)] = offers[INSTRUMENT.name]
        headers.append(INSTRUMENT.label.into(language))
    return Listing(
        table.title.into(language),
        [*headers, table["remark"].label.into(language)],
        ([line.get(name) for name in subjects] for line in lines),
        widths={0: 30},
        lists=lists,
        text_columns=texts,
    )


def _header(label: str, unit: str, position: int | None) -> str:
    numbered = label if position is None else f"{label} {position + 1}"
    return f"{numbered} ({unit})" if unit else numbered
