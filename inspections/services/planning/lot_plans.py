"""Opening a plan's lots, signing the plan, and withdrawing one that was made in error."""

from contextlib import suppress
from typing import Any

from django.db.models import Count, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from qa.accounts.models import User

from ...models.digests import canonical_json, sha256
from ...models.lots import Lot
from ...models.members import LotMember
from ...models.planning import LotPlan
from ...models.projects import Project, Role
from ...models.signing import Meaning, Signature
from ...standards.core.text import Text
from ...workbooks.bulk import without_collection
from ..access import require_role
from ..assessments.rules import ResultsKnown, set_assessment
from ..foresight.notices import Kind, mark_dealt_with, notify
from ..refusals import Conflict, require_reason
from ..signing.sealing import EvidenceChanged, Sealer
from ..signing.signers import Signer
from ..writes import writing
from .basis import PLANNERS
from .bulk import add_rows
from .drafts import Draft
from .inheriting import inherit
from .progress import not_begun

WITHDRAWERS = (*PLANNERS, Role.SUPERVISOR)
_RULE = ("building", "lowest_storey", "highest_storey", "grade", "plant")
_TO_SIGN = Text("A lot plan waits for your signature: {plan}", "检验批划分方案待签认：{plan}")


class NothingToPlan(Conflict):
    code = "planned-already"


@without_collection()
def plan_lots(actor: User, project: Project, *, assessments: bool = True, **values: Any) -> LotPlan:
    """`values` are those of a `Draft`. An assessment that would need a signature is left out."""
    with writing(actor, project, *PLANNERS) as write:
        draft = Draft(project, **values)
        if not draft.lots:
            raise NothingToPlan(_("These storeys have their lots of these kinds already."))
        plan = write.add(draft.plan, gettext_noop("Made a lot plan"))
        for each in draft.lots:
            write.stamp(each.lot).plan = plan
        lots = Lot.objects.bulk_create([each.lot for each in draft.lots])
        write.log(gettext_noop("Opened the lot"), lots)
        add_rows(
            write,
            LotMember,
            gettext_noop("Added members to the lot"),
            lot_id=[each.lot.pk for each in draft.lots for _member in each.members],
            member_id=[member.pk for each in draft.lots for member in each.members],
        )
        inherit(write, [lot.pk for lot in lots], "")
        for proposed in draft.assessments if assessments else ():
            with suppress(ResultsKnown):
                set_assessment(actor, project, **{name: getattr(proposed, name) for name in _RULE})
        write.touch(lots)
        title, url = _TO_SIGN.format(plan=plan), plan.get_absolute_url()
        notify(project, Kind.TO_SIGN, f"plan {plan.pk}", title, url=url, roles=[Role.SUPERVISOR])
    return plan


def unsigned_plans(project: Project) -> QuerySet[LotPlan]:
    plans = LotPlan.objects.filter(project=project, signature=None, withdrawn_because="")
    return plans.order_by("pk")


def plan_subject(plan: LotPlan) -> dict[str, Any]:
    """What the supervisor's signature binds."""
    lots = plan.lots.annotate(members_in_all=Count("member_links")).order_by("pk")
    return {
        "plan": {"id": plan.pk, "name": str(plan), "kinds": plan.kinds, "marks": plan.marks},
        "lots": [
            {"id": lot.pk, "name": lot.name, "number": lot.number, "members": lot.members_in_all}
            for lot in lots
        ],
    }


def plan_digest(plan: LotPlan) -> str:
    return sha256(canonical_json(plan_subject(plan)))


def sign_plan(signer: Signer, plan: LotPlan, *, seen: str, comment: str = "") -> Signature:
    """`seen` is the plan's digest as the signer saw it."""
    with writing(signer.user, plan.project, Role.SUPERVISOR) as write:
        plan.refresh_from_db()
        if plan.signature_id or plan.withdrawn_because:
            raise Conflict(_("This plan is signed or withdrawn already."))
        if seen != plan_digest(plan):
            raise EvidenceChanged(_("The plan's lots have changed since you saw them."))
        sealed = Sealer(write).sign(Meaning.APPROVE_PLAN, None, comment, subject=plan_subject(plan))
        plan.signature = write.insert(sealed)
        plan.save(update_fields=["signature"])
        write.log(gettext_noop("Signed the lot plan"), [plan, sealed], sealed.comment)
        mark_dealt_with(plan.project_id, plan.get_absolute_url())
    return sealed


def withdraw_plan(actor: User, plan: LotPlan, *, reason: str) -> LotPlan:
    """Puts away its lots that hold no evidence. Once it is signed, only a supervisor may."""
    with writing(actor, plan.project, *WITHDRAWERS) as write:
        plan.refresh_from_db()
        if plan.signature_id:
            require_role(write.roles, [Role.SUPERVISOR])
        if plan.withdrawn_because:
            raise Conflict(_("This plan is withdrawn already."))
        action = gettext_noop("Withdrew the lot plan")
        write.change(plan, {"withdrawn_because": require_reason(reason)}, action, reason)
        mark_dealt_with(plan.project_id, plan.get_absolute_url())
        if lots := list(not_begun(plan.lots.all())):
            links = list(LotMember.objects.filter(lot__in=lots).select_related("member"))
            write.remove(links, action, reason)
            Lot.objects.filter(pk__in=[lot.pk for lot in lots]).update(
                hidden=True, stale_since=None
            )
            for lot in lots:
                lot.hidden = True
            write.log(action, lots, reason)
            write.touch([], strength=any(lot.checklist.whole_building for lot in lots))
    return plan
