"""Where lots stand on the way to acceptance. Reads only."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from ...models.findings import Finding
from ...models.lots import Lot
from ...models.nonconformances import Nonconformance
from ...models.signing import InForce, Route, signatures_in_force
from ...signing.causes import cause_of
from ...signing.changes import Change, changes_between
from ...signing.check_digests import check_digest
from ...signing.grounds import Grounds, grounds_for, overdue_results, undated_results
from ...standards.core.checks import Check, Outcome
from ...standards.core.sampling import listed
from ...standards.core.text import Text
from ...standards.editions import facts_under
from ...standards.gbt50107.groups import FLOOR_RULE, RULE
from ..facts import temperatures_of
from ..nonconformances.shared import covers_all_of, raised_elsewhere
from .concerns import lot_concerns as lot_concerns

# These answer for a check that still fails. After the others, it has to pass by itself.
SETTLING_ROUTES = (Route.TESTING, Route.RECALCULATION, Route.STRENGTHENING)
SUBMITTABLE = (Lot.State.OPEN, Lot.State.RETURNED)

_UNJUDGED = Text("The lot has not been judged yet.", "检验批尚未判定。")
_RESULTS_TO_COME = Text(
    "An assessment is submitted when its last result is in. Still to come: {sets}.",
    "评定批应在全部试验结果齐全后提交。尚缺：{sets}。",
)
_STILL_OPEN = Text("Nonconformance {code} is not closed.", "不合格项 {code} 尚未关闭。")
_WAITS_AGAIN = Text(
    "Its own evidence is as signed, but the rules or what it rests on have changed.",
    "本批证据与签认时一致，但其所依据的规则或评定已有变动。",
)
_FINDING_OPEN = Text("A finding is not closed: {finding}", "问题单尚未关闭：{finding}")


@dataclass
class Standing:
    lot: Lot
    in_force: InForce
    grounds: Grounds
    routes: list[Route] = field(default_factory=list)
    overdue: list[Text] = field(default_factory=list)
    elsewhere: list[Nonconformance] = field(default_factory=list)  # of other lots, for its failures
    # Submitting an assessment that fails makes that final, and opens its nonconformance.
    submits_a_failure: bool = False

    @property
    def may_go_on(self) -> bool:
        return self.submits_a_failure or not self.grounds.obstacles

    @property
    def changes(self) -> list[Change]:
        """What has happened to the evidence since the last signature that stands."""
        last, now = self.in_force.last or self.in_force.submission, self.lot.verdict
        if not (last and now) or last.verdict_id == now.pk or not last.verdict:
            return []
        return changes_between(last.verdict.facts, facts_under(last.verdict.edition, now.facts))

    @property
    def cause(self) -> Text | None:
        """Of the changes, in one line. For a mark with no change, what stands in the way."""
        last, now = self.in_force.last or self.in_force.submission, self.lot.verdict
        cause = None
        if last and now and last.verdict_id != now.pk and (signed := last.verdict):
            facts = facts_under(signed.edition, now.facts)
            cause = cause_of(signed.facts, signed.judgement, facts, now.judgement)
        if cause or not self.lot.needs_review:
            return cause
        return next(iter(self.grounds.obstacles), _WAITS_AGAIN)


def nonconformances_of(lots: Collection[Lot]) -> dict[int, list[Nonconformance]]:
    found = defaultdict(list)
    for each in Nonconformance.objects.filter(lot__in=lots).order_by("pk"):
        found[each.lot_id].append(each)
    return found


def settled_digests(nonconformances: Sequence[Nonconformance]) -> set[str]:
    return {each.answered_digest for each in nonconformances if settles(each)}


def settles(nonconformance: Nonconformance) -> bool:
    """A set under the floor stays on record when its concrete is broken out and cast again."""
    recast = nonconformance.rule == FLOOR_RULE and nonconformance.route == Route.REWORK
    return recast or nonconformance.route in SETTLING_ROUTES


def is_provisional(lot: Lot, check: Check) -> bool:
    """Until an assessment is submitted, only a set under the floor fails it for good."""
    return lot.is_assessment and lot.state in SUBMITTABLE and check.rule == RULE


def standings_of(lots: Sequence[Lot]) -> list[Standing]:
    """Lots come with their verdicts loaded. Whether awaited results are overdue is not asked."""
    in_force, raised = signatures_in_force(lots), nonconformances_of(lots)
    elsewhere = raised_elsewhere(lots)
    return [_standing(lot, in_force[lot.pk], raised[lot.pk], elsewhere[lot.pk]) for lot in lots]


def _standing(
    lot: Lot,
    in_force: InForce,
    own: Sequence[Nonconformance],
    elsewhere: Sequence[tuple[Check, Nonconformance]],
) -> Standing:
    others = [each for _check, each in elsewhere]
    standing = Standing(lot, in_force, Grounds([_UNJUDGED]), elsewhere=others)
    still_open = [_STILL_OPEN.format(code=e.code) for e in (*own, *others) if not e.is_closed]
    taken = {each.route for each in (*own, *others)}
    if lot.verdict:
        facts, judgement = lot.verdict.facts, lot.verdict.judgement
        settled = settled_digests(own)
        settled |= {
            check_digest(check, facts)
            for check, each in elsewhere
            if settles(each) and covers_all_of(each, lot, check)
        }
        standing.grounds = grounds = grounds_for(facts, judgement, settled)
        taken |= {route for each in facts.assessments for route in each.routes}
        if lot.is_assessment and grounds.awaited:
            grounds.obstacles.append(_RESULTS_TO_COME.format(sets=listed(grounds.awaited)))
        failed = (c for c in judgement.checks if c.outcome is Outcome.FAIL)
        provisional = {check_digest(c, facts) for c in failed if is_provisional(lot, c)} - settled
        if provisional and not still_open:
            rest = grounds_for(facts, judgement, settled | provisional)
            standing.submits_a_failure = not rest.obstacles
    standing.grounds.obstacles += still_open
    standing.routes = [route for route in Route if route in taken - {Route.ERROR}]
    return standing


def standings_today(lots: Sequence[Lot]) -> list[Standing]:
    """As for a signature given now: with open findings, and results overdue or with no date."""
    standings = standings_of(lots)
    by_lot = {each.lot.pk: each for each in standings}
    for finding in Finding.objects.filter(lot__in=by_lot, closure=None).order_by("pk"):
        by_lot[finding.lot_id].grounds.obstacles.append(_FINDING_OPEN.format(finding=finding))
        by_lot[finding.lot_id].submits_a_failure = False
    if pending := [each for each in standings if each.grounds.awaited]:
        project = lots[0].project
        temperatures, today = temperatures_of(project.pk), project.today()
        for each in pending:
            assert each.lot.verdict
            facts, awaited = each.lot.verdict.facts, each.grounds.awaited
            each.grounds.obstacles += undated_results(facts, awaited)
            each.overdue += overdue_results(facts, awaited, temperatures, today)
    return standings


def standing_of(lot: Lot) -> Standing:
    return standings_today([lot])[0]
