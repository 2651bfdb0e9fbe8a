"""The original record (现场验收检查原始记录): every point, and all else that was written down."""

from collections.abc import Collection, Sequence

from msgspec import structs

from inspections.standards.core.checks import Check, Point
from inspections.standards.core.facts import DesignFacts, LotFacts
from inspections.standards.core.text import Text
from inspections.standards.naming import check_name

from ..documents.description import Annex, Block, Cell, Charts, Row, Style, Table, Value
from ..typography import width_of
from .checks import MOST_SUMS, own_sums, sum_table
from .entries import ITEM, described, entry_table, item_title

_MEASUREMENTS = Text("Original record: measurements", "现场验收检查原始记录：实测值")
_OBSERVATIONS = Text("Original record: entries", "现场验收检查原始记录：检查记录")
_WHERE, _LIMIT, _VALUE = Text("Where", "部位、编号"), Text("Limit", "限值"), Text("Value", "实测")
_TITLE = Text("{title} ({unit})", "{title}（{unit}）")
_DRAWINGS = Text("Figures from the drawings", "设计图纸取值")
_DRAWINGS_HEAD = (ITEM, Text("Specification", "规格"), Text("Figures", "设计值"))
_ALL = Text("All", "全部")
_ABREAST = 3
_SHORT_NAME = 6  # ems; a name with its building and storey is longer, and would take two lines
_WORTH_A_CHART = 30  # points


def original_record(
    facts: LotFacts, checks: Sequence[Check], items: Collection[str] = ()
) -> list[Block]:
    """Of these items, or else of all."""
    blocks = _measurements(checks)
    # An entry that is one bare figure stands above already.
    plotted = {point.entry for check in checks for point in check.points}
    entries = [
        entry
        for entry in facts.entries
        if (entry.item in items or not items)
        and (entry.id not in plotted or len(entry.values) > 1 or entry.note or entry.files)
    ]
    designs = [each for each in facts.designs if each.item in items or not items]
    if entries or designs:
        blocks += [Annex(_OBSERVATIONS), _drawings(designs), entry_table(facts, entries)]
    return blocks


def _measurements(checks: Sequence[Check]) -> list[Block]:
    """Checks of one value share a table."""
    lone: list[Row] = [[_title(c), *_cells(c.points[0])] for c in checks if len(c.points) == 1]
    head = (ITEM, _WHERE, _LIMIT, _VALUE)
    blocks: list[Block] = [Table((85, 36, 30, 24), lone, head, style=Style.CENTRED)] if lone else []
    for check in checks:
        if len(check.points) > 1:
            blocks.append(point_table(check))
        if len(own_sums(check)) > MOST_SUMS:
            blocks.append(sum_table(check))
        if check.plots or len(check.points) >= _WORTH_A_CHART:
            blocks.append(Charts(check))
    return [Annex(_MEASUREMENTS), *blocks] if blocks else []


def _title(check: Check) -> Text:
    return (
        _TITLE.format(title=check_name(check), unit=check.unit) if check.unit else check_name(check)
    )


def point_table(check: Check) -> Table:
    points = check.points
    rows: list[Row] = [
        [cell for point in points[start : start + _ABREAST] for cell in _cells(point)]
        for start in range(0, len(points), _ABREAST)
    ]
    head = (_WHERE, _LIMIT, _VALUE) * _ABREAST
    has_long_names = any(width_of(point.label) > _SHORT_NAME for point in points)
    widths = (30, 16, 12) if has_long_names else (23, 20, 15)
    return Table(widths * _ABREAST, rows, head, _title(check), Style.CENTRED)


def _cells(point: Point) -> list[Cell | Value]:
    value = Cell(point.value, Style.CENTRED if point.within else Style.OUT)
    return [point.label, str(structs.replace(point.band, working="")), value]


def _drawings(designs: Sequence[DesignFacts]) -> Table:
    rows: list[Row] = [
        [item_title(each.item), each.specification or _ALL, described(each.item, each.values)]
        for each in designs
    ]
    return Table((50, 24, 101), rows, _DRAWINGS_HEAD, _DRAWINGS)
