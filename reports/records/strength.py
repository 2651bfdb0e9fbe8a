"""The strength evaluation sheet (混凝土强度检验评定表)."""

from collections.abc import Sequence
from decimal import Decimal

from inspections.standards.core.checks import Check, Judgement, SetStatus, SetValue
from inspections.standards.core.facts import Basis, Curing, SetFacts
from inspections.standards.core.text import Text
from inspections.standards.gbt50107 import strength
from inspections.standards.gbt50107.groups import FLOOR_RULE

from ..documents.description import Annex, Block, Cell, Charts, Document, Row, Style, Table
from ..typography import figure
from .departures import cancelled_sets, corrections
from .forms import NONE, REMARKS, lines, lot_heading, stacked
from .sheets import evaluated, sheet, sign_off
from .source import LabReport, LotSource

TITLE = Text("Concrete strength evaluation", "混凝土强度检验评定表")

LAB = Text("Lab", "检测单位")
SETS = Text("Specimen sets", "试件强度明细")
_METHOD = Text("Method", "评定方法")
_METHODS = {
    "5.1.2": Text("Statistical, with a known deviation", "统计方法（标准差已知）"),
    "5.1.3": Text("Statistical, with an unknown deviation", "统计方法（标准差未知）"),
    "5.2.2": Text("Non-statistical", "非统计方法"),
}
_FIGURES = Text("Figures", "统计量")
_FIGURE_NAMES = {
    "n": Text("valid sets n = {value}", "有效组数 n = {value}"),
    "mean": Text("mean {value} MPa", "平均值 {value} MPa"),
    "min": Text("minimum {value} MPa", "最小值 {value} MPa"),
    "s": Text("deviation {value} MPa", "标准差 {value} MPa"),
}
_HEAD = (
    Text("Set", "试件编号"),
    Text("Grade", "强度\n等级"),
    Text("Cast\nTested", "成型日期\n试验日期"),
    Text("Age\n(d)", "龄期\n(d)"),
    Text("Cubes\n(MPa)", "单块强度\n(MPa)"),
    Text("Size\nfactor", "换算\n系数"),
    Text("Value\n(MPa)", "代表值\n(MPa)"),
    Text("Judged\n(MPa)", "评定值\n(MPa)"),
    Text("Commission\nReport", "委托编号\n报告编号"),
    REMARKS,
)
_WIDTHS = (24, 13, 19, 9, 24, 11, 12, 13, 28, 22)
_BY_MEDIAN = Text("Median taken", "取中间值")
_ELSEWHERE = Text("From {lot}", "属 {lot}")
_NOT_JUDGED_HERE = Text("Not judged in this lot", "不在本检验批评定")
_ANSWERED = Text("Set aside under {code}", "已按 {code} 处理")
_ALREADY_DIVIDED = Text("Reported ÷ 0.88", "报告值已除以 0.88")
_CORRECTED = Text("Corrected", "已更正")
_MOST_ON_THE_FORM = 16  # sets; more go into an annex


def strength_checks(judgement: Judgement) -> list[Check]:
    return [check for check in judgement.checks if check.rule == strength.RULE]


def has_strength(judgement: Judgement) -> bool:
    return bool(judgement.sets or strength_checks(judgement))


def strength_record(source: LotSource) -> Document:
    checks = strength_checks(source.judgement)
    labs = sorted({report.lab for report in source.lab_reports.values()} - {""})
    low = [check for check in source.judgement.checks if check.rule == FLOOR_RULE]
    sets = set_table(source, checks + low)
    annexed = len(sets.rows) > _MOST_ON_THE_FORM
    blocks: list[Block] = [
        lot_heading(source.project, source.facts, [(LAB, "; ".join(labs) or NONE)])
    ]
    if not annexed:
        blocks.append(sets)
    charts = list(map(Charts, checks))
    blocks += [
        *(evaluated(source, check, *method_and_figures(check)) for check in checks),
        *(evaluated(source, check) for check in low),
        *sign_off(source, checks + low),
        cancelled_sets(source.facts),
        corrections([each for each in source.amendments if not each.item]),
        *(charts if source.prints_as_first_issued else []),
    ]
    if annexed:
        blocks += [Annex(SETS), sets]
    return sheet(source, TITLE, blocks, checks + low, annexed=charts)


def method_and_figures(check: Check) -> list[tuple[Text, Text]]:
    figures = [
        name.format(value=check.figures[key])
        for key, name in _FIGURE_NAMES.items()
        if key in check.figures
    ]
    method = _METHODS.get(check.citation.clauses[0]) if "mean" in check.figures else None
    return [
        *([(_METHOD, method)] if method else []),
        *([(_FIGURES, Text.join(figures))] if figures else []),
    ]


def set_table(source: LotSource, checks: Sequence[Check]) -> Table:
    values = {each.number: each for each in source.judgement.sets}
    judged = {
        point.label: Cell(point.value, Style.CENTRED if point.within else Style.OUT)
        for check in checks
        for point in check.points
    }
    rows = [
        _set_row(source, each, values[each.number], judged.get(each.number))
        for each in source.facts.sets
    ]
    return Table(_WIDTHS, rows, _HEAD, style=Style.CENTRED)


def _set_row(source: LotSource, given: SetFacts, value: SetValue, judged: Cell | None) -> Row:
    result = given.result
    tested = result.test_date if result else None
    age = result.age if result else None
    if age is None and tested and given.cast_date:
        age = (tested - given.cast_date).days
    report = source.lab_reports.get((result and result.id) or 0, LabReport())
    unjudged = _ANSWERED.format(code=given.answered) if given.answered else _NOT_JUDGED_HERE
    source_lot = _ELSEWHERE.format(lot=given.other_lot) if given.other_lot else None
    remarks = [
        given.place,
        given.curing.label if given.curing is Curing.SAME_CONDITION else None,
        None if value.status is SetStatus.VALID else value.status.label,
        unjudged if value.status is SetStatus.VALID and not judged else None,
        _BY_MEDIAN if value.by_median else None,
        _ALREADY_DIVIDED if result and result.basis is Basis.DIVIDED_VALUE else None,
        _CORRECTED if result and result.correction else None,
        None if given.place else source_lot,
    ]
    return [
        given.number,
        given.grade,
        stacked(given.cast_date, tested),
        NONE if age is None else age,
        "  ".join(map(figure, value.specimens)) or NONE,
        _or_none(value.factor),
        _or_none(value.value),
        judged or NONE,
        stacked(report.commission_number, report.report_number),
        Cell(lines(remarks)),
    ]


def _or_none(value: Decimal | None) -> Decimal | str:
    return NONE if value is None else value
