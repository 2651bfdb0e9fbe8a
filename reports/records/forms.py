"""The boxes that all the forms have: named values at the top, and signatures at the foot."""

from collections.abc import Sequence

from inspections.standards.core.facts import LotFacts
from inspections.standards.core.text import Text

from ..documents.description import Cell, Row, Style, Table, Value
from .source import LotSource, Signed

NONE = "/"  # a box that is left empty on purpose

PROJECT = Text("Project", "工程名称")
UNIT_WORKS = Text("Unit of works", "单位（子单位）\n工程名称")
DIVISION = Text("Division of works", "分部（子分部）\n工程名称")
SUB_ITEM = Text("Sub-item of works", "分项工程名称")
CONTRACTOR = Text("Contractor", "施工单位")
MANAGER = Text("Project manager", "项目负责人")
SUBCONTRACTOR = Text("Subcontractor", "分包单位")
SUBCONTRACTOR_MANAGER = Text("Subcontractor's manager", "分包单位\n项目负责人")
SUPERVISION_FIRM = Text("Supervision firm", "监理单位")
LOT = Text("Inspection lot", "检验批名称")
LOCATION = Text("Location of the lot", "检验批部位")
CAPACITY = Text("Size of the lot", "检验批容量")
SERIAL = Text("No.", "序号")
RESULT = Text("Result", "检查结果")
REMARKS = Text("Remarks", "备注")
MEMBER = Text("Member", "构件")
GRADE = Text("Grade", "强度等级")

CONTRACTORS_FINDING = Text("Contractor's finding", "施工单位\n检查结果")
SUPERVISORS_CONCLUSION = Text("Supervisor's conclusion", "监理单位\n验收结论")
INSPECTOR = Text("Quality inspector", "项目专业质量检查员")
SUPERVISOR = Text("Supervising engineer", "专业监理工程师")
_FOREMAN = Text("Foreman", "专业工长")
_DATE = Text("{year}-{month:02}-{day:02}", "{year} 年 {month} 月 {day} 日")
_NO_DATE = Text("Date:", "　　年　　月　　日")
_BY_THE_PRODUCT = Text("Sealed by SiteQA itself", "由 SiteQA 自动封签")
_SEALED = Text("{name}\n(sealed in SiteQA)", "{name}\n（SiteQA 电子签认）")


def label(text: Value, across: int = 1, down: int = 1) -> Cell:
    return Cell(text, Style.LABEL, across, down)


def lines(texts: Sequence[Text | str | None]) -> Text:
    """One under another, leaving out those that are empty."""
    both = [Text.same(text) if isinstance(text, str) else text for text in texts if text]
    return Text.join((text for text in both if text.en), "\n", "\n")


def stacked(upper: object, lower: object) -> str:
    """Two values in a box whose head names both."""
    return f"{upper or NONE}\n{lower or NONE}" if upper or lower else NONE


def named(name: Text, value: Text | str) -> Text:
    return Text("{name}: {value}", "{name}：{value}").format(name=name, value=value)


def pairs(*rows: Sequence[tuple[Text, Value]], title: Text | None = None) -> Table:
    """Labels with their values, one or two to a row."""
    cells: list[Row] = [
        [
            cell
            for name, value in row
            for cell in (label(name), Cell(value, across=5 - 2 * len(row)))
        ]
        for row in rows
    ]
    return Table((28, 59.5, 28, 59.5), cells, title=title)


def lot_heading(project: str, facts: LotFacts, *more: Sequence[tuple[Text, Value]]) -> Table:
    header = facts.header.get
    return pairs(
        [(PROJECT, project), (UNIT_WORKS, header("unit_works") or NONE)],
        [(LOT, facts.name), (LOCATION, location_of(facts))],
        [
            (CONTRACTOR, header("contractor") or NONE),
            (SUPERVISION_FIRM, header("supervision_firm") or NONE),
        ],
        *more,
    )


def location_of(facts: LotFacts) -> str:
    return facts.header.get("location") or facts.header.get("storey") or NONE


def signature_row(box: Text, role: Text, signed: Signed | None, above: Text | None = None) -> Row:
    """Left blank for a pen where nobody has signed."""
    if signed is None:
        return [label(box), None, lines([above, named(role, ""), _NO_DATE])]
    day = _DATE.format(year=signed.on.year, month=signed.on.month, day=signed.on.day)
    signer = named(role, _SEALED.format(name=signed.name)) if signed.name else _BY_THE_PRODUCT
    return [label(box), lines([signed.meaning, *signed.remarks]), lines([above, signer, day])]


def signed_by(signed: Signed | None) -> Text:
    """The name and the date, for a box that has its own label."""
    if signed is None:
        return _NO_DATE
    day = _DATE.format(year=signed.on.year, month=signed.on.month, day=signed.on.day)
    return Text.join([_SEALED.format(name=signed.name), day], " ", " ")


def signature_table(rows: Sequence[Row], *, joined: bool = False) -> Table:
    return Table((28, 72, 75), rows, roomy=True, joined=joined)


def lot_signatures(source: LotSource, *, joined: bool = False) -> Table:
    foreman = named(_FOREMAN, source.header("foreman"))
    acceptances: Sequence[Signed | None] = source.acceptances or [None]
    rows = [
        signature_row(CONTRACTORS_FINDING, INSPECTOR, source.submission, foreman),
        *(signature_row(SUPERVISORS_CONCLUSION, SUPERVISOR, each) for each in acceptances),
    ]
    return signature_table(rows, joined=joined)
