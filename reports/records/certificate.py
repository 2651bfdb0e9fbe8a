"""A precast piece's works certificate (出厂合格证, Grouted 9.1.11), from its lot at the plant."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext as _

from inspections.models.lots import Lot
from inspections.models.members import Member
from inspections.services.refusals import Conflict
from inspections.services.staleness import chunks
from inspections.standards.core.checks import Check, Outcome
from inspections.standards.core.facts import MemberFacts
from inspections.standards.core.members import MEMBER_TYPES
from inspections.standards.core.numbers import plain
from inspections.standards.core.text import Text
from inspections.standards.grouted.standard import GROUTED
from inspections.standards.naming import check_name
from inspections.standards.registry import ITEMS, PLANT_KINDS

from ..documents.description import OUT_MARK, Block, Cell, Document, Form, Notes, Row, Style, Table
from ..typography import figure
from . import forms
from .checks import REQUIREMENT, requirement_of
from .entries import ITEM
from .forms import NONE, lot_signatures
from .loading import lot_source
from .lot import settlements
from .lot_forms import SCOPES, as_filed, result_cell, verdict_of
from .source import LotSource, Registered
from .standards import clause_of
from .strength import strength_checks

TITLE = Text("Works certificate of a precast piece", "预制构件出厂合格证")
PIECES_A_BOOK = 50

_PLANT, _CAST = Text("Plant", "生产单位"), Text("Cast", "生产日期")
_PIECE, _TYPE = Text("Piece", "构件编号"), Text("Type and specification", "类型、规格")
_SIZE, _BATCH = Text("Size (mm)", "尺寸（mm）"), Text("Batch", "浇筑批次")
_REPORTS = Text("Strength reports", "强度报告编号")
_HEAD = (ITEM, REQUIREMENT, Text("Of this piece", "本件实测"), Text("Of its lot", "所在批结果"))
_NOT_YET = Text(
    "No certificate yet: the piece's lot is not accepted, or awaits strength.",
    "尚不能作为合格证：所在检验批未通过验收，或强度待确认。",
)
_NOTES = [
    Text(
        "A piece with no values of its own was not in its lot's sample. "
        "△ marks a value beyond its limit.",
        "本件实测栏为“/”的项目按批检验，未抽到本件或无实测值。△ 表示超出限值。",
    ),
    Text(
        "Deliver with it the concrete's strength report, the retest reports of the bars, and "
        "whatever the contract asks for ({clause}).",
        "交付时应同时提供混凝土强度检验报告、钢筋复验报告及合同要求的其他质量证明文件（{clause}）。",
    ).format(clause=clause_of(GROUTED.cite("9.1.11"), in_full=True)),
]


def plant_lot_of(member: Member) -> Lot | None:
    return member.lots.filter(kind__in=PLANT_KINDS).order_by("pk").last()


def certificate(member: Member, site_url: str) -> Document:
    """It describes the piece as it was when the lot was signed."""
    lot = plant_lot_of(member)
    source = lot and lot_source(lot, site_url)
    piece = source and source.facts.member(member.name)
    if not (lot and source and piece):
        raise Conflict(_("No verdict of a lot at the plant covers this piece."))
    provenance = source.provenance
    if lot.state != Lot.State.ACCEPTED or lot.needs_review:
        provenance = replace(provenance, draft=True, warning=provenance.warning or _NOT_YET)
    blocks = _form(source, piece, member.batch_id)
    return Document(
        title=TITLE, subject=piece.name, number=piece.name, provenance=provenance, blocks=blocks
    )


def certificates(lot: Lot, source: LotSource) -> Iterator[Document]:
    """Of an accepted lot at the plant: a form for each piece, in books that fit a volume."""
    batches = dict(lot.members.values_list("name", "batch"))
    for first, *further in chunks(source.facts.members, PIECES_A_BOOK):
        blocks = _form(source, first, batches.get(first.name))
        for piece in further:
            blocks += [Form(TITLE, piece.name), *_form(source, piece, batches.get(piece.name))]
        span = " ~ ".join(piece.name for piece in [first, *further[-1:]])
        yield replace(source.document(TITLE, blocks), number=first.name, listed_as=span)


def _form(source: LotSource, piece: MemberFacts, batch_id: int | None) -> list[Block]:
    batch = next((each for each in source.facts.batches if each.id == batch_id), None)
    results = [s.result.id for s in source.facts.sets if s.result and batch and s.batch == batch.id]
    reports = {report.report_number for pk, report in source.lab_reports.items() if pk in results}
    sides = " × ".join(plain(side) for side in (piece.length, piece.width, piece.height) if side)
    plant = source.batches.get(batch_id or 0, Registered()).by
    kind = MEMBER_TYPES.get(piece.type) or Text.same(piece.type)
    heading = forms.pairs(
        [(forms.PROJECT, source.project), (_PLANT, plant or NONE)],
        [
            (_PIECE, piece.name),
            (_TYPE, Text.join([kind, Text.same(piece.specification)], " ", " ")),
        ],
        [(_SIZE, sides or NONE), (forms.GRADE, piece.grade or NONE)],
        [
            (_BATCH, batch.number if batch else NONE),
            (_CAST, batch.poured_on.isoformat() if batch else NONE),
        ],
        [(forms.LOT, source.facts.name), (_REPORTS, ", ".join(sorted(reports - {""})) or NONE)],
    )
    rows = [_row(source, check, piece.name) for check in _checks_of(source, piece)]
    rows.append([Cell(verdict_of(source), Style.STRONG, len(_HEAD))])
    return [
        heading,
        settlements(source),
        Table((52, 86, 18, 19), rows, _HEAD, joined=True),
        replace(lot_signatures(as_filed(source), joined=True), roomy=False),
        Notes(_NOTES),
    ]


def _checks_of(source: LotSource, piece: MemberFacts) -> list[Check]:
    """Without those of other types of piece, or of another grade's strength."""
    strengths = strength_checks(source.judgement)
    others = [check for check in strengths if check.subject.partition(" ")[0] != piece.grade]
    return [
        check
        for check in source.judgement.checks
        if check.applicable and check.item not in SCOPES and check.outcome is not Outcome.SUPERSEDED
        if check not in others or others == strengths
        for types in [ITEMS[check.item].member_types if check.item in ITEMS else ()]
        if piece.type in types or not types
    ]


def _row(source: LotSource, check: Check, piece: str) -> Row:
    own = {entry.id for entry in source.facts.entries_of(check.item) if entry.member == piece}
    values = [
        f"{'' if point.within else OUT_MARK}{figure(point.value)}"
        for point in check.points
        if point.entry in own
    ]
    found = f"{', '.join(values)} {check.unit}" if values else NONE
    return [check_name(check), requirement_of(check), found, result_cell(source, check)]
