"""Which folder of the archive each lot's papers go in, and the order of the folders."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from django.db.models import QuerySet

from inspections.models.lots import Lot
from inspections.standards.core.text import Text
from inspections.standards.form_parts import CONCRETE, parts_of, sub_items_by_part

from ..documents.description import Document
from ..records.catalogue import FIRST_LAYOUT, records_for
from ..records.lot import form_record
from ..records.lot_forms import forms_of
from ..records.source import LotSource
from .volumes import Place

_UNNAMED, _ASSESSMENTS = Text("Not named", "未注明"), Text("Strength assessments", "混凝土强度评定")
# GB 50300 appendix B. Other names follow these.
_SUB_ITEMS = (
    Text("Formwork", "模板"),
    Text("Reinforcement", "钢筋"),
    Text("Concrete", "混凝土"),
    Text("Prestressing", "预应力"),
    Text("Cast structure", "现浇结构"),
    Text("Precast structure", "装配式结构"),
)


class Folder(NamedTuple):
    unit_works: str
    of_assessments: bool = False  # they span sub-items, so they follow a unit's divisions
    division: str = ""
    sub_item: str = ""

    @property
    def place(self) -> Place:
        if self.of_assessments:
            return (self.unit_works or _UNNAMED, _ASSESSMENTS)
        return tuple(name or _UNNAMED for name in (self.unit_works, self.division, self.sub_item))

    @property
    def order(self) -> tuple[object, ...]:
        known = (n for n, each in enumerate(_SUB_ITEMS) if self.sub_item in (each.en, each.zh))
        rank = next(known, len(_SUB_ITEMS) if self.sub_item else -1)
        return not self.unit_works, *self[:3], rank, self.sub_item


@dataclass(frozen=True)
class Share:
    """What a folder has of a lot. One that prints two forms has a share in two folders."""

    lot_id: int
    parts: Collection[str]  # the codes of the forms that go here
    named: str  # the sub-item in the lot's header
    is_main: bool  # of that sub-item, so it takes whatever belongs to neither form


def folders(lots: QuerySet[Lot]) -> list[tuple[Folder, list[Share]]]:
    located = lots.exclude(unit_works="").exclude(storey=None).order_by("-pk")
    units = dict(located.values_list("storey__building", "unit_works"))
    found = defaultdict(list)
    columns = ("pk", "kind", "assessment__building", "unit_works", "division", "sub_item")
    for pk, kind, assessed, unit, division, named in lots.values_list(*columns):
        if assessed:
            found[Folder(unit or units.get(assessed, ""), True)].append(Share(pk, [""], "", True))
            continue
        names = sub_items_by_part(kind, named)
        for name in dict.fromkeys(names.values()):
            parts = [part.code for part in names if names[part] == name]
            share = Share(pk, parts, named, is_main=name == named)
            found[Folder(unit, False, division, name)].append(share)
    return sorted(found.items(), key=lambda each: each[0].order)


def papers_of(lot: Lot, source: LotSource, share: Share) -> Iterator[tuple[Text, Document]]:
    """Each with the name that it is filed by."""
    splits = len(parts_of(lot.kind)) > 1
    records = records_for(source.judgement, of_assessment=lot.is_assessment, facts=source.facts)
    for code, record in records.items():
        is_here = CONCRETE in share.parts if splits and record.of_concrete else share.is_main
        if code == "lot":
            for form in forms_of(source):
                if form.part.code in share.parts:
                    yield form.name if form.place else record.name, form_record(form)
        elif is_here and code != FIRST_LAYOUT:
            yield record.name, record.describe(source)
