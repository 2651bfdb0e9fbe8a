"""Results that look wrong. Each has innocent causes, so each is put as a question."""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from enum import StrEnum
from itertools import groupby, pairwise
from statistics import fmean

from msgspec import Struct

from ..standards.core.sampling import listed
from ..standards.core.text import Text

# Figures to 0.1 MPa or 1 kN repeat by chance in a long ledger, so only neighbours are compared.
NEIGHBOURS_IN_ORDER, NEIGHBOURS_SHUFFLED = 300, 50
TIGHT_SET = Decimal("0.002")  # a set's range, as a share of its median
TIGHT_RUN, TIGHT_RUN_SETS = Decimal("0.015"), 5
FLAT_RUN, FLAT_RUN_SETS = 0.025, 10  # the range of consecutive sets' values, as a share
SAME_READINGS = 14  # of a zone's 16, in the same places


class Topic(StrEnum):
    REPEAT = "repeat"
    SPREAD = "spread"
    GRID = "grid"
    PHOTO = "photo"

    @property
    def label(self) -> Text:
        return {
            Topic.REPEAT: Text("Repeated figures", "数据重复"),
            Topic.SPREAD: Text("Very small spread", "离散性过小"),
            Topic.GRID: Text("Matching rebound readings", "回弹值雷同"),
            Topic.PHOTO: Text("One photo, several members", "同一照片用于多个构件"),
        }[self]


class Source(Struct, frozen=True):
    """A record that a question is about."""

    id: int  # of the evidence, so that a correction is asked about afresh
    name: str
    lot: int | None = None


class Cubes(Struct, frozen=True):
    source: Source
    series: str  # sets that should be alike: one mix, or else one grade
    figures: tuple[Decimal, ...]  # three loads or strengths; or none, for a reported value
    are_loads: bool = False
    value: Decimal | None = None


class Grid(Struct, frozen=True):
    source: Source
    readings: tuple[Decimal, ...]


class Photo(Struct, frozen=True):
    source: Source  # named for its member
    digest: str


class Question(Struct, frozen=True):
    topic: Topic
    text: Text
    sources: list[Source]

    @property
    def key(self) -> str:
        """The same for as long as the same evidence raises it, however it is worded."""
        return self.key_as_worded("")

    def key_as_worded(self, wording: str) -> str:
        """Answers given under the first version of keys have the English question in theirs."""
        about = (self.topic.value, wording, sorted(source.id for source in self.sources))
        return hashlib.sha256(repr(about).encode()).hexdigest()[:32]


_REPEAT = Text(
    "Sets {names} have the same three figures ({figures}). Was one result entered twice?",
    "试件 {names} 的三个数据完全相同（{figures}）。是否同一结果被重复录入？",
)
_TIGHT_SET = Text(
    "The three cubes of {names} agree within 0.2% ({figures}), which is rare. "
    "Does the machine's record show the same?",
    "试件 {names} 的三个数据相差不足 0.2%（{figures}），较为少见。与试验机原始记录是否一致？",
)
_TIGHT_RUN = Text(
    "In each of the consecutive sets {names}, the cubes agree within 1.5%. "
    "Do the machine's records show the same?",
    "连续各组试件 {names} 的组内极差均不足 1.5%。与试验机原始记录是否一致？",
)
_FLAT_RUN = Text(
    "The consecutive sets {names} vary less than concrete usually does. "
    "Were they taken from separate batches?",
    "连续各组试件 {names} 的强度波动小于混凝土的通常水平。是否分别取自不同的浇筑？",
)
_GRID = Text(
    "Zones {names} have the same readings in at least 14 of 16 places. Was one grid entered twice?",
    "测区 {names} 的 16 个回弹值中至少 14 个逐点相同。是否同一测区被重复录入？",
)
_PHOTO = Text(
    "One photo is attached to {names}. Does it show each of them?",
    "同一张照片被用于 {names}。照片是否同时反映了这些构件？",
)


def repeated_figures(sets: Sequence[Cubes]) -> list[Question]:
    """The same three figures, in any order. `sets` come in the order of their recording."""
    places = defaultdict(list)
    for place, each in enumerate(sets):
        if each.figures:
            places[each.are_loads, *sorted(each.figures)].append(place)
    return [
        _ask(Topic.REPEAT, _REPEAT, [each.source for each in cluster], cluster[0].figures)
        for same in places.values()
        for cluster in _clusters(same, sets)
    ]


def small_spreads(sets: Sequence[Cubes]) -> list[Question]:
    """Within one set, within each of a run of sets, or between the sets of a run."""
    series = defaultdict(list)
    for each in sets:
        series[each.series].append(each)
    found, asked = [], set()
    for alike in series.values():
        for text, runs in ((_TIGHT_RUN, _tight_runs(alike)), (_FLAT_RUN, _flat_runs(alike))):
            for run in runs:
                found.append(_ask(Topic.SPREAD, text, [each.source for each in run]))
                asked |= {each.source for each in run}
    return found + [
        _ask(Topic.SPREAD, _TIGHT_SET, [each.source], each.figures)
        for each in sets
        if _within(each, TIGHT_SET) and each.source not in asked
    ]


def copied_grids(grids: Sequence[Grid]) -> list[Question]:
    """Two readings may differ, so one of three parts of a copy is untouched: index by those."""
    by_part: dict[tuple[int, tuple[Decimal, ...]], list[Grid]] = defaultdict(list)
    copies: dict[Source, list[Source]] = {}
    for grid in grids:
        parts = [(start, grid.readings[start::3]) for start in range(3)]
        earlier = (other for part in parts for other in by_part[part])
        if original := next((other for other in earlier if _alike(grid, other)), None):
            copies.setdefault(original.source, [original.source]).append(grid.source)
        else:
            for part in parts:
                by_part[part].append(grid)
    return [_ask(Topic.GRID, _GRID, sources) for sources in copies.values()]


def shared_photos(photos: Iterable[Photo]) -> list[Question]:
    """The very same file on different members."""
    members: dict[str, dict[str, Source]] = defaultdict(dict)
    for photo in photos:
        members[photo.digest].setdefault(photo.source.name, photo.source)
    return [_ask(Topic.PHOTO, _PHOTO, list(m.values())) for m in members.values() if len(m) > 1]


def _ask(
    topic: Topic, text: Text, sources: list[Source], figures: Sequence[Decimal] = ()
) -> Question:
    names = listed([source.name for source in sources])
    return Question(topic, text.format(names=names, figures=", ".join(map(str, figures))), sources)


def _clusters(places: Sequence[int], sets: Sequence[Cubes]) -> list[list[Cubes]]:
    """Of sets that all have the same figures, those that chance does not explain."""
    first = sets[places[0]]
    fine = first.are_loads and any(figure % 1 for figure in first.figures)
    clusters = [[first]]
    for before, place in pairwise(places):
        in_order = sets[before].figures == sets[place].figures
        if not fine and place - before > (NEIGHBOURS_IN_ORDER if in_order else NEIGHBOURS_SHUFFLED):
            clusters.append([])
        clusters[-1].append(sets[place])
    return [cluster for cluster in clusters if len(cluster) > 1]


def _within(cubes: Cubes, share: Decimal) -> bool:
    if not cubes.figures:
        return False
    low, median, high = sorted(cubes.figures)
    return high - low < median * share


def _tight_runs(sets: Sequence[Cubes]) -> Iterator[list[Cubes]]:
    return _runs(sets, lambda each: _within(each, TIGHT_RUN), TIGHT_RUN_SETS)


def _flat_runs(sets: Sequence[Cubes]) -> Iterator[list[Cubes]]:
    valued = [each for each in sets if each.value]
    values = [float(each.value or 0) for each in valued]
    flat: set[Source] = set()
    for start in range(len(values) - FLAT_RUN_SETS + 1):
        window = values[start : start + FLAT_RUN_SETS]
        if max(window) - min(window) < FLAT_RUN * fmean(window):
            flat.update(each.source for each in valued[start : start + FLAT_RUN_SETS])
    return _runs(valued, lambda each: each.source in flat, FLAT_RUN_SETS)


def _runs(
    sets: Sequence[Cubes], test: Callable[[Cubes], bool], fewest: int
) -> Iterator[list[Cubes]]:
    runs = (list(run) for holds, run in groupby(sets, test) if holds)
    return (run for run in runs if len(run) >= fewest)


def _alike(one: Grid, other: Grid) -> bool:
    return sum(a == b for a, b in zip(one.readings, other.readings, strict=False)) >= SAME_READINGS
