"""Trying a change that may reach many lots, and making it only if its effects are agreed.

A trial makes the change, reads the facts of a few lots and rolls back. They are judged once the
project's lock is free again, so that a tablet never waits for more than one such reading.
"""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from qa.accounts.models import User

from ..models.digests import canonical_json, sha256
from ..models.lots import Lot
from ..models.nonconformances import Nonconformance
from ..models.projects import Project
from ..models.signing import SIGNED_STATES
from ..workbooks.bulk import without_collection
from .cases import Case, cases_of
from .faults import next_number
from .judging import judge_lots
from .new_verdicts import NewVerdict
from .nonconformances.opening import drafts_for_failures
from .nonconformances.reach import lots_depending_on
from .refusals import Conflict
from .signing.review import lots_to_mark
from .staleness import LOTS_PER_TASK, chunks
from .undoing import opened_by_undone_step
from .writes import writing

T = TypeVar("T")

LOTS_UNDER_ONE_LOCK = 16


class Effect(NamedTuple):
    """What a change does to one lot."""

    lot: Lot
    before: str
    after: str
    marked: bool  # for review
    opened: int  # nonconformances
    closed: int


@dataclass(frozen=True)
class Impact:
    effects: list[Effect]

    @property
    def digest(self) -> str:
        return sha256(canonical_json([[each.lot.name, *each[1:]] for each in self.effects]))

    @property
    def moved(self) -> int:
        return sum(each.before != each.after for each in self.effects)

    @property
    def marked(self) -> int:
        return sum(each.marked for each in self.effects)

    @property
    def opened(self) -> int:
        return sum(each.opened for each in self.effects)

    @property
    def closed(self) -> int:
        return sum(each.closed for each in self.effects)


class NotAgreed(Conflict):
    """Nothing was saved: the change would do what its author has not seen or asked for."""

    code = "not-agreed"

    def __init__(self, message: str, impact: Impact) -> None:
        super().__init__(message)
        self.impact = impact


def make_change(
    actor: User,
    project: Project,
    change: Callable[[], T],
    *,
    seen: str | None,
    signed_too: bool,
) -> T:
    """`seen` is the digest of the impact that was shown. With None, none has to be."""
    signed = _ids(_signed_lots(project))
    if seen is None and (signed_too or not signed):
        return change()
    impact = preview_change(actor, project, change)
    if impact.marked and not signed_too:
        problem = _(
            "Nothing is saved. It would reach accepted lots (%d). To go on, apply it to them too."
        )
        raise NotAgreed(problem % impact.marked, impact)
    if impact.effects and seen not in (None, impact.digest):
        raise NotAgreed(_("Nothing is saved yet. Read what it would do, then confirm it."), impact)
    with writing(actor, project):
        if _ids(_signed_lots(project)) - signed:
            raise Conflict(_("A lot was accepted meanwhile. Nothing was saved. Try again."))
        return change()


@without_collection()
def preview_change(actor: User, project: Project, change: Callable[[], object]) -> Impact:
    """Saves nothing. `change` is called several times."""
    stale = Lot.objects.filter(project=project).exclude(stale_since=None)
    for _round in range(2):  # a failure found in the first puts other lots in doubt
        for ids in chunks(_ids(stale), LOTS_PER_TASK):
            judge_lots(ids)
    trial = _Trial(actor, project, change)
    with trial.made():
        reached = _ids(stale)
    trial.judge(reached)
    trial.judge(lots_depending_on([*trial.opened, *trial.closed]))
    return trial.impact()


class _Trial:
    def __init__(self, actor: User, project: Project, change: Callable[[], object]) -> None:
        self.actor, self.project, self.change = actor, project, change
        self.news: dict[int, NewVerdict] = {}
        self.opened: Sequence[Nonconformance] = []
        self.closed: Sequence[Nonconformance] = []

    @contextmanager
    def made(self) -> Iterator[None]:
        """The project with the change, and with the nonconformances that it opens and closes."""
        with writing(self.actor, self.project):
            self.change()
            drafts = list(map(copy, self.opened))
            for number, each in enumerate(drafts, next_number(Nonconformance, self.project)):
                each.number = number
            Nonconformance.objects.bulk_create(drafts, ignore_conflicts=True)
            # With no rule it is of no check, which is as good as closed to other lots' facts.
            Nonconformance.objects.filter(pk__in=[each.pk for each in self.closed]).update(rule="")
            yield
            transaction.set_rollback(True)

    def judge(self, lot_ids: Collection[int]) -> None:
        if not lot_ids:
            return
        for ids in chunks(sorted(lot_ids), LOTS_UNDER_ONE_LOCK):
            lots = Lot.objects.filter(pk__in=ids).exclude(verdict=None)
            with self.made():
                cases = cases_of(list(lots.select_related("project", "verdict")))
            for case in cases:
                self._note(case)
        news = [self.news[pk] for pk in sorted(self.news)]
        self.opened = drafts_for_failures([new.lot for new in news])
        self.closed = opened_by_undone_step(news)

    def _note(self, case: Case) -> None:
        lot, stored = case.lot, case.lot.verdict
        assert stored
        known = self.news[lot.pk].verdict if lot.pk in self.news else stored
        if case.facts_digest != known.facts_digest:
            verdict = case.as_verdict()
            verdict.pk = stored.pk  # so that a draft can refer to it
            self.news[lot.pk] = NewVerdict(lot, verdict, lot.outcome, stored)
            lot.verdict, lot.outcome = verdict, verdict.outcome

    def impact(self) -> Impact:
        news = [self.news[pk] for pk in sorted(self.news)]
        marked = lots_to_mark([new.lot for new in news])
        opened, closed = (Counter(e.lot for e in own) for own in (self.opened, self.closed))
        effects = (
            Effect(lot, new.previous_outcome, lot.outcome, lot in marked, opened[lot], closed[lot])
            for new in news
            for lot in [new.lot]
        )
        return Impact(
            [e for e in effects if e.before != e.after or e.marked or e.opened or e.closed]
        )


def _signed_lots(project: Project) -> QuerySet[Lot]:
    return Lot.objects.filter(project=project, state__in=SIGNED_STATES)


def _ids(lots: QuerySet[Lot]) -> set[int]:
    return set(lots.values_list("pk", flat=True))
