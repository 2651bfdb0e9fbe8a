"""The sub-item summary (分项工程质量验收记录), after GB 50300 appendix F."""

from dataclasses import replace

from django.utils import timezone

from inspections.language import in_both
from inspections.models.lots import Lot
from inspections.models.signing import InForce, Meaning, Signature
from inspections.services.signing.sub_items import SubItem
from inspections.standards.core.checks import Outcome
from inspections.standards.core.text import Text

from ..documents.description import Cell, Document, Form, Row, Style, Table
from . import forms
from .forms import NONE, lines, signature_row, signature_table
from .lot_forms import ACCEPTABLE, ONLY_STRENGTH
from .settlements import settlements_of
from .signatures import sealed, signed, unsealed
from .source import FIRST_EDITION, as_first_worded

TITLE = Text("Sub-item acceptance record", "分项工程质量验收记录")
TOGETHER = Text("Accepted together with the sub-item {name}.", "随“{name}”分项工程一并验收。")

_COUNT = Text("Number of lots", "检验批数量")
_HEAD = (
    forms.SERIAL,
    forms.LOT,
    forms.CAPACITY,
    Text("Location", "部位/区段"),
    forms.CONTRACTORS_FINDING,
    forms.SUPERVISORS_CONCLUSION,
)
_TALLY = Text(
    "{accepted} of {count} lots are accepted.", "共 {count} 个检验批，已验收 {accepted} 个。"
)
_TECHNICAL_LEAD = Text("Technical lead", "项目专业技术负责人")
_FOR_REVIEW = Text("Marked for review", "待复核")


def sub_item_record(sub_item: SubItem, site_url: str) -> Document:
    first, *further = sub_item_forms(sub_item, site_url).values()
    blocks = [block for each in further for block in (Form(each.title), *each.blocks)]
    return replace(first, blocks=[*first.blocks, *blocks])


def sub_item_forms(sub_item: SubItem, site_url: str) -> dict[str, Document]:
    """By the name on each: its own, and one for the other forms of lots that print two."""
    named = {sub_item.name: sub_item.lots} | sub_item.also_covers
    return {name: _form(sub_item, name, lots, site_url) for name, lots in named.items()}


def _form(sub_item: SubItem, name: str, lots: list[Lot], site_url: str) -> Document:
    project = lots[0].project
    signature = sub_item.acceptance.signature if sub_item.acceptance else None
    in_force = [sub_item.in_force[lot.pk] for lot in lots]
    signed_verdicts = [each.last.statement.verdict for each in in_force if each.last]
    old = bool(signature) and all(v and v.edition == FIRST_EDITION for v in signed_verdicts)
    rows = [
        _row(number, lot, signing, as_first_issued=old)
        for number, (lot, signing) in enumerate(zip(lots, in_force, strict=True), 1)
    ]
    accepted = sum(lot.state == Lot.State.ACCEPTED and not lot.needs_review for lot in lots)
    tally = Cell(_TALLY.format(accepted=accepted, count=len(lots)), Style.STRONG, len(_HEAD))
    conclusion = signed(signature, project) if signature else None
    if conclusion and name != sub_item.name:
        conclusion = replace(conclusion, meaning=TOGETHER.format(name=sub_item.name))

    def shared(field: str) -> str:
        return "; ".join(sorted({getattr(lot, field) for lot in lots} - {""})) or NONE

    heading = forms.pairs(
        [
            (forms.PROJECT, signature.statement.project.name if signature else project.name),
            (forms.UNIT_WORKS, sub_item.unit_works or NONE),
        ],
        [(forms.DIVISION, sub_item.division or NONE), (forms.SUB_ITEM, name or NONE)],
        [(forms.CONTRACTOR, shared("contractor")), (forms.MANAGER, shared("project_manager"))],
        [
            (forms.SUBCONTRACTOR, shared("subcontractor")),
            (forms.SUBCONTRACTOR_MANAGER, shared("subcontractor_manager")),
        ],
        [(forms.SUPERVISION_FIRM, shared("supervision_firm")), (_COUNT, str(len(lots)))],
    )
    signatures = [
        signature_row(forms.CONTRACTORS_FINDING, _TECHNICAL_LEAD, None),
        signature_row(forms.SUPERVISORS_CONCLUSION, forms.SUPERVISOR, conclusion),
    ]
    return Document(
        title=TITLE,
        subject=" · ".join(filter(None, [sub_item.unit_works, name])),
        provenance=sealed(signature, site_url) if signature else unsealed(project, timezone.now()),
        blocks=[
            heading,
            Table((10, 43, 22, 30, 28, 42), [*rows, [tally]], _HEAD, joined=True),
            signature_table(signatures, joined=True),
        ],
    )


def _row(number: int, lot: Lot, in_force: InForce, *, as_first_issued: bool) -> Row:
    last, acceptance, submission = in_force.last, in_force.acceptance, in_force.submission
    verdict = last.statement.verdict if last else None
    outcome = Outcome(verdict.outcome if verdict else lot.outcome)
    finding = as_first_worded(outcome) if as_first_issued else outcome.label
    if last and acceptance and outcome is not Outcome.PASS and not as_first_issued:
        finding = _why_acceptable(lot, last)
    return [
        Cell(number, Style.CENTRED),
        lot.name,
        lot.capacity or NONE,
        lot.location or str(lot.storey or NONE),
        lines([finding, submission.signer_name if submission else None]),
        lines(
            [
                in_both(Lot.State(lot.state).label),
                *(in_both(route.label) for route in (acceptance.routes if acceptance else ())),
                _FOR_REVIEW if lot.needs_review else None,
                _by(acceptance, lot) if acceptance else None,
            ]
        ),
    ]


def _why_acceptable(lot: Lot, last: Signature) -> Text:
    assert last.verdict
    settled = [each for each in settlements_of(lot, last.verdict, last.created_at) if each.answers]
    codes = ", ".join(f"{each.code} {each.reference}".strip() for each in settled)
    awaited = ONLY_STRENGTH if last.meaning == Meaning.ACCEPT_PENDING else None
    found = lines([ACCEPTABLE.format(codes=codes) if codes else None, awaited])
    return found if found.en else Outcome(last.verdict.outcome).label


def _by(signature: Signature, lot: Lot) -> str:
    return f"{signature.signer_name} {signature.created_at.astimezone(lot.project.zone).date()}"
