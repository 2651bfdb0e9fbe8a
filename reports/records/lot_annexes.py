"""What stands behind a lot form: the original record, and the grounds of the verdict."""

from collections.abc import Collection, Sequence

from msgspec import structs

from inspections.standards.core.facts import EntryFacts
from inspections.standards.core.text import Text
from inspections.standards.registry import ITEMS

from ..documents.description import Annex, Block, Document, Row, Table
from . import forms
from .checks import remarks_on
from .departures import cancelled_sets, corrections, replaced_limits, swaps
from .entries import ITEM, described, item_title
from .forms import NONE, lines, named, signature_row, signature_table
from .grounds import with_grounds_of_lot
from .lot_forms import SCOPES, as_filed
from .measurements import original_record
from .source import LotSource

CHECKED_ON, CHECKED_BY = Text("Date", "检查日期"), Text("Checked by", "检查人")
SEED = Text(
    "The sample was drawn at random, with the seed {seed}.", "样本为随机抽取，随机种子：{seed}。"
)

_ORIGINAL = Text("Original record of the inspection", "现场验收检查原始记录")
_METHOD = Text("Method and instrument", "检查方法及器具")
_FOUND = Text("Findings", "检查记录")
_CHECKERS = Text("Signed for the record", "原始记录签认")
_COMPUTED = Text("Verdict as computed from the evidence", "按证据计算的判定")
_INSTRUMENT = Text("Instrument", "器具")


def with_annexes(source: LotSource, title: Text, blocks: Sequence[Block]) -> Document:
    facts, checks = source.facts, source.judgement.checks
    tables = [
        replaced_limits(facts, {check.item for check in checks}),
        cancelled_sets(facts),
        swaps(facts),
        corrections(source.amendments),
    ]
    notes = [
        named(_COMPUTED, source.judgement.outcome.label),
        *([SEED.format(seed=facts.seed)] if facts.seed else []),
        *(
            lines([named(item_title(entry.item), described(entry.item, entry.values)), entry.note])
            for entry in facts.entries
            if entry.item in SCOPES
        ),
        *(t for c in checks if c.item in SCOPES for _name, texts in remarks_on(c) for t in texts),
    ]
    document = source.document(title, [*blocks, *_original(source)])
    inspected = [check for check in checks if check.item not in SCOPES]
    return with_grounds_of_lot(document, source, inspected, tables, notes)


def instruments(source: LotSource, entries: Collection[EntryFacts]) -> Text | None:
    """Those that the entries name."""
    used = {source.recorded[each.id].instrument for each in entries if each.id in source.recorded}
    return named(_INSTRUMENT, ", ".join(sorted(used - {""}))) if any(used) else None


def checked(source: LotSource, entries: Collection[EntryFacts]) -> tuple[str, str]:
    """When, and by whom."""
    done = [source.recorded[entry.id] for entry in entries if entry.id in source.recorded]
    days, names = sorted({each.on for each in done}), sorted({each.by for each in done} - {""})
    span = " ~ ".join(map(str, dict.fromkeys(days[:1] + days[-1:])))
    return span or NONE, ", ".join(names) or NONE


def dated_entries(source: LotSource, entries: Sequence[EntryFacts]) -> Table:
    batches = {batch.id: batch.number for batch in source.facts.batches}
    rows: list[Row] = [
        [
            lines([item_title(entry.item), entry.member, batches.get(entry.batch or 0)]),
            lines([described(entry.item, entry.values), instruments(source, [entry]), entry.note]),
            *checked(source, [entry]),
        ]
        for entry in entries
        if not entry.not_applicable
    ]
    return Table((45, 82, 22, 26), rows, (ITEM, _FOUND, CHECKED_ON, CHECKED_BY))


def _original(source: LotSource) -> list[Block]:
    inspected = [entry for entry in source.facts.entries if entry.item not in SCOPES]
    facts = structs.replace(source.facts, entries=inspected)
    found = [b for b in original_record(facts, source.judgement.checks) if not isinstance(b, Annex)]
    rows: list[Row] = [
        [
            item_title(code),
            lines([ITEMS[code].method if code in ITEMS else NONE, instruments(source, entries)]),
            *checked(source, entries),
        ]
        for code, entries in facts.recorded.items()
    ]
    if not found:
        return []
    checkers = named(CHECKED_BY, checked(source, inspected)[1].strip(NONE))
    return [
        Annex(_ORIGINAL, new_page=True),
        forms.lot_heading(source.project, facts),
        Table((48, 72, 27, 28), rows, (ITEM, _METHOD, CHECKED_ON, CHECKED_BY), joined=True),
        signature_table(
            [signature_row(_CHECKERS, forms.INSPECTOR, as_filed(source).submission, checkers)],
            joined=True,
        ),
        *found,
    ]
