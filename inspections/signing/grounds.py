"""Whether a verdict may be accepted (GB 50300 5.0.6, 6.0.1; secondary).

Acceptance pending strength is SiteQA's reading: the lot lacks only strength results.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal

from msgspec import structs

from ..foresight.due import Urgency, due_day
from ..standards.core.checks import Check, Judgement, Outcome
from ..standards.core.facts import DESIGN_AGE, EntryFacts, LotFacts
from ..standards.core.text import Text
from ..standards.gbt50107.strength import RULE as CUBES
from ..standards.naming import check_name
from .changes import Nature, changes_between
from .check_digests import check_digest as check_digest

_FAILS = Text("{check} fails.", "{check}不合格。")
_LACKS = Text("{check} is incomplete. {missing}", "{check}资料不全。{missing}")
_ALREADY_LOW = Text(
    "{check}: a set that has been tested is under its limit already.",
    "{check}：已试验的试件中已有低于限值者。",
)
_NOTHING_CHECKED = Text("Nothing has been checked yet.", "尚无任何检查结果。")
_OVERDUE = Text(
    "The result of set {number} was due on {day}.", "试件组 {number} 的结果已于 {day} 到期。"
)
_UNDATED = Text(
    "Set {number} has no cast date, so nobody can tell when it is due.",
    "试件组 {number} 没有成型日期，无法确定其到期日。",
)


@dataclass
class Grounds:
    obstacles: list[Text] = field(default_factory=list)  # none: it may be accepted
    awaited: list[str] = field(default_factory=list)  # sets: then only pending strength
    assessments: list[str] = field(default_factory=list)  # likewise, by name

    @property
    def is_pending(self) -> bool:
        return bool(self.awaited or self.assessments)


def is_wanting(check: Check) -> bool:
    return check.applicable and check.outcome in (Outcome.FAIL, Outcome.INCOMPLETE)


def grounds_for(facts: LotFacts, judgement: Judgement, settled: Collection[str] = ()) -> Grounds:
    """`settled` holds the digests of checks that a closed nonconformance answers for."""
    grounds = Grounds(assessments=[each.name for each in facts.assessments if not each.accepted])
    wanting = list(filter(is_wanting, judgement.checks))
    if not wanting and judgement.outcome is not Outcome.PASS:
        grounds.obstacles.append(_NOTHING_CHECKED)
    for check in wanting:
        if settled and check_digest(check, facts) in settled:
            continue
        name = check_name(check)
        if check.outcome is Outcome.FAIL:
            grounds.obstacles.append(_FAILS.format(check=name))
        elif not check.only_waits:
            missing = Text.join(check.missing, " ", "")
            grounds.obstacles.append(_LACKS.format(check=name, missing=missing))
        elif not all(point.within for point in check.points):
            grounds.obstacles.append(_ALREADY_LOW.format(check=name))
        else:
            grounds.awaited += check.awaited_sets
    return grounds


def undated_results(facts: LotFacts, awaited: Collection[str]) -> Iterator[Text]:
    """Nobody could chase these, so no lot is accepted pending them."""
    cubes = {each.number: each.cast_date for each in facts.sets if each.result is None}
    for number in awaited:
        if (cubes[number] if number in cubes else _prisms_cast(facts, number)) is None:
            yield _UNDATED.format(number=number)


def overdue_results(
    facts: LotFacts, awaited: Collection[str], temperatures: Mapping[date, Decimal], today: date
) -> Iterator[Text]:
    """The signer is told of these. They are chased in the due list, and block nothing."""
    cubes = {each.number: each for each in facts.sets if each.result is None}
    for number in awaited:
        if number in cubes:
            due = due_day(cubes[number], temperatures, today)
            if cubes[number].cast_date and due.urgency is Urgency.OVERDUE:
                yield _OVERDUE.format(number=number, day=due.day)
        elif (cast := _prisms_cast(facts, number)) and (
            day := cast + timedelta(DESIGN_AGE)
        ) < today:
            yield _OVERDUE.format(number=number, day=day)


def _prisms_cast(facts: LotFacts, number: str) -> date | None:
    batches = {entry.batch for entry in facts.entries if entry.values.get("set") == number}
    return min((batch.poured_on for batch in facts.batches if batch.id in batches), default=None)


def only_results_came(signed: LotFacts, judgement: Judgement, now: LotFacts) -> bool:
    """Whether all that happened since an acceptance pending strength is what it waited for."""
    prisms = {
        (check.item, number)
        for check in judgement.checks
        if check.rule != CUBES
        for number in check.awaited_sets
    }

    def awaited(entry: EntryFacts) -> bool:
        return (entry.item, str(entry.values.get("set"))) in prisms

    def numbers(facts: LotFacts) -> set[str]:
        return {str(entry.values["set"]) for entry in facts.entries if awaited(entry)}

    if numbers(signed) != numbers(now):
        return False
    # Prisms are entries: an untested one may give way to its result, and results may be added.
    known = {entry.id for entry in signed.entries}
    before = [e for e in signed.entries if not awaited(e) or "loads" in e.values]
    after = [e for e in now.entries if not awaited(e) or (e.id in known and "loads" in e.values)]
    changes = changes_between(
        structs.replace(signed, entries=before), structs.replace(now, entries=after)
    )
    return all(change.nature in (Nature.RESULT, Nature.ADDENDUM) for change in changes)


def only_addenda_came(signed: LotFacts, now: LotFacts) -> bool:
    return all(change.nature is Nature.ADDENDUM for change in changes_between(signed, now))


def without_later_company(signed: LotFacts, now: LotFacts) -> LotFacts:
    """Less what a strength group has brought in from other lots since the signature."""
    if not now.groups:
        return now
    results = {each.number: each.result for each in signed.sets}
    batches = {each.id for each in signed.batches}
    later = {each.number for each in now.sets if each.other_lot and not results.get(each.number)}
    unfit = {lab: [e for e in tested if e not in later] for lab, tested in now.unfit_labs.items()}
    return structs.replace(
        now,
        sets=[
            each
            if not each.other_lot or results[each.number]
            else structs.replace(each, result=None)
            for each in now.sets
            if not each.other_lot or each.number in results
        ],
        batches=[each for each in now.batches if not each.other_lot or each.id in batches],
        groups=now.groups if signed.groups else [],
        unfit_labs={lab: tested for lab, tested in unfit.items() if tested},
    )
