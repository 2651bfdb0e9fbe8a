"""What is known against a lot outside its own verdict, for its page and its signing page alike."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.db.models import Q

from ...models.batches import SharedBatch
from ...models.foresight import Alert
from ...models.lots import Lot
from ...models.nonconformances import Nonconformance
from ...standards.core.numbers import plain
from ...standards.core.sampling import listed
from ...standards.core.text import Text
from ...standards.gbt50107.groups import FLOOR_RULE, RULE
from ..parallel import comparisons_of
from .forecasts import lot_forecasts

FORECAST = Text("Forecast", "预测")
QUESTION = Text("Open question", "待核实的疑问")
DRIFT = Text("Drift", "漂移")
ELSEWHERE = Text("From another lot", "来自其他检验批")
PARALLEL = Text("Parallel measurement", "平行检验")
RELEASE = Text("Release no longer supported", "放行依据已不成立")

_TOPICS: dict[str, Text] = {
    Alert.Kind.QUESTION: QUESTION,
    Alert.Kind.DRIFT: DRIFT,
    Alert.Kind.UNSUPPORTED_HOLD: RELEASE,
}
_SHORT = Text(
    "Its assessment {name} falls short so far: {sums}", "所属评定批 {name} 暂不满足要求：{sums}"
)
_AT_RISK = Text("Its assessment {name}: {risk}", "所属评定批 {name}：{risk}")
_STILL_OPEN = Text(
    "{code} is open on {lot}, which shares its concrete: {title}",
    "与本批混凝土相关的 {lot} 有未关闭的 {code}：{title}",
)
_FAILED_BATCH = Text(
    "Batch {number} has failed, and these members are or may be of it: {members}",
    "浇筑记录 {number} 不合格，以下构件属于或可能属于该次浇筑：{members}",
)
_OUT = Text(
    "{title} {member}: the supervisor measured {own} mm and the contractor {theirs} mm. "
    "The limit is {band}.",
    "{title} {member}：监理实测 {own} mm，施工单位实测 {theirs} mm，允许偏差 {band}。",
)


class Caution(NamedTuple):
    topic: Text
    text: Text
    url: str = ""


Found = Iterator[tuple[int, Caution]]  # each with the id of its lot


def cautions_of(lots: Sequence[Lot], *, with_questions: bool) -> dict[int, list[Caution]]:
    """By lot id. Questions are the supervisor's alone. They and drifts are of the last search."""
    found: dict[int, list[Caution]] = defaultdict(list)
    judged = [lot for lot in lots if lot.verdict]
    for source in (_forecasts, _assessments, _shared_concrete, _parallel, _alerts):
        for lot_id, caution in source(judged):
            if with_questions or caution.topic != QUESTION:
                found[lot_id].append(caution)
    return found


def _risks(lot: Lot) -> list[Text]:
    return [group.risk for group in lot_forecasts(lot) if group.risk]


def _forecasts(lots: Sequence[Lot]) -> Found:
    return ((lot.pk, Caution(FORECAST, risk)) for lot in lots for risk in _risks(lot))


def _awaited_assessments(lots: Sequence[Lot]) -> dict[int, set[int]]:
    """By the assessment's id: the lots that wait for it."""
    waiting = defaultdict(set)
    for lot in lots:
        for each in lot.verdict.facts.assessments if lot.verdict else ():
            if not each.accepted:
                waiting[each.id].add(lot.pk)
    return waiting


def _assessments(lots: Sequence[Lot]) -> Found:
    waiting = _awaited_assessments(lots)
    for each in Lot.objects.filter(pk__in=waiting).select_related("verdict").order_by("pk"):
        checks = each.verdict.judgement.checks if each.verdict else []
        short = [line.text for check in checks for line in check.sums if line.holds is False]
        texts = [_SHORT.format(name=each.name, sums="; ".join(short))] if short else []
        texts += (_AT_RISK.format(name=each.name, risk=risk) for risk in _risks(each))
        for text in texts:
            caution = Caution(FORECAST, text, each.get_absolute_url())
            yield from ((lot_id, caution) for lot_id in waiting[each.pk])


def _shared_concrete(lots: Sequence[Lot]) -> Found:
    for lot in lots:
        for batch in lot.verdict.facts.failed_batches if lot.verdict else ():
            members = listed([*batch.members, *batch.doubted])
            yield (
                lot.pk,
                Caution(ELSEWHERE, _FAILED_BATCH.format(number=batch.number, members=members)),
            )
    ids, reached = {lot.pk for lot in lots}, _awaited_assessments(lots)
    shares = SharedBatch.objects.filter(Q(lot__in=ids) | Q(batch__lot__in=ids))
    for pair in shares.values_list("lot", "batch__lot"):
        for one, other in (pair, pair[::-1]):
            if one and other in ids:
                reached[one].add(other)
    raised = Nonconformance.objects.filter(
        lot__in=reached, closure=None, rule__in=(RULE, FLOOR_RULE)
    )
    for each in raised.select_related("lot").order_by("pk"):
        text = _STILL_OPEN.format(code=each.code, lot=each.lot.name, title=each.title)
        caution = Caution(ELSEWHERE, text, each.get_absolute_url())
        yield from ((lot_id, caution) for lot_id in reached[each.lot_id])


def _parallel(lots: Sequence[Lot]) -> Found:
    for lot_id, comparisons in comparisons_of(lots).items():
        for each in comparisons:
            if each.is_out:
                entry = each.measurement.entry
                text = _OUT.format(
                    title=entry.definition.title,
                    member=entry.member,
                    own=plain(each.measurement.deviation),
                    theirs=plain(each.contractors),
                    band=str(each.band),
                )
                yield lot_id, Caution(PARALLEL, text, entry.get_absolute_url())


def _alerts(lots: Sequence[Lot]) -> Found:
    for each in Alert.objects.filter(lot__in=lots, kind__in=_TOPICS).order_by("kind", "key"):
        yield each.lot_id or 0, Caution(_TOPICS[each.kind], each.text, each.get_absolute_url())
