"""Bringing stale lots up to date. Safe to run twice, late, or in two workers at once."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from datetime import timedelta
from itertools import groupby

from django.db import connection
from django.db.models import Exists, OuterRef
from django.utils import timezone
from django.utils.translation import gettext_noop

from ..models.lots import Lot
from ..models.nonconformances import Nonconformance
from ..models.projects import Project
from ..models.signing import Signature
from ..models.verdicts import Verdict
from ..workbooks.bulk import without_collection
from . import editions
from .cases import Case, appended_case, cases_of
from .foresight import verdicts as foresight
from .new_verdicts import NewVerdict
from .signing import verdicts as signing
from .staleness import LOTS_PER_TASK, chunks
from .undoing import clear_undone
from .writes import Write, writing

# What new verdicts set off, in the transaction that stores them.
FOLLOWERS = (signing.follow_verdicts, foresight.follow_verdicts, editions.tell_of_moved_outcomes)


@without_collection()
def judge_lots(lot_ids: Collection[int]) -> None:
    """Judge those of the lots that are stale. One that a rule trips over holds up no other."""
    stale = Lot.objects.filter(pk__in=lot_ids, stale_since__isnull=False).order_by("project", "pk")
    faults = []
    for project, group in groupby(
        stale.select_related("project", "verdict"), lambda lot: lot.project
    ):
        judged = []
        for case in _cases(list(group)):
            try:
                judged.append(
                    (case, None if case.bears_out(case.lot.verdict) else case.as_verdict())
                )
            except Exception as fault:
                fault.add_note(f"while judging lot {case.lot.pk}")
                faults.append(fault)
        _store(project, judged)
    if faults:
        raise faults[0]


def judge_stale_lots(older_than: timedelta = timedelta(0)) -> None:
    """The sweep: finds the lots whose message was lost."""
    faults = []
    for _round in range(2):  # a failure found in the first puts other lots in doubt
        stale = Lot.objects.filter(stale_since__lte=timezone.now() - older_than)
        ids = list(stale.order_by("stale_since").values_list("pk", flat=True))
        for chunk in chunks(ids, LOTS_PER_TASK):
            try:
                judge_lots(chunk)
            except Exception as fault:
                faults.append(fault)
    if faults:
        raise faults[0]


def _cases(lots: Sequence[Lot]) -> list[Case]:
    appended = {}
    for lot in lots:
        with suppress(Exception):  # judged in full, it trips again and is reported
            if case := appended_case(lot):
                appended[lot.pk] = case
    return [*appended.values(), *cases_of([lot for lot in lots if lot.pk not in appended])]


def _store(project: Project, judged: Sequence[tuple[Case, Verdict | None]]) -> None:
    with writing(None, project) as write:
        now = Lot.objects.filter(stale_since__isnull=False).in_bulk([c.lot.pk for c, _ in judged])
        # A lot that was written to while it was being judged stays stale: its facts may be torn,
        # and that write has sent a message of its own.
        fresh = [
            (now[case.lot.pk], case, verdict)
            for case, verdict in judged
            if case.lot.pk in now and now[case.lot.pk].revision == case.lot.revision
        ]
        news = [
            NewVerdict(lot, verdict, lot.outcome, case.lot.verdict)
            for lot, case, verdict in fresh
            if verdict
        ]
        Verdict.objects.bulk_create([new.verdict for new in news])
        for new in news:
            new.lot.project, new.verdict.lot = project, new.lot
            new.lot.verdict, new.lot.outcome = new.verdict, new.verdict.outcome
        _mark_fresh([lot for lot, _case, _verdict in fresh])
        if news:
            _log(write, [new.verdict for new in news if not new.verdict.interim])
            _drop_interim_verdicts(news)
        clear_undone(write, [lot for lot, _case, _verdict in fresh], news)
        for follow in FOLLOWERS if news else ():
            follow(write, news)
        editions.note_objections(write, [case for _lot, case, _verdict in fresh])


def _log(write: Write, verdicts: Sequence[Verdict]) -> None:
    if verdicts:
        only = verdicts[0].lot if len(verdicts) == 1 else None
        write.log(gettext_noop("Judged"), verdicts, lot=only)


def _drop_interim_verdicts(news: Sequence[NewVerdict]) -> None:
    """The one just replaced stays for a turn, since a page or a client may be about to read it."""
    replaced = [new.previous for new in news if new.previous]
    if not replaced:
        return
    spare = Verdict.objects.filter(
        ~Exists(Signature.objects.filter(verdict=OuterRef("pk"))),
        ~Exists(
            Nonconformance.with_unpublished.filter(lot=OuterRef("lot"), verdict=OuterRef("pk"))
        ),
        lot__in=[verdict.lot_id for verdict in replaced],
        interim=True,
    ).exclude(pk__in=[each.pk for each in (*replaced, *(new.verdict for new in news))])
    spare._raw_delete(spare.db)  # `delete` would load each one whole


def _mark_fresh(lots: Sequence[Lot]) -> None:
    # bulk_update would build a CASE for each column, which costs more than judging does.
    update = (
        f"UPDATE {Lot._meta.db_table} SET stale_since = NULL, verdict_id = %s, outcome = %s "
        "WHERE id = %s"
    )
    with connection.cursor() as cursor:
        cursor.executemany(update, [(lot.verdict_id, lot.outcome, lot.pk) for lot in lots])
    for lot in lots:
        lot.stale_since = None
