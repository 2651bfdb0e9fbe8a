"""Opening nonconformances, and saying who answers for them by when."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from qa.accounts.models import User

from ...models.lots import Lot
from ...models.nonconformances import Nonconformance
from ...models.projects import Role
from ...signing.check_digests import check_digest
from ...signing.grounds import is_wanting
from ...standards.core.checks import Check, Outcome
from ...standards.gb50204.member_concrete import FAILED_BATCH_RULE
from ...standards.gbt50107.groups import FLOOR_RULE
from ...standards.naming import check_name
from .. import faults
from ..faults import OWNER_ROLES as OWNER_ROLES
from ..faults import TIME_TO_REPLY as TIME_TO_REPLY
from ..holds import note_holds
from ..refusals import Conflict, Invalid, require_reason
from ..signing.standing import is_provisional, nonconformances_of, settled_digests, settles
from ..writes import Write, writing
from .reach import touch_reach
from .shared import covering, may_be_shared, raised_elsewhere, sharing_a_pour


def open_for_failures(write: Write, lots: Sequence[Lot]) -> None:
    if opened := Nonconformance.objects.bulk_create(drafts_for_failures(lots)):
        write.log(gettext_noop("Opened a nonconformance"), opened)
        faults.tell_owners(opened)
        touch_reach(write, opened)


def drafts_for_failures(lots: Sequence[Lot]) -> list[Nonconformance]:
    """One for each failed check that has none open, and that no closure answers for. Unsaved."""
    failed = [lot for lot in lots if lot.outcome == Outcome.FAIL]
    if not failed:
        return []
    project, raised = failed[0].project, nonconformances_of(failed)
    elsewhere = raised_elsewhere(failed)
    wanted = [
        (lot, check)
        for lot in sorted(failed, key=lambda lot: lot.checklist.spans_lots)  # a set's own lot first
        for check in unanswered_checks(lot, raised[lot.pk])
        if check.outcome is Outcome.FAIL and not is_provisional(lot, check)
        if not _is_anothers(lot, check, [e for of, e in elsewhere[lot.pk] if of.key == check.key])
    ]
    if not wanted:
        return []
    owners, sharing = faults.possible_owners(project), sharing_a_pour(failed)
    first = faults.next_number(Nonconformance, project)
    drafts: list[Nonconformance] = []
    earlier = Nonconformance.objects.filter(project=project, rule=FLOOR_RULE)
    for_structure = any(lot.checklist.whole_project for lot, _check in wanted)
    shared = [e for e in earlier if settles(e) or not e.is_closed] if for_structure else []
    for lot, check in wanted:
        may_share = may_be_shared(lot, check, sharing)
        if may_share and covering(lot, check, shared):
            continue
        assigned = faults.usual_assignment(lot, owners)
        drafts.append(_draft(lot, check, number=first + len(drafts), **assigned))
        if may_share:
            shared.append(drafts[-1])
    return drafts


def _is_anothers(lot: Lot, check: Check, others: Sequence[Nonconformance]) -> bool:
    """Whether the failure has, or will get, its nonconformance in another lot."""
    if check.rule == FAILED_BATCH_RULE and lot.verdict:
        failed = lot.verdict.facts.failed_batches
        if any(each.judged_in for each in failed if each.number == check.subject):
            return True
    return any(settles(each) or not each.is_closed for each in others)


def unanswered_checks(lot: Lot, raised: Sequence[Nonconformance]) -> list[Check]:
    """The checks that a nonconformance could be opened for."""
    if lot.verdict is None:
        return []
    open_keys, settled = {e.key for e in raised if not e.is_closed}, settled_digests(raised)
    found: dict[tuple[str, str], Check] = {}
    for check in filter(is_wanting, lot.verdict.judgement.checks):
        if check.awaited_assessments and not check.awaited_sets:
            continue  # its assessment answers for it
        if not (settled and check_digest(check, lot.verdict.facts) in settled):
            found.setdefault(check.key, check)
    return [check for key, check in found.items() if key not in open_keys]


def open_nonconformance(
    actor: User,
    lot: Lot,
    *,
    rule: str,
    subject: str = "",
    reason: str,
    owner: User | None = None,
    due_on: date | None = None,
) -> Nonconformance:
    """For a check that can never be completed, as when its cubes were void or lost."""
    project = lot.project
    with writing(actor, project, Role.INSPECTOR, Role.SUPERVISOR) as write:
        lot.refresh_from_db()
        if lot.is_stale:
            raise Conflict(_("The lot is being judged again. Try in a moment."))
        checks = {c.key: c for c in unanswered_checks(lot, nonconformances_of([lot])[lot.pk])}
        if (rule, subject) not in checks:
            problem = _("Choose a check that is incomplete and has no nonconformance yet.")
            raise Invalid.field("check", problem)
        opened = _draft(
            lot,
            checks[rule, subject],
            number=faults.next_number(Nonconformance, project),
            **faults.assignment(lot, owner, due_on),
            reason=require_reason(reason),
        )
        write.add(opened, gettext_noop("Opened a nonconformance"), opened.reason)
        faults.tell_owners([opened])
        note_holds([lot])
    return opened


def assign_nonconformance(
    actor: User, nonconformance: Nonconformance, *, owner: User, due_on: date, reason: str
) -> Nonconformance:
    return faults.assign(actor, nonconformance, owner=owner, due_on=due_on, reason=reason)


def require_open(nonconformance: Nonconformance) -> None:
    faults.require_open(nonconformance)


def _draft(lot: Lot, check: Check, **values: Any) -> Nonconformance:
    title = check_name(check)
    return Nonconformance(
        project_id=lot.project_id,
        lot=lot,
        verdict=lot.verdict,
        rule=check.rule,
        subject=check.subject,
        title_en=title.en,
        title_zh=title.zh,
        **values,
    )
