"""The cards that sign-off adds to a lot's page."""

from typing import Any

from django import template

from ..models.lots import Lot
from ..models.signing import SIGNED_STATES, Meaning, Route, signatures_in_force
from ..models.verdicts import Verdict
from ..services.holds import holds_of
from ..services.nonconformances.opening import unanswered_checks
from ..services.nonconformances.shared import raised_elsewhere
from ..services.parallel import comparisons_of
from ..services.signing.addenda import addenda_to
from ..services.signing.lots import SUBMITTABLE, awaits_acceptance
from ..services.signing.standing import SETTLING_ROUTES, standing_of
from ..standards.core import tolerance
from ..standards.core.checks import Outcome
from ..standards.registry import EDITION

register = template.Library()


@register.inclusion_tag("signing/_panel.html", takes_context=True)
def signing_panel(context: template.Context, lot: Lot) -> dict[str, Any]:
    standing = standing_of(lot)
    own = lot.signatures.exclude(meaning__in=[Meaning.CLOSE, Meaning.RELEASE]).order_by("pk")
    stands = list(filter(None, vars(standing.in_force).values()))
    stands += [e for e in own if e.meaning == Meaning.UPHOLD and stands and e.pk > stands[0].pk]
    addenda = dict(addenda_to(standing.in_force.acceptance))
    earlier = [signature for signature in own if signature not in (*stands, *addenda)]
    return {
        "request": context["request"],
        "lot": lot,
        "standing": standing,
        "signatures": stands or earlier[-1:],
        "addenda": addenda.items(),
        "earlier": earlier if stands else earlier[:-1],
        "submittable": lot.state in SUBMITTABLE,
        "awaits": awaits_acceptance(lot),
        "is_signed": lot.state in SIGNED_STATES,
        "edition": EDITION,
    }


@register.inclusion_tag("nonconformances/_of_lot.html", takes_context=True)
def lot_nonconformances(context: template.Context, lot: Lot) -> dict[str, Any]:
    raised = list(lot.nonconformances.select_related("owner", "project").order_by("pk"))
    others = [each for _check, each in raised_elsewhere([lot])[lot.pk]]
    return {
        "request": context["request"],
        "lot": lot,
        "nonconformances": list(dict.fromkeys(raised + others)),
        "may_open": bool(unanswered_checks(lot, raised + others)),
    }


@register.inclusion_tag("holds/_of_lot.html", takes_context=True)
def lot_holds(context: template.Context, lot: Lot) -> dict[str, Any]:
    return {"request": context["request"], "lot": lot, "holds": holds_of([lot])}


@register.inclusion_tag("findings/_of_lot.html", takes_context=True)
def lot_findings(context: template.Context, lot: Lot) -> dict[str, Any]:
    checks = lot.verdict.judgement.checks if lot.verdict else []
    return {
        "request": context["request"],
        "lot": lot,
        "findings": lot.findings.select_related("owner", "project").order_by("pk"),
        "comparisons": comparisons_of([lot])[lot.pk],
        "has_points": any(check.rule == tolerance.RULE and check.points for check in checks),
    }


@register.simple_tag
def accepted_routes(lot: Lot, verdict: Verdict) -> list[Route]:
    """Those by which the lot stands accepted, although this verdict of it does not pass."""
    stands = lot.state in SIGNED_STATES and not lot.needs_review and verdict.pk == lot.verdict_id
    if not stands or verdict.outcome == Outcome.PASS:
        return []
    last = signatures_in_force([lot])[lot.pk].last
    return [route for route in last.routes if route in SETTLING_ROUTES] if last else []
