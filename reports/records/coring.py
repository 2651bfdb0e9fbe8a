"""The rebound and coring report (回弹-取芯法检验报告)."""

from decimal import Decimal

from inspections.standards.core.checks import Check, Judgement, Outcome
from inspections.standards.core.facts import LotFacts
from inspections.standards.core.text import Text
from inspections.standards.registry import EDITION, KINDS
from inspections.standards.staggered import coring
from inspections.standards.staggered.cores import Core
from inspections.standards.staggered.coring_job import (
    CORE_CODE,
    REBOUND_CODE,
    CoringJob,
    coring_job,
)
from inspections.standards.staggered.rebound import (
    ANGLES,
    HAMMERS,
    HORIZONTAL,
    READINGS,
    SIDE,
    SURFACES,
)

from ..documents.description import Annex, Block, Cell, Document, Notes, Row, Style, Table
from ..typography import figure
from .departures import corrections, swaps
from .entries import entry_table
from .forms import MEMBER, NONE, REMARKS, label, lines, lot_heading
from .lot_annexes import instruments
from .sheets import evaluated, sheet, sign_off
from .source import LotSource
from .strength import strength_checks

TITLE = Text("Rebound and coring report", "回弹-取芯法检验报告")

_ITEMS = (REBOUND_CODE, CORE_CODE)
_ZONE = Text("Zone", "测区")
_POPULATION, _HAMMER = Text("Members of this grade", "该等级构件总数"), Text("Hammer", "回弹仪")
_CORES = Text("{grade}: cores", "{grade} 芯样")
_CORE_HEAD = (
    Text("Core", "芯样编号"),
    MEMBER,
    _ZONE,
    Text("Diameters\n(mm)", "直径\n(mm)"),
    Text("Height\n(mm)", "高度\n(mm)"),
    Text("Out of flat\n(mm)", "不平整度\n(mm)"),
    Text("Out of square (°)", "不垂直度\n(°)"),
    Text("Load\n(kN)", "破坏荷载\n(kN)"),
    Text("Strength\n(MPa)", "抗压强度\n(MPa)"),
    REMARKS,
)
_VOID = Text("Void: {reasons}", "无效：{reasons}")
_RANKING = Text("{grade}: members by their lowest zone", "{grade} 构件按最小测区回弹值排序")
_RANKING_HEAD = (
    Text("Rank", "排序"),
    MEMBER,
    Text("Values of its zones", "各测区回弹值"),
    Text("Lowest zone", "最小测区"),
    Text("Its value", "最小值"),
    Text("Core", "芯样"),
)
_TO_CORE = Text("To be cored", "应取芯")
_READINGS = Text("Rebound readings", "回弹检测原始记录")
_READINGS_HEAD = (
    MEMBER,
    _ZONE,
    label(Text("The 16 readings", "16 个回弹值"), READINGS),
    Text("Mean", "平均值"),
    Text("Angle, face", "角度、浇筑面"),
    Text("Value", "测区值"),
)
_HOW = Text(
    "A zone's mean leaves out its 3 highest and 3 lowest readings. With an ordinary hammer it is "
    "corrected for angle and then for face; a high-strength hammer takes no correction.",
    "测区平均值为剔除 3 个最大值和 3 个最小值后的平均值。普通回弹仪先作角度修正，再作浇筑面修正；"
    "高强混凝土回弹仪不作修正。",
)
_REWORKED = Text(
    "The conclusions are those of rule edition {then}. The tables of zones and cores are worked "
    "out from the same readings by edition {now}.",
    "结论按规则版本 {then} 得出；测区及芯样明细由同一原始记录按版本 {now} 计算。",
)
_NOTED = Text("Notes and files", "备注及附件")


def coring_checks(judgement: Judgement) -> list[Check]:
    return [check for check in judgement.checks if check.rule == coring.RULE]


def coring_record(source: LotSource) -> Document:
    facts, edition = source.facts, source.judgement.edition
    checks = coring_checks(source.judgement)
    planned = facts.kind not in KINDS or KINDS[facts.kind].planned
    jobs = [coring_job(facts, check.subject, planned=planned) for check in checks]
    replaced = [c for c in strength_checks(source.judgement) if c.outcome is Outcome.SUPERSEDED]
    noted = [e for e in facts.entries if e.item in _ITEMS and e.note]
    blocks: list[Block] = [lot_heading(source.project, facts)]
    for check, job in zip(checks, jobs, strict=True):
        blocks += [_cores(facts, job), evaluated(source, check, *_particulars(source, job))]
    blocks += [
        *(evaluated(source, check) for check in replaced),
        entry_table(facts, noted, _NOTED),
        swaps(facts),
        corrections([each for each in source.amendments if each.item in _ITEMS]),
        *sign_off(source, checks + replaced),
        Notes([] if edition == EDITION else [_REWORKED.format(then=edition, now=EDITION)]),
    ]
    if any(job.ranking for job in jobs):
        blocks += [Annex(_READINGS), *map(_ranking, jobs), *map(_readings, jobs), Notes([_HOW])]
    return sheet(source, TITLE, blocks, checks + replaced)


def _particulars(source: LotSource, job: CoringJob) -> list[tuple[Text, Text]]:
    hammers = sorted({zone.hammer for member in job.ranking for zone in member.zones})
    used = instruments(source, source.facts.entries_of(REBOUND_CODE))
    return [
        (_POPULATION, Text.same(str(job.population or NONE))),
        (_HAMMER, lines([Text.join(HAMMERS[each] for each in hammers), used])),
    ]


def _cores(facts: LotFacts, job: CoringJob) -> Table:
    recorded = {entry.id: entry.values for entry in facts.entries_of(CORE_CODE)}

    def row(core: Core) -> Row:
        values = {name: str(value) for name, value in recorded[core.entry].items()}
        return [
            core.number,
            core.member,
            core.zone or NONE,
            ", ".join(values.get(name, NONE) for name in ("diameter_1", "diameter_2")),
            *(
                Decimal(values[name]) if name in values else NONE
                for name in ("height", "flatness", "squareness", "load")
            ),
            core.strength or NONE,
            Cell(_VOID.format(reasons=Text.join(core.void_because)) if core.void_because else None),
        ]

    widths = (18, 20, 11, 19, 13, 17, 16, 16, 16, 29)
    title = _CORES.format(grade=job.grade)
    return Table(widths, [row(core) for core in job.cores], _CORE_HEAD, title, Style.CENTRED)


def _ranking(job: CoringJob) -> Table:
    due = {zone.member for zone in job.to_core}
    rows: list[Row] = [
        [
            rank,
            member.name,
            "  ".join(figure(zone.value) for zone in member.zones),
            member.lowest.name,
            member.lowest.value,
            lines([core.number for core in job.cores if core.member == member.name])
            if any(core.member == member.name for core in job.cores)
            else (_TO_CORE if member.name in due else None),
        ]
        for rank, member in enumerate(job.ranking, 1)
    ]
    title = _RANKING.format(grade=job.grade)
    return Table((13, 36, 62, 22, 18, 24), rows, _RANKING_HEAD, title, Style.CENTRED)


def _readings(job: CoringJob) -> Table:
    rows: list[Row] = [
        [
            *([Cell(member.name, Style.CENTRED, down=len(member.zones))] if number == 0 else []),
            zone.name,
            *zone.readings,
            zone.mean,
            lines(
                [
                    ANGLES[zone.angle]
                    if zone.angle != HORIZONTAL or zone.surface == SIDE
                    else None,
                    SURFACES[zone.surface] if zone.surface != SIDE else None,
                ]
            ),
            Cell(zone.value, Style.STRONG if zone is member.lowest else Style.CENTRED),
        ]
        for member in job.ranking
        for number, zone in enumerate(member.zones)
    ]
    widths = (16, 10, *[6.5] * READINGS, 12, 21, 12)
    title = Text.join([Text.same(job.grade), _READINGS], ": ", " ")
    return Table(widths, rows, _READINGS_HEAD, title, Style.CENTRED)
