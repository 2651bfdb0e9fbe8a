"""The lot record as edition 2026.1 printed it, so that a paper in an archive can be made again."""

from inspections.standards.core.checks import Judgement
from inspections.standards.core.text import Text
from inspections.standards.registry import KINDS

from ..documents.description import Block, Document, Notes
from .checklist import checklist
from .checks import NOTES, evidence_key
from .departures import cancelled_sets, corrections, replaced_limits, swaps
from .forms import location_of, lot_signatures
from .lot import form_heading
from .lot_annexes import SEED
from .lot_forms import TITLE, VERDICT
from .measurements import original_record
from .source import FIRST_EDITION, LotSource, as_first_worded

NAME = Text("Lot record, as first issued", "检验批质量验收记录（原版式）")


def was_issued_so(judgement: Judgement) -> bool:
    return judgement.edition == FIRST_EDITION


def lot_record(source: LotSource) -> Document:
    facts, checks = source.facts, source.judgement.checks
    kind = KINDS[facts.kind].title if facts.kind in KINDS else Text.same(facts.kind)
    verdict = VERDICT.format(lot=facts.name, outcome=as_first_worded(source.judgement.outcome))
    table, notes = checklist(checks, last_line=verdict)
    if facts.seed:
        notes.append(SEED.format(seed=facts.seed))
    blocks: list[Block] = [
        form_heading(facts.header | {"location": location_of(facts)}),
        table,
        lot_signatures(source, joined=True),
        Notes(notes, NOTES),
        replaced_limits(facts, {check.item for check in checks}),
        cancelled_sets(facts),
        swaps(facts),
        corrections(source.amendments),
        evidence_key(checks),
        *original_record(facts, checks),
    ]
    return source.document(TITLE.format(kind=kind), blocks)
