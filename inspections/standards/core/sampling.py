"""How many members an item needs, which ones, and whether they were inspected."""

import hashlib
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from msgspec import Struct

from .citations import Citation
from .facts import LotFacts, MemberFacts, Swap
from .members import MEMBER_TYPES
from .rooms import rooms_of
from .text import Text

_NO_MEMBERS = Text("Register the lot's members.", "请登记本检验批的构件。")
_NOT_DRAWN = Text("Draw the sample.", "请抽取样本。")
_STILL_TO_DO = Text("Still to inspect: {members}.", "尚未检查：{members}。")
_TOO_FEW = Text(
    "{taken} of the {needed} members needed were inspected.", "应检 {needed} 件，实检 {taken} 件。"
)
_TOO_LARGE = Text(
    "{population} members are more than the sampling table covers: split the lot.",
    "{population} 件超出抽样表的范围，请拆分检验批。",
)
_NOT_CHECKED = Text(
    "No population is given, so the size of the sample was not checked.",
    "未给出构件总数，未核查抽样数量。",
)
_SECOND = Text("{name}, second sample", "{name}（第二次抽样）")
_IN_ROOMS = Text("{name}, in {count} of {rooms} rooms", "{name}（{rooms} 间中抽 {count} 间）")
_IN_NO_ROOM = Text("{name}, in no known room", "{name}（所在自然间不明）")
_NAMES_SHOWN = 12
_DIGITS = re.compile("[0-9]+")


@dataclass(frozen=True)
class SamplePlan:
    description: Text
    size: Callable[[int], int | None]  # of a population; None where it must be split
    by: Literal["specification", "type", "lot"] = "specification"
    citation: Citation | None = None  # where it is not the item's own clause
    # Where the members' places are known: the share is of rooms, or of each storey alike.
    over: Literal["rooms", "storeys", None] = None


def percent(
    share: int, minimum: int, by: Literal["specification", "type", "lot"] = "specification"
) -> SamplePlan:
    """Rounded up, raised to its minimum, and capped at the population."""
    return SamplePlan(
        Text(f"{share}%, at least {minimum}", f"抽查 {share}%，且不少于 {minimum} 件"),
        lambda population: min(population, max(minimum, -(-population * share // 100))),
        by,
    )


def from_table(rows: Sequence[tuple[int, int]], population: int) -> int | None:
    """Look up (population up to, sample) rows. A sample never exceeds its population."""
    return next((min(size, population) for most, size in rows if population <= most), None)


EVERY_MEMBER = SamplePlan(Text("All", "全数检查"), lambda population: population, "lot")


class Stratum(Struct, frozen=True):
    """Members that are sampled by themselves: one specification, or one class."""

    name: Text
    population: int
    needed: int | None
    drawn: list[str]  # empty until the lot has a seed, unless all are needed

    @property
    def in_order(self) -> list[str]:
        """The drawn members as one would walk to them: 2F before 10F."""
        return sorted(self.drawn, key=lambda name: _DIGITS.sub(lambda n: n[0].zfill(6), name))


def draw_order(seed: str, names: Collection[str]) -> list[str]:
    """A random order that anyone can repeat: by SHA-256 of `seed:name`."""
    return sorted(names, key=lambda name: hashlib.sha256(f"{seed}:{name}".encode()).digest())


def strata(
    plan: SamplePlan, members: Sequence[MemberFacts], facts: LotFacts, excused: Collection[str] = ()
) -> list[Stratum]:
    classes: dict[tuple[str, str], list[MemberFacts]] = defaultdict(list)
    for member in members:
        specification = member.specification if plan.by == "specification" else ""
        classes["" if plan.by == "lot" else member.type, specification].append(member)
    found = []
    for (member_type, specification), alike in sorted(classes.items()):
        label = MEMBER_TYPES.get(member_type, Text("All members", "全部构件"))
        if specification:
            label = Text.join([label, Text.same(specification)], " ", " ")
        for name, order, needed in _lined_up(plan, label, alike, facts):
            drawn = _first_of(order, needed, facts, excused)
            found.append(Stratum(name, len(order), needed, drawn))
    return found


def _lined_up(
    plan: SamplePlan, name: Text, members: Sequence[MemberFacts], facts: LotFacts
) -> Iterator[tuple[Text, list[str], int | None]]:
    """A class of members in the order of the draw, and how many of the first are needed."""
    names = {member.name for member in members}
    if plan.over == "rooms" and (rooms := _rooms_with(names, facts)):
        title, order, taken = _by_room(plan, name, rooms, facts.seed)
        yield title, order, taken
        names, name = names - set(order), _IN_NO_ROOM.format(name=name)
    if names:
        needed = plan.size(len(names))
        order = draw_order(facts.seed, names) if facts.seed and needed != len(names) else [*names]
        if plan.over == "storeys" and needed:
            order = _spread(order, {m.name: m.storey or 0 for m in members}, needed, facts.seed)
        yield name, order, needed


def _rooms_with(names: Collection[str], facts: LotFacts) -> dict[str, list[str]]:
    rooms = rooms_of(tuple(facts.members)).items()
    return {room: own for room, every in rooms if (own := [n for n in every if n in names])}


def _by_room(
    plan: SamplePlan, name: Text, rooms: Mapping[str, list[str]], seed: str
) -> tuple[Text, list[str], int]:
    """Every member of each drawn room is needed. Until the draw, that number is an estimate."""
    count, in_order = plan.size(len(rooms)) or 0, draw_order(seed, rooms)
    order = list(dict.fromkeys(member for room in in_order for member in rooms[room]))
    name = _IN_ROOMS.format(name=name, count=count, rooms=len(rooms))
    if not seed:
        return name, order, min(len(order), -(-count * sum(map(len, rooms.values())) // len(rooms)))
    drawn = sorted(in_order[:count])
    name = Text.join([name, listed(drawn)], ": ", "：")
    return name, order, len({member for room in drawn for member in rooms[room]})


def _spread(order: list[str], storeys: Mapping[str, int], needed: int, seed: str) -> list[str]:
    """Brings each storey's share of the sample to the front.

    The shares come from equal steps through the members, storey by storey, from a random start.
    """
    line = sorted(storeys.values())
    start = hashlib.sha256(seed.encode()).digest()[0] * len(line) // 256
    shares = Counter(line[(start + step * len(line)) // needed] for step in range(needed))
    taken: list[str] = []
    spare: list[str] = []
    for name in order:
        shares[storeys[name]] -= 1
        (taken if shares[storeys[name]] >= 0 else spare).append(name)
    return taken + spare


def _first_of(
    order: list[str], needed: int | None, facts: LotFacts, excused: Collection[str]
) -> list[str]:
    if needed == len(order):
        return sorted(order)
    if not (needed and facts.seed):
        return []
    drawn = _swapped(order[:needed], order, facts.swaps)
    # A member that an item does not apply to is made up for by the next in the draw.
    passed_over = {*drawn, *excused, *(swap.dropped for swap in facts.swaps)}
    spares = [name for name in order if name not in passed_over]
    return drawn + spares[: sum(name in excused for name in drawn)]


def second_sample(first: Stratum, names: Collection[str], facts: LotFacts) -> Stratum:
    """As many again, by the same draw; or all that are left, if they are fewer."""
    used = {*first.drawn, *(swap.dropped for swap in facts.swaps if swap.taken in first.drawn)}
    left = [name for name in draw_order(facts.seed, names) if name not in used]
    drawn = _swapped(left[: first.needed], left, facts.swaps)
    return Stratum(_SECOND.format(name=first.name), first.population, len(drawn), drawn)


def _swapped(drawn: list[str], stratum: Collection[str], swaps: Sequence[Swap]) -> list[str]:
    for swap in swaps:
        # A swap never shrinks a sample, nor reaches outside its stratum.
        if swap.dropped in drawn and swap.taken in stratum and swap.taken not in drawn:
            drawn[drawn.index(swap.dropped)] = swap.taken
    return drawn


class Coverage(Struct, frozen=True):
    needed: int | None
    taken: int
    missing: list[Text] = []
    warnings: list[Text] = []


def planned_coverage(
    found: Sequence[Stratum], inspected: Collection[str], excused: Collection[str] = ()
) -> Coverage:
    """Every drawn member must be inspected or excused; others count for nothing towards that."""
    missing = [] if found else [_NO_MEMBERS]
    missing += [_TOO_LARGE.format(population=s.population) for s in found if s.needed is None]
    if any(stratum.needed and not stratum.drawn for stratum in found):
        missing.append(_NOT_DRAWN)
    drawn = [name for stratum in found for name in stratum.in_order]
    if left := [name for name in drawn if name not in inspected and name not in excused]:
        missing.append(_STILL_TO_DO.format(members=listed(left)))
    return Coverage(sum(stratum.needed or 0 for stratum in found), len(inspected), missing)


def stated_coverage(
    plan: SamplePlan, population: int | None, inspected: Collection[str]
) -> Coverage:
    """With no lot plan, the population that a file states is taken as one class of member."""
    taken = len(inspected)
    if population is None:
        return Coverage(None, taken, warnings=[_NOT_CHECKED])
    needed = plan.size(population)
    if needed is None:
        return Coverage(None, taken, [_TOO_LARGE.format(population=population)])
    missing = [_TOO_FEW.format(taken=taken, needed=needed)] if taken < needed else []
    return Coverage(needed, taken, missing)


def listed(names: Sequence[str]) -> Text:
    """Names for a message, cut short where there are many."""
    more = len(names) - _NAMES_SHOWN
    first = names[:_NAMES_SHOWN]
    return Text(
        ", ".join(first) + (f" and {more} more" if more > 0 else ""),
        "、".join(first) + (f" 等 {len(names)} 项" if more > 0 else ""),
    )
