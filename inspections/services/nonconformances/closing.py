"""The contractor replies by a route, with that route's evidence; the supervisor signs it closed."""

from collections.abc import Sequence
from typing import Any

from django.core.files import File
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from qa.accounts.models import User

from ...models.batches import Batch, batches_of
from ...models.digests import record_digest
from ...models.entries import Entry
from ...models.lots import Lot
from ...models.nonconformances import Nonconformance, Reply, ReplyFile
from ...models.projects import Role
from ...models.signing import Meaning, Route, Signature
from ...models.verdicts import Verdict
from ...signing.changes import Nature, changes_between
from ...signing.check_digests import VERSION, check_digest
from ...standards.core.checks import Check, Outcome
from ...standards.core.grades import parse_grade
from ...standards.gb50204.member_concrete import FAILED_BATCH_RULE
from ...standards.gbt50107.groups import FLOOR_RULE, RULE
from .. import faults
from ..access import people_of, require_role, roles_of
from ..facts.turns import BY_SHARE
from ..faults import MOST_FILES as MOST_FILES
from ..holds import note_holds
from ..refusals import Forbidden, Invalid, require_reason
from ..signing.lots import NotAcceptable
from ..signing.sealing import EvidenceChanged, Sealer, signing
from ..signing.signers import Signer
from ..writes import Write, writing
from .reach import reach_of, touch_reach

# What a reply states besides what was done. The other two routes are shown by the lot's evidence.
PAPERS: dict[str, tuple[str, ...]] = {
    Route.TESTING: ("organisation", "qualification", "reference", "files"),
    Route.RECALCULATION: ("organisation", "reference", "files"),
    Route.STRENGTHENING: ("organisation", "reference", "files"),
}


def reply_to(
    actor: User, nonconformance: Nonconformance, *, files: Sequence["File[Any]"] = (), **values: Any
) -> Reply:
    """A newer reply takes the place of one that is not yet signed. Both stay on the record."""
    project = nonconformance.project
    require_role(roles_of(actor, project), faults.OWNER_ROLES)
    reply = Reply(nonconformance=nonconformance, **values)
    if reply.route == Route.ASSESSMENT:
        raise Invalid.field("route", _("The supervisor takes this route, by signing the change."))
    _require_papers(reply, files)
    kept = faults.keep_files(files)
    with writing(actor, project, *faults.OWNER_ROLES) as write:
        faults.require_open(nonconformance)
        write.insert(reply)
        if obstacle := route_obstacle(nonconformance, reply.route):
            raise Invalid.field("route", obstacle)
        links = [write.insert(ReplyFile(reply=reply, file=write.insert(file))) for file in kept]
        nonconformance.reply, nonconformance.turned_down = reply, ""
        nonconformance.state = Nonconformance.State.REPLIED.value
        nonconformance.save(update_fields=["reply", "turned_down", "state"])
        covered = [nonconformance, reply, *links, *kept]
        write.log(gettext_noop("Replied to a nonconformance"), covered, reply.description)
        faults.tell_of_reply(nonconformance, reply.pk, reply.description, roles=[Role.SUPERVISOR])
    return reply


def turn_down_reply(actor: User, nonconformance: Nonconformance, *, reason: str) -> Nonconformance:
    with writing(actor, nonconformance.project, Role.SUPERVISOR) as write:
        reply, reason = _waiting_reply(nonconformance), require_reason(reason)
        values = {"state": Nonconformance.State.OPEN.value, "reply": None, "turned_down": reason}
        write.change(nonconformance, values, gettext_noop("Turned the reply down"), reason)
        faults.tell_of_decision(
            nonconformance, reply.pk, faults.TURNED_DOWN, reason, reply.created_by_id
        )
    return nonconformance


def close_nonconformance(
    signer: Signer, nonconformance: Nonconformance, *, verdict: int, reply: int, comment: str = ""
) -> Signature:
    """`verdict` and `reply` are the ones that the signer saw."""
    with signing(signer, nonconformance.lot, Role.SUPERVISOR, verdict) as (write, seen):
        answer = _waiting_reply(nonconformance)
        if answer.pk != reply:
            raise EvidenceChanged(_("There is a newer reply. Read it, then sign."))
        if answer.created_by == signer.user:
            raise Forbidden(_("Whoever replied to a nonconformance cannot close it."))
        if obstacle := route_obstacle(nonconformance, answer.route):
            raise NotAcceptable(obstacle)
        if needs_chief(nonconformance) and Role.CHIEF not in write.roles:
            raise Forbidden(_("In this project the chief supervisor signs for this route."))
        return _close(write, nonconformance, answer, seen, comment)


def needs_chief(nonconformance: Nonconformance) -> bool:
    """Whether its reply keeps work that is not as designed, and the project has a chief."""
    reply = nonconformance.reply
    concedes = reply is not None and reply.route in (Route.RECALCULATION, Route.STRENGTHENING)
    return concedes and people_of(nonconformance.project, Role.CHIEF).exists()


def close_answered(write: Write, lots: Sequence[Lot], reason: str) -> None:
    """Close the failures of strength that the lots no longer have, now that their assessment is
    another. The supervisor has signed that change, and the lots are judged by it."""
    by_id = {lot.pk: lot for lot in lots}
    for each in Nonconformance.objects.filter(lot__in=by_id, rule=RULE, closure=None, reason=""):
        each.lot = by_id[each.lot_id]
        check, verdict = present_check(each), each.lot.verdict
        if verdict is None or (check and check.outcome is Outcome.FAIL):
            continue
        reply = Reply(nonconformance=each, route=Route.ASSESSMENT.value, description=reason)
        each.reply = write.add(reply, gettext_noop("Replied to a nonconformance"), reason)
        _close(write, each, reply, verdict, reason)


def close_in_error(write: Write, nonconformance: Nonconformance, reason: str) -> None:
    """For one that a mistaken setting opened. Its lot has been judged since that was undone."""
    assert nonconformance.lot.verdict
    reply = Reply(nonconformance=nonconformance, route=Route.ERROR.value, description=reason)
    nonconformance.reply = write.add(reply, gettext_noop("Replied to a nonconformance"), reason)
    _close(write, nonconformance, reply, nonconformance.lot.verdict, reason)


def _close(
    write: Write, nonconformance: Nonconformance, answer: Reply, seen: Verdict, comment: str
) -> Signature:
    check = present_check(nonconformance)
    digest = check_digest(check, seen.facts) if check else ""
    signature = Sealer(write).sign(
        Meaning.CLOSE,
        seen,
        comment,
        routes=[answer.route],
        subject=_subject(nonconformance, answer, digest),
        files=answer.files.values_list("file__sha256", flat=True),
    )
    nonconformance.closure = write.insert(signature)
    nonconformance.route, nonconformance.closed_digest = answer.route, digest
    nonconformance.state = Nonconformance.State.CLOSED.value
    nonconformance.save(update_fields=["reply", "closure", "route", "closed_digest", "state"])
    action = gettext_noop("Closed a nonconformance")
    write.log(action, [nonconformance, signature], signature.comment)
    faults.tell_of_decision(
        nonconformance, answer.pk, faults.CLOSED, signature.comment, answer.created_by_id
    )
    note_holds([nonconformance.lot])
    touch_reach(write, [nonconformance])
    return signature


def present_check(nonconformance: Nonconformance) -> Check | None:
    """The check in the lot's verdict of now. None where nothing is left for it to judge."""
    verdict = nonconformance.lot.verdict
    checks = verdict.judgement.checks if verdict else []
    return next((c for c in checks if c.key == nonconformance.key and c.applicable), None)


def route_obstacle(nonconformance: Nonconformance, route: str) -> str:
    """Why the lot's evidence does not bear this route out; empty if it does."""
    check = present_check(nonconformance)
    outcome = check.outcome if check else None
    if route == Route.REWORK and nonconformance.rule in (FLOOR_RULE, FAILED_BATCH_RULE):
        return _recasting_obstacle(nonconformance)
    if route == Route.REWORK and outcome is not Outcome.PASS:
        return _("Inspect the work again first. After rework, the check has to pass.")
    if route == Route.REWORK and _is_only_diluted(nonconformance):
        return _("More points are no rework. Open each that was out, and inspect it again.")
    if route != Route.ERROR:
        return ""
    if outcome is Outcome.FAIL:
        return _("The check still fails. Correct the mistaken record first.")
    if nonconformance.finding.outcome is not Outcome.FAIL:
        return ""
    if outcome is Outcome.SUPERSEDED or _was_reworked(nonconformance):
        return _("The work was cored or reworked, so this was no error. Choose that route.")
    now = nonconformance.lot.verdict or nonconformance.verdict
    other_rules = now.edition != nonconformance.verdict.edition
    if not (other_rules or (check and check.awaited_assessments) or _was_corrected(nonconformance)):
        return _("No record has been corrected since the check failed.")
    return ""


def _is_only_diluted(nonconformance: Nonconformance) -> bool:
    """As when members that joined the lot since have made its sample larger."""
    finding = nonconformance.finding
    if finding.outcome is not Outcome.FAIL or finding.item not in BY_SHARE:
        return False
    return not (_was_reworked(nonconformance) or _was_corrected(nonconformance))


def _recasting_obstacle(nonconformance: Nonconformance) -> str:
    """Concrete that failed is reworked by breaking it out, or scrapping it, and casting again."""
    failed = reach_of(nonconformance).batches
    for batch in failed:
        if member := batch.members.first():
            problem = _(
                "%(member)s is still of batch %(batch)s. Record the batch that replaced it."
            )
            return problem % {"member": member, "batch": batch}
        if nonconformance.rule == FAILED_BATCH_RULE:
            continue
        project = Batch.objects.filter(project=batch.project_id, storey=batch.storey_id)
        since = (batches_of(batch.lot) if batch.lot else project).filter(
            created_at__gt=nonconformance.created_at
        )
        asked = parse_grade(batch.mix.grade)
        grades = since.exclude(mix__grade="").values_list("mix__grade", flat=True)
        if not any(parse_grade(grade).meets(asked) for grade in grades):
            return _("Record the pour that replaced batch %s first.") % batch
    return "" if failed else _("The set has no batch, so nothing shows what was cast again.")


def _was_reworked(nonconformance: Nonconformance) -> bool:
    return Entry.objects.filter(
        lot=nonconformance.lot_id,
        item=nonconformance.finding.item,
        reinspection=True,
        created_at__gte=nonconformance.verdict.created_at,
    ).exists()


def _was_corrected(nonconformance: Nonconformance) -> bool:
    now = nonconformance.lot.verdict or nonconformance.verdict
    changes = changes_between(nonconformance.verdict.facts, now.facts)
    return any(change.nature is Nature.CORRECTION for change in changes)


def _require_papers(reply: Reply, files: Sequence["File[Any]"]) -> None:
    lacking = [
        name
        for name in ("description", *PAPERS.get(reply.route, ()))
        if not (files if name == "files" else getattr(reply, name).strip())
    ]
    if lacking:
        problems = {name: [_("This route needs it.")] for name in lacking}
        raise Invalid(_("The reply lacks what its route needs: %s.") % ", ".join(lacking), problems)


def _waiting_reply(nonconformance: Nonconformance) -> Reply:
    faults.require_reply(nonconformance)
    assert nonconformance.reply
    return nonconformance.reply


def _subject(nonconformance: Nonconformance, reply: Reply, digest: str) -> dict[str, Any]:
    stated = ("description", "organisation", "qualification", "reference")
    calculations = nonconformance.calculations.order_by("pk")
    return {
        "nonconformance": nonconformance.code,
        "check": {
            "rule": nonconformance.rule,
            "subject": nonconformance.subject,
            "sha256": digest,
            "version": VERSION,
        },
        "reply": {"id": reply.pk, **{name: getattr(reply, name) for name in stated}},
        "calculations": [record_digest(each) for each in calculations],
    }
