"""The request for inspection (报验表), with which the contractor hands a lot to the supervisor."""

from collections.abc import Sequence
from dataclasses import replace

from inspections.standards.core.text import Text

from ..documents.description import Cell, Document, Row, Table, Value
from . import forms
from .forms import NONE, label, lines, signature_row, signature_table
from .lot_forms import as_filed, forms_of, verdict_of
from .source import LotSource, Signed

TITLE = Text("Request for inspection", "检验批报验表")

_REQUEST = Text(
    "To {firm}: we have completed and checked {lot}, and ask you to inspect it for acceptance.",
    "致：{firm}（项目监理机构）\n　　我方已完成 {lot} 的施工并已自检，现报上有关资料，请予以验收。",
)
_ENCLOSED = Text("Enclosed", "附件")
_ENCLOSURE = Text("{number}. {name}", "{number}. {name}")
_ORIGINAL = Text("The original record of the inspection", "现场验收检查原始记录")
_REPORTS = Text("Lab reports {numbers}", "试验报告：{numbers}")
_SETTLED = Text("Nonconformance {code}, with its reply", "不合格项 {code} 的通知单及回复单")
_OPINION = Text("Supervisor's opinion", "监理单位\n审查验收意见")


def request_record(source: LotSource) -> Document:
    """It is complete once the lot is submitted, whatever the supervisor then says."""
    source = as_filed(source)
    facts, forms_enclosed = source.facts, forms_of(source)
    reports = sorted({report.report_number for report in source.lab_reports.values()} - {""})
    enclosed = [
        *(form.name for form in forms_enclosed),
        *([_ORIGINAL] if facts.entries else []),
        *([_REPORTS.format(numbers=", ".join(reports))] if reports else []),
        *(_SETTLED.format(code=each.code) for each in source.settlements),
    ]
    listed = [_ENCLOSURE.format(number=n, name=name) for n, name in enumerate(enclosed, 1)]
    asked = _REQUEST.format(firm=source.header("supervision_firm") or "_" * 24, lot=facts.name)
    rows: list[Row] = [
        [Cell(asked, across=2)],
        [label(forms.RESULT), verdict_of(source)],
        [label(_ENCLOSED), lines(listed)],
    ]
    acceptances: Sequence[Signed | None] = source.acceptances or [None]
    signatures = [
        signature_row(forms.CONTRACTOR, forms.INSPECTOR, source.submission),
        *(signature_row(_OPINION, forms.SUPERVISOR, each) for each in acceptances),
    ]
    sub_items = lines([*dict.fromkeys(form.boxes["sub_item"] for form in forms_enclosed)])
    works: list[tuple[Text, Value]] = [
        (forms.SUB_ITEM, sub_items),
        (forms.CAPACITY, source.header("capacity") or NONE),
    ]
    document = source.document(
        TITLE,
        [
            forms.lot_heading(source.project, facts, works),
            Table((28, 147), rows, roomy=True, joined=True),
            signature_table(signatures, joined=True),
        ],
    )
    provenance = replace(source.provenance, draft=not source.submission)
    return replace(
        document, provenance=provenance, dated=source.submission.on if source.submission else None
    )
