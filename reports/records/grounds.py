"""The last annex of a record: where its limits come from, and how to check it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from inspections.signing.concerns import terms_of
from inspections.standards.core.checks import Check
from inspections.standards.core.citations import Citation, Evidence
from inspections.standards.core.text import Text
from inspections.standards.naming import check_name

from ..documents.description import Annex, Block, Document, Notes, Row, Table
from .checks import CLAUSE, evidence_key
from .entries import ITEM
from .forms import named
from .source import Done, LotSource
from .standards import clause_of, full_names

_GROUNDS = Text("Annex: grounds and proof", "附页：判定依据与核验信息")
_SOURCES, _SOURCE = Text("Sources of the limits", "限值来源"), Text("Source", "来源")
_CONFIRMED = Text(
    "Confirmed by {name} on {day}, against: {copy}",
    "已由 {name} 于 {day} 核对无误，所据文本：{copy}",
)
_STANDARDS, _SUBMISSION = Text("Standards cited", "所引标准"), Text("Submission", "报验")
_PROOF = Text("Proof", "核验信息")
_ADDENDA = Text(
    "Files added after signing, which change no figure", "签认后补充的附件（不改变数据）"
)
_ADDENDA_HEAD = (Text("Date", "日期"), Text("Files", "文件"), Text("Seal", "封签"))
_FOOT = Text(
    "Made by SiteQA. The annex tells how to check it.", "本记录由 SiteQA 生成，核验信息见附页。"
)


def with_grounds(
    document: Document,
    checks: Sequence[Check],
    confirmations: Mapping[str, Done],
    tables: Sequence[Block] = (),
    notes: Sequence[Text] = (),
) -> Document:
    """The digests leave the foot of each page for the annex."""
    standards = [named(_STANDARDS, full_names(check.citation for check in checks))] * bool(checks)
    annex: list[Block] = [
        Annex(_GROUNDS, new_page=True),
        _sources(checks, confirmations),
        *tables,
        Notes([*standards, *notes, *document.provenance.lines], _PROOF),
    ]
    provenance = replace(document.provenance, lines=[_FOOT])
    return replace(document, blocks=[*document.blocks, *annex], provenance=provenance)


def with_grounds_of_lot(
    document: Document,
    source: LotSource,
    checks: Sequence[Check],
    tables: Sequence[Block] = (),
    notes: Sequence[Text] = (),
) -> Document:
    """Also with the verdict at submission, and with what was added after signing."""
    added: list[Row] = [[each.on, "\n".join(each.files), each.seal] for each in source.addenda]
    addenda = Table((22, 88, 65), added, _ADDENDA_HEAD, _ADDENDA)
    submission = [named(_SUBMISSION, source.submission.meaning)] if source.submission else []
    return with_grounds(
        document, checks, source.confirmations, [*tables, addenda], [*submission, *notes]
    )


def with_key_to_marks(document: Document, checks: Sequence[Check]) -> Document:
    """As first issued: clauses carry their sources as marks, and the form ends with their key."""
    blocks = list(document.blocks)
    end = next((n for n, block in enumerate(blocks) if isinstance(block, Annex)), len(blocks))
    return replace(document, blocks=[*blocks[:end], evidence_key(checks), *blocks[end:]])


def source_of_limit(citation: Citation) -> Text:
    return named(citation.evidence.label, citation.evidence.meaning)


def _sources(checks: Sequence[Check], confirmations: Mapping[str, Done]) -> Table:
    """Items of one clause and one source share a row."""
    names = defaultdict(list)
    for check in checks:
        source = source_of_limit(check.citation)
        done = confirmations.get(terms_of(check.item, check.citation, check.requirement))
        if done and check.citation.evidence is Evidence.UNVERIFIED:
            source = _CONFIRMED.format(name=done.by, day=done.on, copy=done.note)
        names[clause_of(check.citation), source].append(check_name(check))
    rows: list[Row] = [[Text.join(dict.fromkeys(items)), *key] for key, items in names.items()]
    return Table((70, 45, 60), rows, (ITEM, CLAUSE, _SOURCE), _SOURCES)
