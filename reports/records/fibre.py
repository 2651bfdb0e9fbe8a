"""The steel-fibre record (钢纤维混凝土检验记录): washes, weighing, deliveries and tensile sets."""

from decimal import Decimal
from functools import partial

from inspections.standards.cecs38.standard import CECS_38
from inspections.standards.cecs38.wash import DESIGN_FRACTION, FIBRE_WASH
from inspections.standards.core.checks import Check, Judgement, Outcome
from inspections.standards.core.facts import LotFacts, shift_label
from inspections.standards.core.text import Text

from ..documents.description import Block, Cell, Charts, Document, Notes, Row, Style, Table
from .checklist import checklist
from .checks import NOTES, outcome_cell
from .departures import corrections, replaced_limits
from .forms import GRADE, NONE, RESULT, lot_heading
from .lot_forms import result_cell
from .measurements import original_record
from .sheets import citing, evaluated, sheet, sign_off
from .source import LotSource

TITLE = Text("Steel-fibre concrete test record", "钢纤维混凝土检验记录")

_BATCHES = Text("Batches", "浇筑批次")
_BATCH_HEAD = (
    Text("Batch", "批次"),
    Text("Shift", "工作班"),
    Text("Mix", "配合比"),
    GRADE,
    Text("Volume (m³)", "方量 (m³)"),
    Text("Fibre in the mix (%)", "设计体积率 (%)"),
)
_WASHES = Text("Wash-out tests", "水洗试验记录")
_WASH_HEAD = (
    Text("Wash", "工作班及编号"),
    Text("Sample\n(L)", "试样体积\n(L)"),
    Text("Fibre\n(g)", "纤维质量\n(g)"),
    Text("Mass ÷ (density × volume), and its limits", "质量 ÷（密度 × 体积）及允许范围"),
    Text("Fraction\n(%)", "体积率\n(%)"),
    RESULT,
)
_OTHERS = Text("Other checks of the fibre and the mix", "其他检验项目")


def fibre_checks(judgement: Judgement) -> list[Check]:
    return [c for c in judgement.checks if c.citation.standard == CECS_38.name and c.applicable]


def fibre_record(source: LotSource) -> Document:
    facts, checks = source.facts, fibre_checks(source.judgement)
    items = {check.item for check in checks}
    blocks: list[Block] = [lot_heading(source.project, facts), _batches(facts)]
    washes = [check for check in checks if check.item == FIBRE_WASH.code]
    for check in washes:
        blocks += [_washes(source, check), evaluated(source, check, sums=False), Charts(check)]
    others = [check for check in checks if check not in washes]
    old = source.prints_as_first_issued
    table, notes = checklist(
        others,
        title=_OTHERS,
        cite=citing(as_first_issued=old, in_full=False),
        result=outcome_cell if old else partial(result_cell, source),
    )
    blocks += [
        *([table] if others else []),
        *sign_off(source, checks),
        Notes(notes, NOTES),
        replaced_limits(facts, items),
        corrections([each for each in source.amendments if each.item in items]),
        *original_record(facts, others, items),
    ]
    return sheet(source, TITLE, blocks, checks)


def _batches(facts: LotFacts) -> Table:
    rows: list[Row] = [
        [
            batch.number,
            shift_label(batch.shift_name),
            batch.mix,
            batch.grade,
            batch.volume,
            str(batch.mix_figures.get(DESIGN_FRACTION.name, NONE)),
        ]
        for batch in facts.batches
        if not batch.other_lot
    ]
    return Table((38, 36, 32, 18, 21, 30), rows, _BATCH_HEAD, _BATCHES, Style.CENTRED)


def _wash_name(label: str) -> Text:
    """From `2026-03-01 day #1`."""
    shift, mark, number = label.rpartition(" #")
    return Text.join([shift_label(shift), Text.same(mark + number)], "", "")


def _washes(source: LotSource, check: Check) -> Table:
    recorded = {entry.id: entry.values for entry in source.facts.entries_of(check.item)}
    workings = {line.label.en: line.text for line in check.sums}
    rows: list[Row] = [
        [
            point.label if source.prints_as_first_issued else _wash_name(point.label),
            *(Decimal(str(recorded[point.entry][name])) for name in ("volume", "fibre_mass")),
            workings.get(point.label, str(point.band)),
            Cell(point.value, Style.CENTRED if point.within else Style.OUT),
            (Outcome.PASS if point.within else Outcome.FAIL).label,
        ]
        for point in check.points
    ]
    return Table((36, 16, 16, 70, 22, 15), rows, _WASH_HEAD, _WASHES, Style.CENTRED)
