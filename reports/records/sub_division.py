"""Acceptance of a sub-division (分部（子分部）工程质量验收记录), after GB 50300 appendix G."""

from django.utils import timezone

from inspections.language import in_both
from inspections.models.lots import Lot
from inspections.models.signing import Signature, signatures_in_force
from inspections.models.sub_divisions import PARTIES
from inspections.services.signing.sub_divisions import STATEMENTS, SubDivision
from inspections.standards.core.text import Text

from ..documents.description import Cell, Document, Notes, Row, Style, Table
from . import forms
from .forms import NONE, label, lines, signature_row, signature_table
from .lot_forms import ONLY_STRENGTH
from .signatures import day_of, sealed, signed, unsealed
from .sub_item import TOGETHER

TITLE = Text("Sub-division acceptance record", "分部（子分部）工程质量验收记录")

_COUNT = Text("Number of sub-items", "分项工程数量")
_HEAD = (
    forms.SERIAL,
    Text("Sub-item or test", "分项工程或检验名称"),
    Text("Lots", "检验批数量"),
    forms.CONTRACTORS_FINDING,
    forms.SUPERVISORS_CONCLUSION,
)
_SUBMITTED = Text("Checked and submitted", "已自检报验")
_ACCEPTED, _NOT_YET = Text("Accepted", "同意验收"), Text("Not yet accepted", "尚未验收")
_CONCLUSION = Text("Conclusion", "综合验收结论")
_ALL_AGREE = Text("The sub-division is accepted.", "本分部（子分部）工程通过验收。")
_FIRMS = (forms.CONTRACTOR, Text("Designer", "设计单位"), forms.SUPERVISION_FIRM)
_SIGNERS = (forms.MANAGER, forms.MANAGER, Text("Chief supervisor", "总监理工程师"))


def sub_division_record(found: SubDivision, site_url: str) -> Document:
    project, made = found.project, {each.party: each.signature for each in found.signatures}
    last = made[PARTIES[-1]] if found.is_accepted else None

    def shared(field: str) -> str:
        return "; ".join(sorted({getattr(lot, field) for lot in found.lots} - {""})) or NONE

    def row(name: str, lots: list[Lot], conclusion: Text) -> Row:
        submitted = all(lot.state not in (Lot.State.OPEN, Lot.State.RETURNED) for lot in lots)
        count = NONE if lots[0].is_assessment else len(lots)
        return [name, count, _SUBMITTED if submitted else NONE, conclusion]

    parts, names = [], set()
    for each in found.sub_items:
        acceptance = each.acceptance.signature if each.acceptance else None
        for name, lots in ({each.name: each.lots} | each.also_covers).items():
            said = _ACCEPTED if name == each.name else TOGETHER.format(name=each.name)
            parts.append(row(name, lots, _conclusion(acceptance, said)))
            names.add(name)
    tests = signatures_in_force(found.tests)
    for test in found.tests:
        acceptance = None if test.needs_review else tests[test.pk].last
        said = ONLY_STRENGTH if test.state == Lot.State.PENDING_STRENGTH else _ACCEPTED
        parts.append(row(test.name, [test], _conclusion(acceptance, said)))
    rows: list[Row] = [[number, *part] for number, part in enumerate(parts, 1)]
    rows += [
        [label(name, 2), Cell(found.statements.get(code), across=3)]
        for code, name in STATEMENTS.items()
    ]
    rows.append([label(_CONCLUSION, 2), Cell(_ALL_AGREE if last else None, Style.STRONG, 3)])
    heading = forms.pairs(
        [
            (forms.PROJECT, last.statement.project.name if last else project.name),
            (forms.UNIT_WORKS, found.unit_works or NONE),
        ],
        [(forms.DIVISION, found.name), (_COUNT, str(len(names)))],
        [(forms.CONTRACTOR, shared("contractor")), (forms.MANAGER, shared("project_manager"))],
        [
            (forms.SUBCONTRACTOR, shared("subcontractor")),
            (forms.SUBCONTRACTOR_MANAGER, shared("subcontractor_manager")),
        ],
    )
    signatures = [
        signature_row(firm, signer, signed(made[party], project) if party in made else None)
        for party, firm, signer in zip(PARTIES, _FIRMS, _SIGNERS, strict=True)
    ]
    return Document(
        title=TITLE,
        subject=" · ".join(filter(None, [found.unit_works, found.name])),
        provenance=sealed(last, site_url) if last else unsealed(project, timezone.now()),
        blocks=[
            heading,
            Table((10, 55, 22, 33, 55), rows, _HEAD, style=Style.CENTRED, joined=True),
            signature_table(signatures, joined=True),
            Notes(found.obstacles, _NOT_YET),
        ],
    )


def _conclusion(acceptance: Signature | None, said: Text) -> Text:
    if acceptance is None:
        return _NOT_YET
    routes = [in_both(route.label) for route in acceptance.routes]
    day = day_of(acceptance.created_at, acceptance.project)
    return lines([said, *routes, f"{acceptance.signer_name} {day}"])
