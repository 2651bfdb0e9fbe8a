"""A lot's logs of pouring (浇筑记录), grouting (灌浆记录) and sampling (见证取样记录).

They accept nothing, so they are no drafts before the lot is signed. People sign them by pen.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from inspections.standards.core.facts import (
    BatchFacts,
    EntryFacts,
    LotFacts,
    Material,
    SetFacts,
    shift_label,
)
from inspections.standards.core.numbers import plain
from inspections.standards.core.text import Text

from ..documents.description import Block, Cell, Document, Row, Style, Table
from . import forms
from .forms import NONE, lines, signature_row, signature_table
from .lot_annexes import dated_entries
from .source import LabReport, LotSource, Registered

POURING = Text("Pouring record", "混凝土浇筑记录")
GROUTING = Text("Grouting record", "灌浆施工记录")
SAMPLING = Text("Record of witnessed sampling", "见证取样记录")
SET, CAST = Text("Set", "试件编号"), Text("Cast", "成型日期")
SAMPLER, WITNESS = Text("Sampler", "取样人"), Text("Witness", "见证人")
PLACE, CURING = Text("Location", "部位"), Text("Curing", "养护方式")
REPORT = Text("Commission\nReport", "委托编号\n报告编号")
CANCELLED = Text("Cancelled: {reason}", "已注销：{reason}")

_BATCH = Text("Batch", "批次")
_BATCH_HEAD = (
    _BATCH,
    Text("Date and shift", "日期、班次"),
    PLACE,
    Text("Mix and grade", "配合比、强度等级"),
    Text("Volume (m³)", "方量（m³）"),
    Text("Supplier", "供应单位"),
    Text("Sets taken", "留置试件"),
)
_TOTAL = Text("In all: {volume} m³", "合计：{volume} m³")
_SET_HEAD = (SET, forms.GRADE, CURING, CAST, PLACE, _BATCH, SAMPLER, WITNESS, REPORT)
_FOREMAN = Text("Foreman", "专业工长")
_WATCHED = Text("Supervisor present", "旁站监理人员")
_OF_GROUTING = ("grout-", "grouting", "infill-")  # in an item's code


def poured(facts: LotFacts) -> list[BatchFacts]:
    return [batch for batch in facts.own_batches if batch.material is not Material.GROUT]


def grouted(facts: LotFacts) -> list[BatchFacts]:
    return [batch for batch in facts.own_batches if batch.material is Material.GROUT]


def sampled(facts: LotFacts) -> list[SetFacts]:
    """Those that were registered when they were taken, and did not just come in a lab's file."""
    return [each for each in facts.sets if not each.other_lot and each.witness is not None]


def pouring_record(source: LotSource) -> Document:
    batches = poured(source.facts)
    ids = {batch.id for batch in batches}
    return _log(source, POURING, batches, [e for e in source.facts.entries if e.batch in ids])


def grouting_record(source: LotSource) -> Document:
    batches = grouted(source.facts)
    ids = {batch.id for batch in batches}
    entries = [
        entry
        for entry in source.facts.entries
        if entry.batch in ids or any(word in entry.item for word in _OF_GROUTING)
    ]
    return _log(source, GROUTING, batches, entries)


def sampling_record(source: LotSource) -> Document:
    rows = [_set_row(source, each) for each in sampled(source.facts)]
    table = Table((20, 16, 18, 20, 23, 16, 18, 18, 26), rows, _SET_HEAD, style=Style.CENTRED)
    signatures = [
        signature_row(forms.CONTRACTOR, SAMPLER, None),
        signature_row(forms.SUPERVISION_FIRM, WITNESS, None),
    ]
    days = [each.cast_date for each in sampled(source.facts) if each.cast_date]
    return _paper(source, SAMPLING, [table, signature_table(signatures)], days)


def _log(
    source: LotSource, title: Text, batches: Sequence[BatchFacts], entries: Sequence[EntryFacts]
) -> Document:
    total = _TOTAL.format(volume=plain(sum((batch.volume for batch in batches), Decimal(0))))
    rows = [_batch_row(source, batch) for batch in batches]
    rows.append([Cell(total, Style.STRONG, len(_BATCH_HEAD))])
    signatures = [
        signature_row(forms.CONTRACTOR, _FOREMAN, None),
        signature_row(forms.SUPERVISION_FIRM, _WATCHED, None),
    ]
    table = Table((22, 27, 28, 28, 18, 26, 26), rows, _BATCH_HEAD, style=Style.CENTRED)
    blocks = [table, dated_entries(source, entries), signature_table(signatures)]
    return _paper(source, title, blocks, [batch.poured_on for batch in batches])


def _batch_row(source: LotSource, batch: BatchFacts) -> Row:
    registered = source.batches.get(batch.id, Registered())
    sets = [
        each.number for each in source.facts.sets if each.batch == batch.id and not each.cancelled
    ]
    sets += [
        str(e.values["set"])
        for e in source.facts.entries
        if e.batch == batch.id and "set" in e.values
    ]
    return [
        batch.number,
        shift_label(batch.shift_name),
        f"{batch.storey} {registered.location.removeprefix(batch.storey).strip()}".strip() or NONE,
        lines([batch.mix, None if batch.grade in batch.mix else batch.grade]),
        Decimal(plain(batch.volume)),
        registered.by or NONE,
        ", ".join(dict.fromkeys(sets)) or NONE,
    ]


def _set_row(source: LotSource, taken: SetFacts) -> Row:
    registered = source.sets.get(taken.number, Registered())
    batch = next((each for each in source.facts.batches if each.id == taken.batch), None)
    report = source.lab_reports.get((taken.result and taken.result.id) or 0, LabReport())
    numbers = "\n".join(filter(None, [report.commission_number, report.report_number]))
    return [
        taken.number,
        taken.grade,
        taken.curing.label,
        taken.cast_date or NONE,
        registered.location or (batch and batch.storey) or NONE,
        f"{batch.number}\n{plain(batch.volume)} m³" if batch else NONE,
        registered.by or NONE,
        taken.witness or NONE,
        CANCELLED.format(reason=taken.cancelled) if taken.cancelled else numbers or NONE,
    ]


def _paper(
    source: LotSource, title: Text, blocks: Sequence[Block], days: Sequence[date]
) -> Document:
    document = source.document(title, [forms.lot_heading(source.project, source.facts), *blocks])
    provenance = replace(source.provenance, draft=False)
    return replace(document, provenance=provenance, dated=max(days, default=None))
