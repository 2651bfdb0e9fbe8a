"""Sets, entries, members and temperatures, in the tables that an upload reads back unchanged."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from ...language import translate
from ...models.batches import Batch
from ...models.entries import Entry, current_entries
from ...models.instruments import Instrument
from ...models.members import Member
from ...models.specimens import DailyTemperature, Result, SpecimenSet
from ...standards.cecs38.wash import FIBRE_WASH
from ...standards.core.facts import Basis, SetFacts
from ...standards.core.fields import Shape
from ...standards.core.text import Text
from ...standards.gbt50107.sets import evaluate_set
from ...standards.registry import ITEMS
from ...standards.staggered.coring import CORE, REBOUND
from ...standards.tolerances import TOLERANCES
from ...workbooks.forms import Line, listing_of
from ...workbooks.writing import Listing
from ..facts import batch_facts, set_facts, temperatures_of
from ..staleness import chunks
from .records import in_short_queries

_AT_ONCE = 5_000
_SET_COLUMNS = (
    "set lot location grade curing design_age size size_factor cast_date test_date age load "
    "specimen_strength value basis lab commission_number report_number"
)
_SET_EXTRAS = {
    "our_value": Text("Our value (MPa)", "本系统代表值（MPa）"),
    "status": Text("Status", "状态"),
}
_FIGURES_IN = {
    Basis.LOADS: "load",
    Basis.STRENGTHS: "specimen_strength",
    Basis.FACTORED_STRENGTHS: "specimen_strength",
}
_PAPERS = ("lab", "commission_number", "report_number", "reported_value")
_VOID = Text("void", "无效")
_TABLE_OF = {
    "rebound": [REBOUND.code],
    "cores": [CORE.code],
    "measurements": list(TOLERANCES),
    "washes": [FIBRE_WASH.code],
}


def export_sets(sets: QuerySet[SpecimenSet]) -> list[Listing]:
    lines = set_lines(sets)
    return [listing_of("strength", lines, get_language(), columns=_SET_COLUMNS, extras=_SET_EXTRAS)]


def set_lines(sets: QuerySet[SpecimenSet]) -> Iterator[Line]:
    log = None
    for ids in chunks(sets.order_by("pk").values_list("pk", flat=True), _AT_ONCE):
        some = SpecimenSet.objects.filter(pk__in=ids)
        about = {
            row[0]: row[1:]
            for row in some.values_list("number", "lot__name", "location", "project")
        }
        results = Result.objects.filter(specimen_set__in=ids)
        papers = {row["pk"]: row for row in results.values("pk", *_PAPERS)}
        for _lot, facts in set_facts(some):
            lot, location, project = about[facts.number]
            log = temperatures_of(project) if log is None else log
            value = evaluate_set(facts, log)
            line = {"lot": lot, "location": location, "our_value": value.value}
            yield line | {"status": translate(value.status.label)} | _set_line(facts, papers)


def _set_line(facts: SetFacts, papers: dict[int, Any]) -> dict[str, Any]:
    line: dict[str, Any] = {
        "set": facts.number,
        "grade": facts.grade,
        "curing": facts.curing,
        "design_age": facts.design_age,
        "cast_date": facts.cast_date,
    }
    if (result := facts.result) is None:
        return line
    line |= papers.get(result.id or 0, {})
    line |= {n: getattr(result, n) for n in ("size", "size_factor", "test_date", "age", "basis")}
    if result.basis in _FIGURES_IN:
        return line | {_FIGURES_IN[result.basis]: result.figures}
    return line | {"value": result.figures[0] if result.figures else translate(_VOID)}


def export_entries(entries: QuerySet[Entry]) -> list[Listing]:
    """Those that count. Items that no table covers, and waivers, are listed on a sheet apart."""
    counting = entries.filter(Exists(current_entries().filter(pk=OuterRef("pk"))))
    counting = counting.select_related("lot", "instrument", "created_by").order_by("pk")
    listings, others = [], counting
    for table, codes in _TABLE_OF.items():
        own = counting.filter(item__in=codes, not_applicable=False)
        others = others.exclude(item__in=codes, not_applicable=False)
        if own.exists():
            used = Instrument.objects.filter(pk__in=own.values("instrument"))
            offers = {"instrument": [str(each) for each in used]}
            listings.append(listing_of(table, _entry_lines(own), get_language(), offers=offers))
    if others.exists() or not listings:
        headers = [
            _("Lot"),
            _("Entry for"),
            _("Of"),
            _("What was recorded"),
            _("Note"),
            _("Recorded by"),
        ]
        rows = (
            (str(e.lot or ""), str(e), e.member, _described(e), e.note, str(e.created_by or ""))
            for e in in_short_queries(others)
        )
        listings.append(Listing(_("Other entries"), headers, rows, widths={0: 24, 1: 36, 3: 70}))
    return listings


def _entry_lines(entries: QuerySet[Entry]) -> Iterator[Line]:
    found = batch_facts(Batch.objects.filter(pk__in=entries.values("batch")))
    batches = {facts.id: facts for _lot, facts in found}
    for entry in in_short_queries(entries):
        values = dict(entry.values)
        if entry.item == FIBRE_WASH.code and (batch := batches.get(entry.batch_id or 0)):
            values = batch.mix_figures | values | {"shift": batch.shift_name}
        line: dict[str, Any] = {
            "lot": str(entry.lot or ""),
            "member": entry.member,
            "item": entry.item,
            "instrument": str(entry.instrument or ""),
        }
        for field in entry.definition.fields:
            if (value := values.get(field.name)) is not None:
                line[field.name] = _as_cell(value, field.shape)
        yield line | {"diameter": [line.get("diameter_1"), line.get("diameter_2")]}


def _as_cell(value: Any, shape: Shape) -> Any:
    if shape is Shape.NUMBERS:
        return list(map(Decimal, value))
    return Decimal(value) if shape in (Shape.NUMBER, Shape.INTEGER) else value


def _described(entry: Entry) -> str:
    if entry.not_applicable:
        return _("Not applicable")
    parts = []
    for field in ITEMS[entry.item].fields if entry.item in ITEMS else ():
        if (value := entry.values.get(field.name)) is not None:
            text = " ".join(value) if isinstance(value, list) else value
            shown = translate(field.choices[text]) if text in field.choices else text
            parts.append(f"{translate(field.label)}: {shown} {field.unit}".strip())
    return "; ".join(parts)


def export_members(members: QuerySet[Member]) -> list[Listing]:
    lines = (
        vars(each)
        | {
            "member": each.name,
            "rough": "yes" if each.rough else "no",
            "batch": each.batch and each.batch.number,
        }
        for each in in_short_queries(members.select_related("batch").order_by("pk"))
    )
    columns = "member type specification length width height rough location batch"
    return [listing_of("members", lines, get_language(), columns=columns)]


def export_temperatures(days: QuerySet[DailyTemperature]) -> list[Listing]:
    newest = dict(days.order_by("pk").values_list("day", "mean"))
    lines = ({"day": day, "daily_mean": newest[day]} for day in sorted(newest))
    return [listing_of("temperatures", lines, get_language())]
