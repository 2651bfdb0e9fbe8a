"""Going through a lot's checklist as a careful inspector would."""

from collections.abc import Collection, Mapping
from decimal import Decimal
from io import BytesIO
from typing import Any

from django.core.files.base import ContentFile
from PIL import Image, ImageDraw

from ..models.lots import Lot
from ..models.members import Draw
from ..services import entries, members, samples
from ..services.attachments import attach_to_entry
from ..services.designs import state_design_figures
from ..services.facts import gather_facts
from ..standards.core.facts import LotFacts
from ..standards.core.items import Item
from ..standards.core.observed import Observed
from ..standards.core.scope import Scope
from ..standards.core.tolerance import Tolerance
from .site import Demo

ByItem = Mapping[str, Mapping[str, Any]]


def register(demo: Demo, lot: Lot, names: str, member_type: str, **values: Any) -> None:
    place = {"storey": lot.storey, "location": lot.location}
    members.register_range(
        demo.inspector, demo.project, names=names, lot=lot, type=member_type, **(place | values)
    )


def plan(demo: Demo, lot: Lot, has: Collection[str] = (), drawings: ByItem | None = None) -> None:
    """Say what the lot includes, enter the drawings' figures, and draw its sample."""
    for item in lot.checklist.items:
        if isinstance(item, Scope):
            answers = {field.name: "yes" if field.name in has else "no" for field in item.fields}
            entries.record_entry(demo.inspector, lot, item=item.code, values=answers)
    for code, values in (drawings or {}).items():
        state_design_figures(demo.inspector, lot, item=code, values=values)
    if lot.member_links.exists() and not Draw.objects.filter(lot=lot).exists():
        samples.draw_sample(demo.inspector, lot)


def inspect(demo: Demo, lot: Lot, found: ByItem | None = None, skip: Collection[str] = ()) -> None:
    """Record `found` for its items, and conforming entries for observed items and tolerances."""
    facts, found = gather_facts([lot])[lot.pk], found or {}
    rows = []
    for item in lot.checklist.checklist(facts):
        usual = isinstance(item, Observed | Tolerance) and not item.optional
        if (usual or item.code in found) and item.code not in {*skip, *facts.recorded}:
            rows += [
                {
                    "item": item.code,
                    "values": found.get(item.code) or _conforming(demo, item, facts, subject),
                    **subject,
                }
                for subject in _subjects(item, facts)
            ]
    for entry in entries.record_entries(demo.inspector, lot, rows):
        if entry.definition.needs_picture:
            attach_to_entry(demo.inspector, entry, _sketch_of_bars())


def _sketch_of_bars() -> "ContentFile[bytes]":
    picture = Image.new("RGB", (480, 360), "#b9b7b0")
    pen = ImageDraw.Draw(picture)
    for place in range(30, 480, 70):
        pen.line((place, 0, place, 360), "#5b4636", 9)
        pen.line((0, place, 480, place), "#75604e", 5)
    picture.save(data := BytesIO(), "PNG")
    return ContentFile(data.getvalue(), "bars.png")


def _subjects(item: Item, facts: LotFacts) -> list[dict[str, Any]]:
    if item.sample:
        return [{"member": name} for name in item.still_to_record(facts)]
    if item.per_shift:
        return [{"batch_id": batch.id} for batch in item.batches(facts)] * item.per_shift
    return [{}]


def _conforming(
    demo: Demo, item: Item, facts: LotFacts, subject: Mapping[str, Any]
) -> dict[str, Any]:
    if isinstance(item, Observed):
        return {"answer": "pass"}
    band = item.bands(facts, facts.member(subject["member"]))["deviation"]
    lowest, highest = int((band.lower or 0) * 2), int((band.upper or 0) * 2)
    return {"deviation": Decimal(round(demo.chance.triangular(lowest, highest))) / 2}
