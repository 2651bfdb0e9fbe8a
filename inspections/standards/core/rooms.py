"""The rooms of a storey, from the grid lines that its members' locations name (reading).

A room is the bay under a slab, such as `1~2/A~B`. Its walls are those on or inside its lines.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from .facts import MemberFacts

ROOM_TYPES = ("wall", "slab")

_WALLS_OF_A_ROOM = 3
_FILLERS = re.compile(r"[\s轴线]|AXIS|GRID")
_TO, _ACROSS = "[-~〜–—至]", "[/交×,、]"
_NUMBERS = rf"(?P<first>[0-9]{{1,3}})(?:{_TO}(?P<last>[0-9]{{1,3}}))?"
_LETTERS = rf"(?P<near>[A-Z])(?:{_TO}(?P<far>[A-Z]))?"
_PLACES = re.compile(_NUMBERS + _ACROSS + _LETTERS), re.compile(_LETTERS + _ACROSS + _NUMBERS)


class Span(NamedTuple):
    """From one grid line to another. A single line starts and ends at itself."""

    start: int
    end: int

    @property
    def is_line(self) -> bool:
        return self.start == self.end

    def holds(self, other: "Span") -> bool:
        if other.is_line:
            return self.start <= other.start <= self.end
        return self.start < other.end and other.start < self.end


class Place(NamedTuple):
    numbers: Span
    letters: Span

    @property
    def is_bay(self) -> bool:
        return not (self.numbers.is_line or self.letters.is_line)

    def holds(self, other: "Place") -> bool:
        return self.numbers.holds(other.numbers) and self.letters.holds(other.letters)

    def __str__(self) -> str:
        near, far = map(chr, self.letters)
        return f"{self.numbers.start}~{self.numbers.end}/{near}~{far}"


@lru_cache(maxsize=4096)
def place_of(location: str) -> Place | None:
    """Reads `A轴/1~2轴` or `1-2 × A-B`. None for anything else."""
    text = _FILLERS.sub("", unicodedata.normalize("NFKC", location).upper())
    if not (found := _PLACES[0].fullmatch(text) or _PLACES[1].fullmatch(text)):
        return None
    numbers = int(found["first"]), int(found["last"] or found["first"])
    letters = ord(found["near"]), ord(found["far"] or found["near"])
    return Place(Span(*sorted(numbers)), Span(*sorted(letters)))


@lru_cache(maxsize=64)
def rooms_of(members: tuple[MemberFacts, ...]) -> dict[str, list[str]]:
    """The walls and slabs of each room, by its name. A wall between two rooms is in both."""
    storeys: dict[int | None, dict[MemberFacts, Place]] = defaultdict(dict)
    for member in members:
        if member.type in ROOM_TYPES and (place := place_of(member.location)):
            storeys[member.storey][member] = place
    rooms = {}
    for places in storeys.values():
        bays = {place for each, place in places.items() if each.type == "slab" and place.is_bay}
        for bay in bays or _between_walls(list(places.values())):
            names = sorted(each.name for each, place in places.items() if bay.holds(place))
            rooms[f"{bay} ({names[0]})" if len(storeys) > 1 else str(bay)] = names
    return rooms


def _between_walls(walls: Sequence[Place]) -> Iterator[Place]:
    """In a lot with no slabs: each bay that has walls on at least three of its lines."""
    for spans in product({w.numbers for w in walls}, {w.letters for w in walls}):
        bay = Place(*spans)
        around = [wall for wall in walls if bay.is_bay and bay.holds(wall)]
        numbered = {wall.numbers for wall in around if wall.numbers.is_line}
        lettered = {wall.letters for wall in around if wall.letters.is_line}
        if len(numbered) + len(lettered) >= _WALLS_OF_A_ROOM:
            yield bay
