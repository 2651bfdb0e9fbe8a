"""A pack is all that a tablet needs to inspect one lot with no signal."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from datetime import date
from decimal import Decimal
from itertools import product
from typing import Any

from django.db.models.functions import Coalesce
from msgspec import structs

from qa.accounts.models import User

from ...models.batches import Mix, batches_of
from ...models.entries import Entry
from ...models.files import Attachment
from ...models.lots import Lot
from ...models.members import Draw
from ...models.projects import Storey
from ...models.specimens import sets_of
from ...standards.core.bands import Band
from ...standards.core.checks import Check, Outcome
from ...standards.core.facts import (
    BatchFacts,
    EntryFacts,
    LotFacts,
    Material,
    MemberFacts,
    RawValues,
)
from ...standards.core.fields import Field, Shape
from ...standards.core.items import Item
from ...standards.core.kinds import LotKind
from ...standards.core.numbers import plain
from ...standards.core.observed import Observed
from ...standards.core.scope import Scope
from ...standards.core.tolerance import Tolerance
from ...standards.gauges import Gauge, gauges
from ...standards.gb50204.cover import BAR_NUMBER, MAIN_BARS, SLAB_BARS
from ...standards.gb50204.two_samples import TwoSamples
from ...standards.grouted.prisms import PrismStrength
from ...standards.staggered.coring_job import REBOUND_CODE, ZONES_NEEDED
from ..cases import cases_of
from ..instruments import instruments_of, valid_until
from ..samples import SAMPLERS, draw_sample
from ..staleness import chunks
from ..writes import writing
from .device_ids import IDS_A_QUERY, device_ids_of
from .forms import batch_form, set_form
from .pieces import describe_drawings, describe_members, design_sizes
from .records import FORMAT
from .standing import describe_standing
from .work import describe_storeys, lot_summary, stamps_of, storeys_of

# By item: the field that numbers a member's entries, and how many of them it needs.
_REPEATED = {
    REBOUND_CODE: {"field": "zone", "times": ZONES_NEEDED},
    "structure.cover-slab": {"field": BAR_NUMBER.name, "times": SLAB_BARS},
}


def take_offline(actor: User, lot: Lot) -> None:
    """The sample has to be drawn by the server, so this is the last chance."""
    with writing(actor, lot.project, *SAMPLERS):
        if lot.member_links.exists() and not Draw.objects.filter(lot=lot).exists():
            draw_sample(actor, lot)


def pack_of(lot: Lot) -> dict[str, Any]:
    stamp = stamps_of([lot])[lot.pk]  # first, so that a change made meanwhile outdates it
    (case,) = cases_of([lot])
    facts = case.facts
    mixes = list(Mix.objects.filter(project=lot.project_id))
    storeys = [lot.storey] if lot.storey else Storey.objects.filter(project=lot.project_id)
    # Members that are alike but for their names share their limits.
    alike: dict[MemberFacts, list[MemberFacts]] = {}
    for member in facts.members:
        alike.setdefault(structs.replace(member, name="", storey=None, location=""), []).append(
            member
        )
    profiles = list(alike.values())
    on_storeys = storeys_of([lot])[lot.pk]
    return {
        "format": FORMAT,
        "lot": lot_summary(lot),
        "stamp": stamp,
        "storeys": describe_storeys(on_storeys),
        "drawings": describe_drawings(on_storeys),
        "standing": describe_standing(lot),
        "grout_mixes": [str(mix.pk) for mix in mixes if not mix.grade],  # tested as prisms
        "time_zone": lot.project.time_zone,
        "members": describe_members(lot, profiles),
        "items": _items(case.kind, facts, [members[0] for members in profiles], mixes),
        "item_codes": [item.code for item in case.kind.items],
        "entries": _entries(lot, facts),
        "batches": _batches(lot),
        "sets": _sets(lot),
        "instruments": [
            {"id": each.pk, "name": str(each), "valid_until": valid_until(each)}
            for each in instruments_of(lot.project).filter(retired=False)
        ],
        "forms": {
            "batch": [_field(each) for each in batch_form(mixes, storeys)],
            "set": [_field(each) for each in set_form()],
        },
    }


def _items(
    kind: LotKind, facts: LotFacts, profiles: Sequence[MemberFacts], mixes: Sequence[Mix]
) -> list[dict[str, Any]]:
    """The checklist, and the items that a new batch or answer made offline may bring onto it."""
    listed = {item.code for item in kind.checklist(facts)}
    return [
        _item(item, facts, listed=item.code in listed) | _limits(item, facts, profiles, mixes)
        for item in kind.items
        if item.code in listed or not item.member_types or item.members(facts)
        if item.fields and all(each.shape is not Shape.SERIES for each in item.fields)
    ]


def _item(item: Item, facts: LotFacts, *, listed: bool) -> dict[str, Any]:
    return {
        "code": item.code,
        "title": item.title,
        "method": item.method,
        "requirement": getattr(item, "requirement", None),
        "extent": item.sample_description,
        "importance": item.importance,
        "listed": listed,
        "optional": item.optional or not (listed or item.feature),
        "waivable": item.waivable,
        "scope": isinstance(item, Scope),
        "tolerance": isinstance(item, Tolerance),
        "signed": isinstance(item, Tolerance) and item.signed,
        "two_samples": isinstance(item, TwoSamples),
        "prisms": isinstance(item, PrismStrength),
        "feature": item.feature.name if item.feature else "",
        "evident": bool(item.feature and item.feature.evident and item.feature.evident(facts)),
        "names_member": item.names_member,
        "member_types": item.member_types,
        "sample": [name for stratum in item.strata(facts) for name in stratum.drawn],
        "per_shift": item.per_shift,
        "repeated": _repeated(item, facts),
        "fields": [_field(each) for each in item.asked_fields],
    }


def _repeated(item: Item, facts: LotFacts) -> dict[str, Any] | None:
    """A beam takes as many entries as one of them says that it has bars, or else the drawings."""
    if MAIN_BARS not in item.fields:
        return _REPEATED.get(item.code)
    drawn = (name for stratum in item.strata(facts) for name in stratum.drawn)
    bars = {name: item.design(facts, facts.member(name)).get(MAIN_BARS.name) for name in drawn}
    return {"field": BAR_NUMBER.name, "counted_by": MAIN_BARS.name, "as_drawn": bars}


def _limits(
    item: Item, facts: LotFacts, profiles: Sequence[MemberFacts], mixes: Sequence[Mix]
) -> dict[str, Any]:
    """`gauges_by["PROFILE:MIX"]` is a place in `gauges`. Either part may be empty."""
    members: dict[str, MemberFacts | None] = {"": None}
    for profile, member in enumerate(profiles):
        if not item.member_types or member.type in item.member_types:
            members[str(profile)] = member
    figures: dict[str, RawValues] = {"": {}} | {str(mix.pk): mix.figures for mix in mixes}
    places: dict[str, int] = {}
    distinct: list[list[Gauge]] = []
    for profile_key, mix_key in product(members, figures):
        if profile_key and mix_key and not (item.names_member and item.per_shift):
            continue
        found = gauges(item, facts, members[profile_key], figures[mix_key])
        if found not in distinct:
            distinct.append(found)
        places[f"{profile_key}:{mix_key}"] = distinct.index(found)
    return {
        "gauges": [[describe_gauge(gauge) for gauge in each] for each in distinct],
        "gauges_by": places,
        "design_sizes": design_sizes(item, profiles),
        "altered_by": [str(m.pk) for m in mixes if _alters(m, item, facts, members.values())],
    }


def _alters(mix: Mix, item: Item, facts: LotFacts, members: Iterable[MemberFacts | None]) -> bool:
    """Whether a new batch of this mix would move a limit, as a lower grade lengthens a lap."""
    if isinstance(item, Tolerance | Observed):  # most items, and no batch bears on them
        return False
    material = Material(mix.material)
    batch = BatchFacts(
        0, "", mix.grade, material, mix.name, date.max, "", Decimal(1), mix_figures=mix.figures
    )
    after = structs.replace(facts, batches=[*facts.batches, batch])
    return any(gauges(item, after, m, {}) != gauges(item, facts, m, {}) for m in members)


def describe_gauge(gauge: Gauge) -> dict[str, Any]:
    cases = [
        {"when": case.when, "band": case.band and _band(case.band)}
        | ({"likely": _band(case.likely)} if case.likely else {})
        for case in gauge.cases
    ]
    return structs.asdict(gauge) | {"cases": cases}


def _band(band: Band) -> dict[str, Any]:
    """Every digit that the server compares with, since L ÷ 750 may never end."""
    return {
        "lower": None if band.lower is None else f"{band.lower:f}",
        "upper": None if band.upper is None else f"{band.upper:f}",
        "by_size": band.by_size,
        "strict": band.strict,
        "text": str(structs.replace(band, working="")),
        "working": band.working,
        "replaced": band.replaced,
    }


def _field(field: Field) -> dict[str, Any]:
    return {
        "name": field.name,
        "label": field.label,
        "unit": field.unit,
        "shape": field.shape,
        "required": field.required,
        "count": field.count,
        "possible": _band(field.possible),
        "usual": field.usual and _band(field.usual),
        "needs": field.needs,
        "choices": list(field.choices.items()),
    }


def _as_judged(checks: Sequence[Check], entries: Sequence[EntryFacts]) -> dict[int | None, bool]:
    """In or out, by entry. One that a check could not yet judge is not called in."""
    within: dict[int | None, bool] = {}
    for point in (point for check in checks for point in check.points):
        within[point.entry] = within.get(point.entry, True) and point.within
    for check in checks:
        if check.outcome is Outcome.INCOMPLETE:
            judged = {point.entry for point in check.points}
            for entry in entries:
                if entry.item == check.item and entry.id not in judged and within.get(entry.id):
                    del within[entry.id]
    return within


def _origins(ids: Collection[int | None]) -> dict[int | None, dict[str, Any]]:
    """By entry: who made it and when, whether after rework, and where its photos are."""
    origins: dict[int | None, dict[str, Any]] = {}
    photos = defaultdict(list)
    for chunk in chunks(ids, IDS_A_QUERY):
        for each in Attachment.objects.filter(entry__in=chunk).exclude(file__image_type=""):
            photos[each.entry_id].append(each.get_absolute_url())
        rows = Entry.objects.filter(pk__in=chunk).values_list(
            "pk", Coalesce("author__name", "created_by__name"), "created_at", "reinspection"
        )
        for pk, by, at, reworked in rows:
            origins[pk] = {"by": by, "at": at, "reworked": reworked, "photo_urls": photos[pk]}
    return origins


def _entries(lot: Lot, facts: LotFacts) -> list[dict[str, Any]]:
    ids = [entry.id for entry in facts.entries]
    device_ids, origins = device_ids_of("entry", ids), _origins(ids)
    parallel = defaultdict(list)
    for each in lot.parallel_measurements.select_related("created_by").order_by("pk"):
        parallel[each.entry_id].append(
            {"deviation": plain(each.deviation), "by": str(each.created_by)}
        )
    verdict = None if lot.is_stale else lot.verdict  # a stale one may be of other limits
    within = _as_judged(verdict.judgement.checks if verdict else [], facts.entries)
    return [
        {
            "id": entry.id,
            "device_id": device_ids.get(entry.id),
            "item": entry.item,
            "member": entry.member,
            "batch": entry.batch,
            "values": entry.values,
            "not_applicable": entry.not_applicable,
            "note": entry.note,
            "photos": len(entry.files),
            "within": within.get(entry.id),
            "parallel": parallel.get(entry.id or 0, []),
            **origins.get(entry.id, {}),
        }
        for entry in facts.entries
        if all(len(value) <= 200 for value in entry.values.values())  # not a log's columns
    ]


def _batches(lot: Lot) -> list[dict[str, Any]]:
    batches = list(batches_of(lot).order_by("pk"))
    device_ids = device_ids_of("batch", [batch.pk for batch in batches])
    return [
        {
            "id": batch.pk,
            "device_id": device_ids.get(batch.pk),
            "values": {
                "number": batch.number,
                "mix": str(batch.mix_id),
                "poured_on": batch.poured_on.isoformat(),
                "shift": batch.shift,
                "supplier": batch.supplier,
                "volume": plain(batch.volume),
                "area": plain(batch.area) if batch.area else "",
                "storey": str(batch.storey_id or ""),
                "location": batch.location,
                "pour": batch.pour,
            },
        }
        for batch in batches
    ]


def _sets(lot: Lot) -> list[dict[str, Any]]:
    sets = list(sets_of(lot).filter(cancelled="").order_by("pk"))
    device_ids = device_ids_of("set", [each.pk for each in sets])
    return [
        {
            "id": each.pk,
            "device_id": device_ids.get(each.pk),
            "batch": each.batch_id,
            "grade": each.grade,
            "cast_date": each.cast_date,
            "url": each.get_absolute_url(),
            "values": {
                "number": each.number,
                "curing": each.curing,
                "purpose": each.purpose,
                "witness": each.witness,
                "location": each.location,
            },
        }
        for each in sets
    ]
