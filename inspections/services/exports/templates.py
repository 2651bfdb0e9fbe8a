"""Workbooks to fill in, with the project's own lots and grades in their drop-down lists."""

from collections.abc import Iterator
from itertools import groupby

from django.utils.translation import get_language

from ...foresight.due import Urgency
from ...models.batches import Mix, batches_of
from ...models.instruments import Instrument
from ...models.lots import Lot, inspection_lots
from ...models.projects import Project
from ...models.specimens import SpecimenSet
from ...standards.core.facts import LotFacts
from ...standards.core.fields import KNOWN_TO_A_PLAN
from ...standards.core.items import Item
from ...standards.core.tolerance import Tolerance
from ...standards.gb50204.cover import BAR_NUMBER
from ...workbooks.forms import Line, item_listing, listing_of
from ...workbooks.tables.declared import ITEM_OF, ITEM_TABLES, table_name_of
from ...workbooks.writing import Listing
from ..foresight.sets_due import sets_due

_USUAL_GRADES = (
    *(f"C{f}" for f in range(15, 85, 5)),
    "CF30",
    "CF40",
    "CF50",
    "CU80",
    "CU100",
    "CU120",
)
_LOTS_OFFERED = 200
_MEMBERS_OFFERED = 5000


def template_for(project: Project, table: str, *, with_due_sets: bool = False) -> Listing:
    mixes = Mix.objects.filter(project=project).exclude(grade="").order_by("grade")
    lots = inspection_lots(project).exclude(state=Lot.State.ACCEPTED).order_by("-pk")
    offers = {
        "grade": list(dict.fromkeys([*mixes.values_list("grade", flat=True), *_USUAL_GRADES])),
        "lot": list(lots.values_list("name", flat=True)[:_LOTS_OFFERED]),
        "instrument": _instruments(project),
    }
    if table in ITEM_OF:
        return item_listing(ITEM_OF[table], (), get_language(), offers)
    lines = _due_sets(project) if with_due_sets and table == "strength" else ()
    return listing_of(table, lines, get_language(), offers=offers)


def item_template(lot: Lot, item: Item, facts: LotFacts) -> Listing:
    """With a row for each drawn member that is still to be inspected."""
    rows = item.still_to_record(facts) or [""]
    lines: list[Line] = []
    for name, own in groupby(rows):
        first = int(str(item.next_values(facts, name).get(BAR_NUMBER.name, 1)))
        line: dict[str, object] = {"lot": lot.name, "member": name, "item": item.code}
        lines += [line | {BAR_NUMBER.name: bar} for bar, _name in enumerate(own, first)]
    offers = {
        "lot": [lot.name],
        "member": [member.name for member in item.members(facts)][:_MEMBERS_OFFERED],
        "batch": list(batches_of(lot).order_by("pk").values_list("number", flat=True)),
        "instrument": _instruments(lot.project),
    }
    if item.code in ITEM_TABLES:
        return item_listing(item, lines, get_language(), offers)
    columns = _columns(item) if isinstance(item, Tolerance) else ""
    return listing_of(table_name_of(item), lines, get_language(), columns=columns, offers=offers)


def _columns(item: Tolerance) -> str:
    asked = [each.name for each in item.asked_fields if each not in KNOWN_TO_A_PLAN]
    return " ".join(["lot", "member", "item", *asked])


def _instruments(project: Project) -> list[str]:
    return [str(each) for each in Instrument.objects.filter(project=project, retired=False)]


def _due_sets(project: Project) -> Iterator[Line]:
    """Overdue, today's and the next days', the most pressing first."""
    due = [each for each in sets_due(project) if each.due.urgency is not Urgency.LATER]
    sets = SpecimenSet.objects.select_related("lot").in_bulk([each.id for each in due])
    for each in due:
        yield {
            "set": each.number,
            "lot": str(sets[each.id].lot or ""),
            "location": each.location,
            "grade": each.grade,
            "curing": each.curing,
            "cast_date": each.cast_date,
        }
