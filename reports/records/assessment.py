"""The statistical assessment of concrete strength (混凝土强度统计评定), once for all its lots."""

from inspections.standards.core.facts import NO_LOT
from inspections.standards.core.text import Text
from inspections.standards.gbt50107.groups import FLOOR_RULE

from ..documents.description import Annex, Block, Charts, Document, Row, Style, Table
from .departures import cancelled_sets, corrections
from .forms import CONTRACTOR, LOT, NONE, PROJECT, SUPERVISION_FIRM, lines, pairs
from .sheets import evaluated, sheet, sign_off
from .source import LotSource
from .strength import LAB, SETS, method_and_figures, set_table, strength_checks

TITLE = Text("Statistical assessment of concrete strength", "混凝土强度统计评定")

_ASSESSMENT, _SCOPE = Text("Assessment", "评定批名称"), Text("It covers", "评定范围")
_CAST = Text("Cast", "浇筑日期")
_COVERED = Text("Lots covered", "所含检验批")
_LOTS_HEAD = (
    LOT,
    Text("Stands for", "代表部位"),
    Text("Batches", "浇筑批次"),
    Text("Sets", "组数"),
)


def assessment_record(source: LotSource) -> Document:
    facts, judgement = source.facts, source.judgement
    checks = strength_checks(judgement)
    low = [check for check in judgement.checks if check.rule == FLOOR_RULE]
    blocks: list[Block] = [
        _heading(source),
        *(evaluated(source, check, *method_and_figures(check)) for check in checks),
        *(evaluated(source, check) for check in low),
        *sign_off(source, checks + low),
        *map(Charts, checks),
        cancelled_sets(facts),
        corrections([each for each in source.amendments if not each.item]),
        Annex(SETS, new_page=True),
        set_table(source, checks + low),
        _lots(source),
    ]
    return sheet(source, TITLE, blocks, checks + low)


def _heading(source: LotSource) -> Table:
    facts = source.facts
    days = sorted(each.cast_date for each in facts.sets if each.cast_date)
    labs = sorted({report.lab for report in source.lab_reports.values()} - {""})
    return pairs(
        [(PROJECT, source.project), (_ASSESSMENT, facts.name)],
        [
            (_SCOPE, lines([group.scope for group in facts.groups])),
            (_CAST, f"{days[0]} ~ {days[-1]}" if days else NONE),
        ],
        [
            (CONTRACTOR, source.header("contractor") or NONE),
            (SUPERVISION_FIRM, source.header("supervision_firm") or NONE),
        ],
        [(LAB, "; ".join(labs) or NONE)],
    )


def _lots(source: LotSource) -> Table:
    facts, rows = source.facts, list[Row]()
    names = [batch.other_lot for batch in facts.batches] + [each.other_lot for each in facts.sets]
    for name in dict.fromkeys(names):
        batches = [batch for batch in facts.batches if batch.other_lot == name]
        rows.append(
            [
                NONE if name == NO_LOT else name,
                ", ".join(dict.fromkeys(batch.storey for batch in batches)) or NONE,
                ", ".join(batch.number for batch in batches) or NONE,
                sum(each.other_lot == name for each in facts.sets),
            ]
        )
    return Table((60, 35, 65, 15), rows, _LOTS_HEAD, style=Style.CENTRED, title=_COVERED)
