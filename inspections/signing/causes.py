"""Why a signed lot's evidence changed, in one line. One changed mix can alter a hundred facts."""

from collections.abc import Iterator

from ..standards.core.bands import Band
from ..standards.core.checks import Judgement, Outcome
from ..standards.core.facts import BatchFacts, DesignLimit, LotFacts
from ..standards.core.numbers import plain
from ..standards.core.sampling import listed
from ..standards.core.text import Text
from ..standards.naming import check_name
from ..standards.registry import ITEMS
from .changes import Nature, changes_between, differences, item_title

_STANDARDS = Text("the standard's", "规范限值")
_LIMIT = Text("The limit for {item}: {old} → {new}.", "{item}的限值：{old} → {new}。")
_MIX = Text("The mix {mix} was corrected: {changes}.", "配合比 {mix} 已更正：{changes}。")
_FAILED_BATCH = Text("Batch {number} failed.", "浇筑记录 {number} 不合格。")
_CHANGED = Text("{what}: {old} → {new}.", "{what}：{old} → {new}。")
_NEW = Text("{what} is new: {new}.", "新增 {what}：{new}。")
_SET = Text("Set {number}", "试件组 {number}")
_TESTED = Text("Set {number} gave {value} MPa.", "试件组 {number} 的结果为 {value} MPa。")
_MORE = Text("Further changes: {count}.", "另有 {count} 处变动。")
_FAILS = Text("Now failing: {checks}", "现已不合格：{checks}")


def cause_of(old: LotFacts, was: Judgement, new: LotFacts, now: Judgement) -> Text | None:
    """The change that lies furthest upstream, and the checks that fail since."""
    causes = [*_limits(old, new), *_mixes(old, new), *_failed_batches(old, new)]
    causes = causes or [*_results(was, now), *_points(was, now)]
    if not causes:
        changes = sorted(changes_between(old, new), key=lambda c: c.nature is not Nature.CORRECTION)
        causes = [change.text for change in changes]
    parts = [*causes[:1], *([_MORE.format(count=len(causes) - 1)] if causes[1:] else [])]
    failed = {check.key for check in was.checks if check.outcome is Outcome.FAIL}
    if failing := [c for c in now.checks if c.outcome is Outcome.FAIL and c.key not in failed]:
        parts.append(_FAILS.format(checks=Text.join(map(check_name, failing[:3]), ", ", "、")))
    return Text.join(parts, " ", " ") if parts else None


def _limits(old: LotFacts, new: LotFacts) -> Iterator[Text]:
    before, after = ({(e.item, e.name): e for e in facts.limits} for facts in (old, new))
    for key in before | after:
        if before.get(key) != after.get(key):
            bounds = {"old": _bounds(before.get(key)), "new": _bounds(after.get(key))}
            yield _LIMIT.format(item=item_title(key[0]), **bounds)


def _bounds(limit: DesignLimit | None) -> Text:
    if limit is None:
        return _STANDARDS
    declared = ITEMS[limit.item].limits if limit.item in ITEMS else ()
    unit = next((each.unit for each in declared if each.name == limit.name), "")
    return Text.same(f"{Band(limit.lower, limit.upper)} {unit}".rstrip())


def _mixes(old: LotFacts, new: LotFacts) -> Iterator[Text]:
    def of_mix(batch: BatchFacts) -> dict[str, object]:
        stated = {name: getattr(batch, name) for name in ("grade", "design_age", "material", "use")}
        return stated | dict(batch.mix_figures)

    before, after = ({each.mix: of_mix(each) for each in facts.batches} for facts in (old, new))
    for mix in sorted(before.keys() & after.keys()):
        if changes := list(differences(before[mix], after[mix])):
            yield _MIX.format(mix=mix, changes=Text.join(changes))


def _failed_batches(old: LotFacts, new: LotFacts) -> Iterator[Text]:
    known = {each.number for each in old.failed_batches}
    if numbers := [each.number for each in new.failed_batches if each.number not in known]:
        yield _FAILED_BATCH.format(number=listed(numbers))


def _results(was: Judgement, now: Judgement) -> Iterator[Text]:
    """Corrected ones first, and then the lowest."""
    before = {each.number: each.value for each in was.sets if each.value is not None}
    moved = [e for e in now.sets if e.value is not None and e.value != before.get(e.number)]
    for each in sorted(moved, key=lambda each: (each.number not in before, each.value)):
        if each.number in before:
            what = _SET.format(number=each.number)
            yield _CHANGED.format(what=what, old=before[each.number], new=f"{each.value} MPa")
        else:
            yield _TESTED.format(number=each.number, value=each.value)


def _points(was: Judgement, now: Judgement) -> Iterator[Text]:
    """Readings that are new or corrected. Those that are out come first."""
    before, after = (
        {(c.key, p.label, p.entry): (c, p) for c in each.checks for p in c.points if p.entry}
        for each in (was, now)
    )
    gone = {key[:2]: point.value for key, (_check, point) in before.items() if key not in after}
    fresh = [pair for key, pair in after.items() if key not in before]
    for check, point in sorted(fresh, key=lambda pair: pair[1].within):
        what = Text.join([check.title, Text.same(point.label)], " ", " ")
        value = f"{plain(point.value)} {check.unit}".rstrip()
        if (earlier := gone.get((check.key, point.label))) is None:
            yield _NEW.format(what=what, new=value)
        else:
            yield _CHANGED.format(what=what, old=plain(earlier), new=value)
