"""The lot record (检验批质量验收记录) in the form of GB 50300 appendix E, for any kind of lot."""

from collections.abc import Container, Mapping
from dataclasses import replace
from functools import partial

from inspections.standards.core.text import Text

from ..documents.description import Block, Cell, Document, Form, Notes, Row, Style, Table
from . import forms
from .checklist import WIDE_FINDINGS, checklist
from .checks import NOTES
from .forms import NONE, label, lines, lot_signatures
from .lot_annexes import with_annexes
from .lot_forms import LotForm, as_filed, first_found, forms_of, result_cell
from .source import LotSource
from .standards import clause_of

NAME = Text("Lot record", "检验批质量验收记录")

_BUILT_TO, _ACCEPTED_TO = Text("Built to", "施工依据"), Text("Accepted to", "验收依据")
_SETTLEMENT_HEAD = (
    Text("Nonconformance", "不合格项编号"),
    Text("First found", "初次检查情况"),
    Text("Route", "处理途径"),
    Text("Report or plan", "报告或方案编号"),
    Text("Closed on", "关闭日期"),
)


def lot_record(source: LotSource) -> Document:
    first, *further = forms_of(source)
    blocks = _form(first)
    for form in further:
        blocks += [Form(form.title, form.number), *_form(form)]
    return replace(with_annexes(source, first.title, blocks), number=first.number)


def form_record(form: LotForm) -> Document:
    """One of a lot's forms with its own annexes, to be filed under its own sub-item."""
    return replace(with_annexes(form.own_source, form.title, _form(form)), number=form.number)


def _form(form: LotForm) -> list[Block]:
    source, result = form.source, partial(result_cell, form.source)
    table, notes = checklist(
        form.checks, last_line=form.verdict, cite=clause_of, result=result, widths=WIDE_FINDINGS
    )
    return [
        form_heading(form.boxes),
        settlements(source),  # above the checklist, which may run over the first page
        table,
        lot_signatures(as_filed(source), joined=True),
        Notes(notes, NOTES),
    ]


def settlements(source: LotSource, items: Container[str] | None = None) -> Table:
    """Of these items, or else of all."""
    rows: list[Row] = [
        [
            Cell(each.code, Style.STRONG),
            first_found(source, each),
            each.route,
            lines([each.organisation, each.reference or NONE]),
            Cell(each.closed_on, Style.CENTRED),
        ]
        for each in source.settlements
        if items is None or each.found.item in items
    ]
    return Table((27, 61, 33, 34, 20), rows, _SETTLEMENT_HEAD, joined=True)


def form_heading(boxes: Mapping[str, Text | str]) -> Table:
    def box(name: Text, field: str, across: int = 1) -> list[Cell]:
        return [label(name), Cell(boxes.get(field) or NONE, across=across)]

    rows: list[Row] = [
        [
            *box(forms.UNIT_WORKS, "unit_works"),
            *box(forms.DIVISION, "division"),
            *box(forms.SUB_ITEM, "sub_item"),
        ],
        [
            *box(forms.CONTRACTOR, "contractor"),
            *box(forms.MANAGER, "project_manager"),
            *box(forms.CAPACITY, "capacity"),
        ],
        [
            *box(forms.SUBCONTRACTOR, "subcontractor"),
            *box(forms.SUBCONTRACTOR_MANAGER, "subcontractor_manager"),
            *box(forms.LOCATION, "location"),
        ],
        [*box(_BUILT_TO, "construction_basis"), *box(_ACCEPTED_TO, "acceptance_basis", 3)],
    ]
    return Table((25, 39, 26, 29, 21, 35), rows)
