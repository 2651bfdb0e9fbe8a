"""New evidence for an accepted lot: confirm the strength that it awaited, or mark it for review."""

from collections.abc import Sequence
from contextlib import suppress

from django.urls import reverse
from django.utils.translation import gettext_noop

from ...models.lots import Lot
from ...models.projects import Project, Role
from ...models.signing import SIGNED_STATES, Meaning, Signature
from ...models.verdicts import Verdict
from ...signing.grounds import only_addenda_came, only_results_came, without_later_company
from ...standards.core.checks import Outcome
from ...standards.core.sampling import listed
from ...standards.core.text import Text
from ..foresight.notices import Kind, mark_dealt_with, notify
from ..refusals import Unavailable
from ..writes import Write
from .addenda import seal_addenda
from .sealing import Sealer
from .standing import Standing, standings_of

_TO_REVIEW = Text("Evidence changed after signing: {lots}", "签认后证据有变动：{lots}")
_STILL_STANDS = Text(
    "The signed record is unchanged. A supervisor should accept the lot again, or reopen it.",
    "已签认的记录保持不变。请监理工程师重新验收，或重新打开该检验批。",
)
_CONFIRMED = Text("Strength confirmed: {lots}", "强度已确认：{lots}")


def review_signed_lots(write: Write, lots: Sequence[Lot]) -> None:
    """Each lot has a new verdict."""
    signed = [lot for lot in lots if lot.state in SIGNED_STATES]
    if not signed:
        return
    standings = standings_of(signed)
    accepted = _signed_verdicts(standings)
    doubted, cleared, proved, upheld = [], [], [], []
    for standing in standings:
        lot, grounds = standing.lot, standing.grounds
        if not _signature_holds(standing, accepted.get(lot.pk)):
            doubted.append(lot)
            continue
        if lot.needs_review:
            cleared.append(lot)
        if lot.state == Lot.State.PENDING_STRENGTH and not (
            grounds.is_pending or grounds.obstacles
        ):
            proved.append(standing)
        else:
            upheld.append(standing)
    with suppress(Unavailable):  # a worker without the key leaves them to the next verdict
        seal_addenda(write, upheld, accepted)
    if cleared:
        _set_mark(write, cleared, gettext_noop("Cleared the mark for review"), marked=False)
        mark_dealt_with(write.chain_id, *(lot.get_absolute_url() for lot in cleared))
        settle_list_notices(cleared[0].project)
    if proved:
        try:
            _confirm(write, Sealer(write), proved)
        except Unavailable:  # a worker without the key leaves the confirming to a person
            doubted += [standing.lot for standing in proved]
    if doubted := [lot for lot in doubted if not lot.needs_review]:
        _set_mark(write, doubted, gettext_noop("Marked for review"), marked=True)
        cause = next(each for each in standings if each.lot is doubted[0]).cause
        body = Text.join(filter(None, [cause, _STILL_STANDS]), "\n", "\n")
        _tell(doubted, Kind.REVIEW, _TO_REVIEW, body)


def lots_to_mark(lots: Sequence[Lot]) -> list[Lot]:
    """Those that `review_signed_lots` would mark, with the verdicts that they have been given."""
    standings = standings_of([e for e in lots if e.state in SIGNED_STATES and not e.needs_review])
    accepted = _signed_verdicts(standings)
    return [each.lot for each in standings if not _signature_holds(each, accepted.get(each.lot.pk))]


def _signed_verdicts(standings: Sequence[Standing]) -> dict[int, Verdict]:
    ids = [each.in_force.last.verdict_id for each in standings if each.in_force.last]
    return {verdict.lot_id: verdict for verdict in Verdict.objects.filter(pk__in=ids)}


def settle_list_notices(project: Project) -> None:
    """A notice of several marks leads to the list, and is read when none is left."""
    if not Lot.objects.filter(project=project, needs_review=True).exists():
        mark_dealt_with(project.pk, reverse("waiting", args=[project.pk]))


def _signature_holds(standing: Standing, signed: Verdict | None) -> bool:
    """Whether the evidence is what was signed, but for what the signature foresaw."""
    lot, now, grounds = standing.lot, standing.lot.verdict, standing.grounds
    if not (signed and now):
        return False
    fails = now.outcome == Outcome.FAIL
    if fails and signed.outcome != Outcome.FAIL:
        return False  # however the failure is answered, the supervisor accepts the lot again
    facts = now.facts
    if not (fails or lot.checklist.spans_lots):
        facts = without_later_company(signed.facts, facts)
    if grounds.obstacles and facts == now.facts:
        return False
    if lot.state == Lot.State.PENDING_STRENGTH:
        return only_results_came(signed.facts, signed.judgement, facts)
    return only_addenda_came(signed.facts, facts) and not (
        grounds.is_pending and facts == now.facts
    )


def _confirm(write: Write, sealer: Sealer, standings: Sequence[Standing]) -> None:
    signatures = []
    for each in standings:
        assert each.in_force.acceptance
        subject = {"acceptance": each.in_force.acceptance.code}
        signatures.append(
            sealer.sign(Meaning.CONFIRM, each.lot.verdict, routes=each.routes, subject=subject)
        )
        each.lot.state = Lot.State.ACCEPTED.value
    lots = [each.lot for each in standings]
    Signature.objects.bulk_create(signatures)
    Lot.objects.filter(pk__in=[lot.pk for lot in lots]).update(state=Lot.State.ACCEPTED)
    write.log(gettext_noop("Confirmed the strength"), [*lots, *signatures])
    _tell(lots, Kind.NEWS, _CONFIRMED, Text.same(""))


def _set_mark(write: Write, lots: Sequence[Lot], action: str, *, marked: bool) -> None:
    for lot in lots:
        lot.needs_review = marked
    Lot.objects.filter(pk__in=[lot.pk for lot in lots]).update(needs_review=marked)
    write.log(action, lots)


def _tell(lots: Sequence[Lot], kind: str, title: Text, body: Text) -> None:
    first = lots[0]
    notify(
        first.project,
        kind,
        f"signed lot {kind} {first.verdict_id}",
        title.format(lots=listed([lot.name for lot in lots])),
        body,
        first.get_absolute_url() if len(lots) == 1 else reverse("waiting", args=[first.project_id]),
        roles=[Role.SUPERVISOR],
        people={lot.inspector_id for lot in lots},
    )
