"""When a wide change is put back, the failures that only that step caused are cleared."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime

from django.db import transaction
from django.urls import reverse
from msgspec import structs

from ..models.foresight import FailedItem
from ..models.lots import Lot
from ..models.nonconformances import Nonconformance
from ..models.projects import Project, Role
from ..models.verdicts import Verdict
from ..standards.core.checks import Check, Outcome
from ..standards.core.sampling import listed
from ..standards.core.text import Text
from ..standards.judging import judge_under
from .foresight.notices import Kind, notify
from .new_verdicts import NewVerdict
from .nonconformances.closing import close_in_error
from .refusals import Unavailable
from .writes import Write

_CLOSED = Text(
    "A change was undone, and the nonconformances that it had opened were closed: {codes}",
    "一项更改已撤销，由其引起的不合格项已关闭：{codes}",
)


@contextmanager
def undoing(project: Project, since: datetime | None, reason: str) -> Iterator[None]:
    """Around a write that undoes the step made at `since`, if any: flags the lots for judging.

    A lot that was stale already is left out, since it may have been mended in some other way.
    """
    lots = Lot.objects.filter(project=project, outcome=Outcome.FAIL)
    failing = list(lots.filter(stale_since=None).values_list("pk", flat=True)) if since else []
    yield
    reached = lots.filter(pk__in=failing).exclude(stale_since=None)
    reached.update(undone_since=since, undone_because=reason)


def clear_undone(write: Write, judged: Sequence[Lot], news: Sequence[NewVerdict]) -> None:
    """For lots just judged: close what the undoing put right, and stop counting it as failed."""
    flagged = [lot.pk for lot in judged if lot.undone_since]
    if not flagged:
        return
    news = [new for new in news if new.lot.undone_since]
    if mistaken := opened_by_undone_step(news):
        with suppress(Unavailable), transaction.atomic():  # with no key, people close them
            _close(write, mistaken)
    for new in news:
        _forget_failures(new)
    # A closure may have put a lot in doubt again. Its next verdict is still the undoing's.
    settled = Lot.objects.filter(pk__in=flagged, stale_since=None)
    settled.update(undone_since=None, undone_because="")


def opened_by_undone_step(news: Sequence[NewVerdict]) -> list[Nonconformance]:
    """Opened by a failed check since that step, which only the step made fail."""
    by_lot = {new.lot.pk: new for new in news if new.lot.undone_since}
    found = []
    for each in Nonconformance.objects.filter(lot__in=by_lot, closure=None, reason=""):
        new = by_lot[each.lot_id]
        assert new.lot.undone_since
        mended = _failed(new.previous).keys() - _failed(new.verdict).keys()
        if (
            each.created_at >= new.lot.undone_since
            and each.key in mended
            and not _is_real(each, new)
        ):
            each.lot = new.lot
            found.append(each)
    return sorted(found, key=lambda each: each.number)


def _is_real(opened: Nonconformance, new: NewVerdict) -> bool:
    """Whether what it was opened on fails without the step too. That may have been mended since."""
    assert opened.verdict
    then, now = opened.verdict.facts, new.verdict.facts
    items = {check.item for check in opened.verdict.judgement.checks if check.key == opened.key}
    results = {each.number: each.result for each in then.sets}
    as_found = structs.replace(
        now,
        sets=[structs.replace(e, result=results.get(e.number)) for e in now.sets],
        entries=[
            *(each for each in now.entries if each.item not in items),
            *(each for each in then.entries if each.item in items),
        ],
    )
    checks = judge_under(new.verdict.edition, as_found).checks
    mended = {check.key for check in checks if check.outcome is Outcome.FAIL} - {
        *_failed(new.verdict)
    }
    return any(rule == opened.rule for rule, _subject in mended)  # a grade is part of a subject


def _close(write: Write, mistaken: Sequence[Nonconformance]) -> None:
    for each in mistaken:
        close_in_error(write, each, each.lot.undone_because)
    first = mistaken[0]
    title = _CLOSED.format(codes=listed([each.code for each in mistaken]))
    body, url = (
        Text.same(first.lot.undone_because),
        reverse("nonconformances", args=[write.chain_id]),
    )
    notify(
        first.project, Kind.NEWS, f"undone {first.pk}", title, body, url, roles=[Role.SUPERVISOR]
    )


def _forget_failures(new: NewVerdict) -> None:
    """Of items that failed only while the step was in force."""
    earlier = new.lot.verdicts.filter(outcome=Outcome.FAIL, created_at__lt=new.lot.undone_since)
    real = {c.title.en for each in (new.verdict, *earlier) for c in _failed(each).values()}
    still_open = {each.key for each in new.lot.nonconformances.filter(closure=None)}
    mended = {
        c.title.en for key, c in _failed(new.previous).items() if key not in still_open
    } - real
    FailedItem.objects.filter(lot=new.lot, title_en__in=mended).delete()


def _failed(verdict: Verdict | None) -> dict[tuple[str, str], Check]:
    checks = verdict.judgement.checks if verdict else []
    return {check.key: check for check in checks if check.outcome is Outcome.FAIL}
