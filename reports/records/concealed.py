"""The record of concealed work (隐蔽工程验收记录), with its pictures."""

from inspections.standards.core.checks import Check, Judgement
from inspections.standards.core.text import Text
from inspections.standards.registry import CONCEALED_ITEMS, HOLD_POINTS

from ..documents.description import Annex, Block, Document, Notes, Row, Table
from . import forms
from .checklist import checklist
from .checks import NOTES
from .forms import lines, lot_signatures
from .lot import settlements
from .lot_annexes import checked, dated_entries
from .lot_forms import as_filed, result_cell
from .photos import photos
from .source import LotSource
from .standards import clause_of, full_names

TITLE = Text("Acceptance of concealed work", "隐蔽工程验收记录")

_STANDARDS = Text("Accepted to", "验收依据")
_RELEASES = Text("Leave to cover the work", "同意隐蔽的签认")
_RELEASE_HEAD = (
    Text("Hold point", "停止点"),
    forms.SUPERVISOR,
    Text("Date", "日期"),
    forms.REMARKS,
)
_PICTURES = Text("Pictures", "隐蔽前影像资料")


def concealed_checks(judgement: Judgement) -> list[Check]:
    return [c for c in judgement.checks if c.item in CONCEALED_ITEMS and c.applicable]


def concealed_record(source: LotSource) -> Document:
    """It also lists the checks of whatever the pour puts out of reach."""
    facts = source.facts
    pours = {c: p for c, p in HOLD_POINTS.items() if facts.kind in p.kinds and p.buries}
    buried = CONCEALED_ITEMS.union(*(point.buries for point in pours.values()))
    checks = [c for c in source.judgement.checks if c.item in buried and c.applicable]
    entries = [entry for entry in facts.entries if entry.item in CONCEALED_ITEMS]
    table, notes = checklist(checks, cite=clause_of, result=lambda c: result_cell(source, c))
    released: list[Row] = [
        [pours[code].question, done.by, done.on, done.note]
        for code, done in source.releases
        if code in pours
    ]
    files = [
        (sha256, lines([" ".join([entry.member, *checked(source, [entry])]).strip(), entry.note]))
        for entry in entries
        for sha256 in entry.files
    ]
    standards = full_names(check.citation for check in checks)
    blocks: list[Block] = [
        forms.lot_heading(source.project, facts, [(_STANDARDS, standards)]),
        settlements(source, buried),
        table,
        dated_entries(source, entries),
        Table((65, 35, 25, 50), released, _RELEASE_HEAD, _RELEASES),
        lot_signatures(as_filed(source)),
        Notes(notes, NOTES),
        *([Annex(_PICTURES), *photos(files)] if files else []),
    ]
    return source.document(TITLE, blocks)
