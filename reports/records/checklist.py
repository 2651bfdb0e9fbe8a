"""The checklist of the official form: dominant items, then general ones, a row to each check."""

from collections.abc import Callable, Mapping, Sequence

from inspections.standards.core.checks import Check, Importance, Outcome, Point
from inspections.standards.core.citations import Citation
from inspections.standards.core.text import Text
from inspections.standards.naming import check_name

from ..documents.description import OUT_MARK, Cell, Row, Style, Table
from ..typography import figure, width_of
from .checks import (
    MOST_SUMS,
    REQUIREMENT,
    SAMPLE,
    cited,
    outcome_cell,
    own_sums,
    remarks_on,
    requirement_of,
    sample_of,
)
from .entries import ITEM
from .forms import NONE, RESULT, label, lines, named

_HEAD = (label(ITEM, 3), REQUIREMENT, SAMPLE, Text("Findings", "检查记录"), RESULT)
_WIDTHS = (7, 7, 31, 52, 17, 42, 19)
WIDE_FINDINGS = (7, 7, 29, 49, 17, 49, 17)  # the sum of a pass rate takes one line
_TALLY = Text("Checked {points}, conforming {within}", "检查 {points} 处，合格 {within} 处")
_IN_ANNEX = Text("See the original record", "详见原始记录")
_CONFORMS = Text("Conforms", "符合要求")
_SEE_NOTE = Text("See note {number}", "见说明 {number}")
_MARK_MEANS = Text("△ marks a value beyond its limit.", "△ 表示超出限值。")
_MOST_VALUES = 12  # in one box; the original record has them all
_LONGEST_EXCUSE = 40  # ems


def checklist(
    checks: Sequence[Check],
    *,
    title: Text | None = None,
    last_line: Text | None = None,
    cite: Callable[[Citation], Text] = cited,
    result: Callable[[Check], Cell] = outcome_cell,
    widths: Sequence[float] = _WIDTHS,
) -> tuple[Table, list[Text]]:
    """The table, and the notes that its rows refer to by number. Like remarks share a note."""
    blocks = {rank: [c for c in checks if c.importance is rank] for rank in Importance}
    remarks = [_remarks(check) for block in blocks.values() for check in block]
    notes = {note: n for n, note in enumerate(dict.fromkeys(filter(None, remarks)), 1)}
    rows: list[Row] = []
    for rank, block in blocks.items():
        if not block:
            rows.append([label(rank.label, 3), *[Cell(NONE, Style.CENTRED)] * 4])
        for number, check in enumerate(block, 1):
            side = [Cell(rank.label, Style.UPRIGHT, down=len(block))] if number == 1 else []
            rows.append(
                [*side, Cell(number, Style.CENTRED), *_row(check, notes, cite), result(check)]
            )
    if last_line:
        rows.append([Cell(last_line, Style.STRONG, len(widths))])
    any_out = any(not point.within for check in checks for point in check.points)
    table = Table(widths, rows, _HEAD, title, joined=title is None)
    return table, [*notes, *([_MARK_MEANS] if any_out else [])]


def _is_briefly_excused(check: Check) -> bool:
    """Then the reason stands in its own row, and needs no note."""
    return (
        not check.applicable and sum(width_of(note.zh) for note in check.notes) <= _LONGEST_EXCUSE
    )


def _remarks(check: Check) -> Text | None:
    remarks = [named(name, Text.join(texts, " ", "")) for name, texts in remarks_on(check)]
    return Text.join(remarks, " ", "") if remarks and not _is_briefly_excused(check) else None


def _row(check: Check, notes: Mapping[Text, int], cite: Callable[[Citation], Text]) -> Row:
    remarks = _remarks(check)
    return [
        check_name(check),
        lines([requirement_of(check), cite(check.citation)]),
        Cell(sample_of(check), Style.CENTRED),
        lines([*findings_of(check), _SEE_NOTE.format(number=notes[remarks]) if remarks else None]),
    ]


def findings_of(check: Check) -> list[Text]:
    if not check.applicable:
        return (check.notes or [Text.same(NONE)]) if _is_briefly_excused(check) else []
    found = []
    if 0 < len(check.points) <= _MOST_VALUES:
        found.append(Text.same(f"{', '.join(map(_marked, check.points))}\xa0{check.unit}".strip()))
    elif check.points:
        within = sum(point.within for point in check.points)
        found += [_TALLY.format(points=len(check.points), within=within), _IN_ANNEX]
    elif int(check.figures.get("points", 0)) and "within" in check.figures:
        found.append(_TALLY.format(**check.figures))
    sums = own_sums(check)
    if len(sums) > MOST_SUMS:
        unmet = [line for line in sums if line.holds is False][:MOST_SUMS]
        return list(dict.fromkeys([*found, *(named(s.label, s.text) for s in unmet), _IN_ANNEX]))
    found += [named(line.label, line.text) for line in sums]
    return found or ([_CONFORMS] if check.outcome is Outcome.PASS else [])


def _marked(point: Point) -> str:
    return f"{'' if point.within else OUT_MARK}{figure(point.value)}"
