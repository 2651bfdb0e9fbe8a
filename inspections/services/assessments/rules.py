"""Making and changing an assessment. Once a result is known, the supervisor has to sign."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import count
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from qa.accounts.models import User

from ...models.assessments import Assessment, LateChange
from ...models.digests import canonical_json, sha256
from ...models.lots import Lot
from ...models.projects import ENGINEERS, Project, Role
from ...models.signing import Meaning
from ...models.specimens import Result
from ...standards.core.checks import Outcome
from ...standards.core.facts import Curing
from ...standards.core.text import Text
from ...standards.registry import ASSESSMENT_KINDS
from ..access import require_role
from ..cases import Case, cases_of
from ..foresight.notices import Kind, notify
from ..judging import judge_lots
from ..lots import new_lot
from ..nonconformances.closing import close_answered
from ..refusals import Conflict, Invalid, require_reason
from ..signing.lots import SUBMITTABLE
from ..signing.review import review_signed_lots
from ..signing.sealing import EvidenceChanged, Sealer
from ..signing.signers import Signer
from ..staleness import lots_awaiting
from ..validation import validate_fields
from ..writes import Write, writing
from .checks import check_rule, storey_range

_LONGEST_NAME = 114  # leaves room for a number in brackets

_TO_SIGN = Text(
    "{name} asks you to sign an assessment: {scope}", "{name} 请您签认评定批的划分：{scope}"
)


class ResultsKnown(Conflict):
    code = "results-known"


@dataclass(frozen=True)
class Move:
    lot: Lot
    before: Outcome | None  # None for an assessment that is new
    after: Outcome
    waits: bool  # only for results, or for its assessment


@dataclass(frozen=True)
class Preview:
    """What a rule would do. Where it covers or leaves a tested set, the supervisor signs this."""

    scope: Text
    method: list[str]
    known: dict[str, int]  # by set number: the id of its result
    moves: list[Move]

    @property
    def digest(self) -> str:
        # A new assessment has no id yet, so lots go by name.
        moves = [[move.lot.name, move.after] for move in self.moves if move.before]
        return sha256(canonical_json([self.scope, self.method, self.known, moves]))


@dataclass
class _Saved:
    assessment: Assessment
    lot_ids: set[int]  # its own, and those that it covered or now covers
    known: dict[str, int]


def preview_assessment(
    actor: User, project: Project, assessment: Assessment | None = None, **values: Any
) -> Preview:
    """Saves nothing."""
    with writing(actor, project, *ENGINEERS) as write:
        copy = assessment and Assessment.objects.get(pk=assessment.pk)
        saved = _save(write, copy, values, "")
        cases = _cases(saved)
        transaction.set_rollback(True)
    return _preview(saved, cases)  # judged once the lock is free


def set_assessment(
    actor: User,
    project: Project,
    assessment: Assessment | None = None,
    *,
    reason: str = "",
    signer: Signer | None = None,
    seen: str = "",
    **values: Any,
) -> Assessment:
    """Make one, or change its rule. `seen` is the digest of the preview that the signer read."""
    with writing(actor, project, *ENGINEERS) as write:
        saved = _save(write, assessment, values, require_reason(reason) if assessment else reason)
        if saved.known:
            _sign(write, saved, signer, seen, reason)
        write.touch(saved.lot_ids)
        if saved.known:
            judge_lots(saved.lot_ids)
            lots = list(Lot.objects.filter(pk__in=saved.lot_ids).select_related("verdict"))
            close_answered(write, lots, reason)
            review_signed_lots(write, lots)
    saved.assessment.lot.refresh_from_db()
    return saved.assessment


def _save(write: Write, known: Assessment | None, given: Mapping[str, Any], reason: str) -> _Saved:
    values = _cleaned(given, known)
    if known is None:
        assessment = _create(write, values, reason)
        return _Saved(assessment, {assessment.pk, *lots_awaiting(assessment)}, _results(assessment))
    known.refresh_from_db()
    known.lot.refresh_from_db()
    if known.lot.state not in SUBMITTABLE:
        raise Conflict(_("Its rule cannot change while it is submitted or accepted."))
    if values.get("curing", known.curing) != known.curing:
        raise Invalid.field("curing", _("An assessment keeps its curing. Set up another instead."))
    values.pop("name", None)
    lot_ids, results, name = lots_awaiting(known), _results(known), _name(known)
    action = gettext_noop("Changed an assessment")
    if not write.change(known, values, action, reason):
        return _Saved(known, set(), {})
    if known.lot.name == name:
        write.change(known.lot, {"name": _free_name(known)}, action, reason)
    check_rule(known)
    return _Saved(known, {known.pk, *lot_ids, *lots_awaiting(known)}, results | _results(known))


def _cleaned(given: Mapping[str, Any], known: Assessment | None) -> dict[str, Any]:
    values = dict(given)
    if "grade" in values:
        values["grade"] = values["grade"].strip().upper()
    building = values.get("building", known and known.building)
    if (storeys := values.pop("storeys", "")) and building:
        values["lowest_storey"], values["highest_storey"] = storey_range(building, storeys)
    return values


def _create(write: Write, values: dict[str, Any], reason: str) -> Assessment:
    assert write.project
    name = values.pop("name", "")
    assessment = write.stamp(Assessment(**values))
    assessment.lot = Lot(project=write.project)  # a stand-in, until the rule is known to be sound
    validate_fields(assessment)
    lot = new_lot(
        write.project,
        kind=ASSESSMENT_KINDS[Curing(assessment.curing)],
        name=name or _free_name(assessment),
        inspector=write.actor if Role.INSPECTOR in write.roles else None,
    )
    assessment.lot = write.insert(lot)
    assessment.pk = lot.pk
    write.insert(assessment)
    check_rule(assessment)
    write.log(gettext_noop("Set up an assessment"), [lot, assessment], reason)
    return assessment


def _name(assessment: Assessment) -> str:
    """In Chinese, as the records that it heads are filed."""
    return assessment.scope.zh[:_LONGEST_NAME]


def _free_name(assessment: Assessment) -> str:
    name = _name(assessment)
    others = Lot.objects.filter(project=assessment.project_id).exclude(pk=assessment.pk)
    taken = set(others.filter(name__startswith=name).values_list("name", flat=True))
    names = (name if number == 1 else f"{name} ({number})" for number in count(1))
    return next(each for each in names if each not in taken)


def _results(assessment: Assessment) -> dict[str, int]:
    results = Result.objects.filter(specimen_set__in=assessment.sets()).order_by("pk")
    return dict(results.values_list("specimen_set__number", "pk"))


def _cases(saved: _Saved) -> list[Case]:
    lots = Lot.objects.filter(pk__in=saved.lot_ids).select_related("project").order_by("pk")
    return cases_of(list(lots))


def _preview(saved: _Saved, cases: list[Case]) -> Preview:
    moves = []
    for case in cases:
        lot, judgement = case.lot, case.judgement
        before = Outcome(lot.outcome) if lot.verdict_id else None
        lacking = [c for c in judgement.checks if c.applicable and c.outcome is Outcome.INCOMPLETE]
        if before is not judgement.outcome or lot.is_assessment:
            waits = judgement.outcome is Outcome.INCOMPLETE and all(c.only_waits for c in lacking)
            moves.append(Move(lot, before, judgement.outcome, waits))
    rule = saved.assessment
    method = [rule.method, rule.reference_from, rule.reference_to, rule.stated_deviation]
    return Preview(rule.scope, [str(each) for each in method if each], saved.known, moves)


def _sign(write: Write, saved: _Saved, signer: Signer | None, seen: str, reason: str) -> None:
    if signer is None:
        problem = _(
            "Sets that this concerns have results already (%(count)d). The supervisor has to read "
            "what it would change, give a reason and sign."
        )
        raise ResultsKnown(problem % {"count": len(saved.known)})
    require_role(write.roles, [Role.SUPERVISOR])
    reason, preview = require_reason(reason), _preview(saved, _cases(saved))
    if seen != preview.digest:
        raise EvidenceChanged(_("The preview has changed since you saw it. Nothing was signed."))
    subject = {
        "assessment": {"id": saved.assessment.pk, "name": saved.assessment.lot.name},
        "rule": [preview.scope.en, *preview.method],
        "results": preview.known,
        "moves": [[move.lot.name, move.before, move.after] for move in preview.moves],
    }
    signature = write.insert(
        Sealer(write).sign(Meaning.SET_ASSESSMENT, None, reason, subject=subject)
    )
    change = write.insert(LateChange(assessment=saved.assessment, signature=signature))
    action = gettext_noop("Signed an assessment's rule after results were known")
    write.log(action, [change, signature], reason, lot=saved.assessment.lot)


def ask_for_signature(actor: User, project: Project, preview: Preview, url: str) -> None:
    """Tell the supervisors where to read and sign a rule that someone else has drafted."""
    with writing(actor, project, *ENGINEERS):
        title = _TO_SIGN.format(name=actor.name, scope=preview.scope)
        notify(
            project, Kind.TO_SIGN, f"rule {preview.digest}", title, url=url, roles=[Role.SUPERVISOR]
        )
