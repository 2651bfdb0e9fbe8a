"""One failure may show in several lots, and one nonconformance answers for them all. Reads only."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import chain

from django.db.models import Q
from msgspec import structs

from ...models.batches import SharedBatch
from ...models.lots import Lot
from ...models.nonconformances import Nonconformance
from ...standards.core.checks import Check, Outcome
from ...standards.core.facts import GroupFacts
from ...standards.core.text import Text
from ...standards.gb50204.member_concrete import FAILED_BATCH_RULE
from ...standards.gbt50107.groups import FLOOR_RULE, RULE, evidence_of, results_of
from ...standards.registry import ITEMS

_SHARED_RULES = (RULE, FLOOR_RULE, FAILED_BATCH_RULE)


def raised_elsewhere(lots: Sequence[Lot]) -> dict[int, list[tuple[Check, Nonconformance]]]:
    """By lot id: its failed checks for which another lot has the nonconformance."""
    found: dict[int, list[tuple[Check, Nonconformance]]] = defaultdict(list)
    failing = [lot for lot in lots if lot.outcome == Outcome.FAIL]
    sharing = sharing_a_pour(failing) if failing else set()
    failures = [
        (lot, check)
        for lot in failing
        for check in (lot.verdict.judgement.checks if lot.verdict else ())
        if check.outcome is Outcome.FAIL and may_be_shared(lot, check, sharing)
    ]
    if not failures:
        return found
    shares = SharedBatch.objects.filter(project=lots[0].project_id)
    raised = Nonconformance.objects.filter(
        ~Q(rule=RULE) | Q(lot__in=shares.values("lot")) | Q(lot__in=shares.values("batch__lot")),
        Q(rule=FLOOR_RULE) | Q(subject__in={check.subject for _lot, check in failures}),
        project=lots[0].project_id,
        rule__in=_SHARED_RULES,
    )
    candidates = list(raised.select_related("lot", "closure").order_by("pk"))
    for lot, check in failures:
        found[lot.pk] += [(check, each) for each in covering(lot, check, candidates)]
    return found


def may_be_shared(lot: Lot, check: Check, sharing: Collection[int]) -> bool:
    """`sharing` has the ids of the lots that share a pour."""
    if check.rule == RULE:
        return lot.pk in sharing or lot.checklist.whole_project
    return check.rule in _SHARED_RULES


def covering(lot: Lot, check: Check, raised: Sequence[Nonconformance]) -> list[Nonconformance]:
    """Those of other lots that stand for this failure, by themselves or one for each low set."""
    others = [each for each in raised if each.lot_id != lot.pk]
    alike = [each for each in others if speaks_for(each, lot, check)]
    if alike or not (check.rule == RULE and lot.checklist.whole_project):
        return alike
    rest, low_sets = _without_low_sets(lot, check)
    by_set = [[each for each in others if speaks_for(each, lot, low)] for low in low_sets]
    return list(chain(*by_set)) if all(by_set) and rest is not Outcome.FAIL else []


def covers_all_of(nonconformance: Nonconformance, lot: Lot, check: Check) -> bool:
    """One for a low set leaves the structure's other sets to pass by themselves."""
    return nonconformance.rule == check.rule or _without_low_sets(lot, check)[0] is Outcome.PASS


def _without_low_sets(lot: Lot, check: Check) -> tuple[Outcome, list[Check]]:
    """The structure's check as an assessment would judge it: the rest, and each low set's."""
    assert lot.verdict
    facts = lot.verdict.facts
    sets = {each.number: each for each in evidence_of(check, facts)[0]}
    keys = {(each.grade, each.curing, each.design_age) for each in sets.values()}
    rules = [*(GroupFacts("", *key) for key in keys), *facts.groups]
    assessed = [structs.replace(rule, scope=Text.same(lot.name)) for rule in rules]
    checks = ITEMS[check.item].judge(structs.replace(facts, groups=assessed), planned=True)
    rest = next((each.outcome for each in checks if each.key == check.key), Outcome.FAIL)
    return rest, [each for each in checks if each.rule == FLOOR_RULE and each.subject in sets]


def speaks_for(nonconformance: Nonconformance, lot: Lot, check: Check) -> bool:
    """Whether it is about the very results, or the very batch, that the lot's check fails on."""
    if nonconformance.key != check.key or check.rule not in _SHARED_RULES or not lot.verdict:
        return False
    if check.rule == FAILED_BATCH_RULE:
        return not nonconformance.is_closed  # once it is closed, the check is gone
    results = results_of(check, lot.verdict.facts)
    return bool(results) and results <= nonconformance.results


def sharing_a_pour(lots: Sequence[Lot]) -> set[int]:
    ids = [lot.pk for lot in lots]
    shares = SharedBatch.objects.filter(Q(lot__in=ids) | Q(batch__lot__in=ids))
    return {lot for pair in shares.values_list("lot", "batch__lot") for lot in pair}
