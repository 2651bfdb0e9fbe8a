"""Which column of a table each header means, where several may claim one."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from ..standards.core.facts import DESIGN_AGE
from .cells.text import folded
from .columns import Table
from .header_cells import are_ages
from .headers import (
    Meaning,
    is_of_no_concern,
    meaning_of,
    number_as_symbol,
    ordinal_of,
    qualifiers_of,
    unit_of,
    words_of,
)
from .problems import column_letters
from .questions import IGNORE


@dataclass
class Heading:
    """One column of a sheet, and what it is read as."""

    index: int
    parts: tuple[str, ...]
    key: str = ""  # under which a lab's own choice for this header is remembered
    meaning: str = ""  # a column of the table; empty where it is not read
    rival_of: str = ""  # what it would mean, had another header not the better claim
    tied: bool = False  # and that claim is no better
    spanned: bool = False  # it has no words of its own, but lies under its neighbour's
    states: dict[str, str] = field(default_factory=dict)  # the age, curing or size that it names
    other_age: bool = False  # it is not read, as its neighbours hold the results that count

    @property
    def text(self) -> str:
        return " ".join(" ".join(self.parts).split())

    @property
    def unit(self) -> str:
        return unit_of(self.parts)

    @property
    def is_of_no_concern(self) -> bool:
        return self.spanned or is_of_no_concern(self.parts)


def parts_key(parts: Sequence[str]) -> str:
    return f"column:{folded(''.join(parts))[:100]}"


def column_key(header: str) -> str:
    return parts_key([header])


def unheaded_key(index: int) -> str:
    return f"column:@{column_letters(index).lower()}"


def headings_of(
    table: Table, parts: Mapping[int, tuple[str, ...]], answers: Mapping[str, str]
) -> list[Heading]:
    headings, seen = [], Counter[str]()
    claims: list[tuple[Meaning, Heading]] = []
    symbols = _ages_as_symbols(parts) if "age" in table.by_name else {}
    for index, own in parts.items():
        heading = Heading(index, own, parts_key(own) if own else "")
        headings.append(heading)
        if own:
            seen[heading.key] += 1
            if seen[heading.key] > 1:
                heading.key += f"#{seen[heading.key]}"
        if meaning := _meaning(table, heading, symbols.get(index), answers):
            claims.append((meaning, heading))
    by_column: dict[str, list[tuple[int, Heading]]] = {}
    for meaning, heading in _of_one_age(claims):
        by_column.setdefault(meaning.column.name, []).append((meaning.rank, heading))
    for name, claimants in by_column.items():
        if table[name].unit == "°C":  # each is a probe, and the lab chooses among them
            claimants = [(-1, heading) for _, heading in claimants]
        _settle(name, claimants, several=table[name].several)
    for _, heading in by_column.get("mean", []) if "value" in by_column else []:
        heading.meaning, heading.rival_of = "", "value"
    _span(headings, table)
    return headings


def _meaning(
    table: Table, heading: Heading, age: int | None, answers: Mapping[str, str]
) -> Meaning | None:
    bare = heading.parts
    if age:
        bare, heading.states = qualifiers_of([*bare[:-1], f"{age}d"])
    elif "age" in table.by_name:
        bare, heading.states = qualifiers_of(bare)
    chosen = answers.get(heading.key or unheaded_key(heading.index), "")
    if chosen in table.by_name:
        return Meaning(table[chosen], -1)
    if chosen == IGNORE or not heading.parts:
        return None
    if "age" in heading.states and not any(words_of(part).stems[0] for part in bare):
        bare = ("load" if heading.unit == "kn" else "strength", *bare)
    return meaning_of(bare, table) if bare else None


def _ages_as_symbols(parts: Mapping[int, tuple[str, ...]]) -> dict[int, int]:
    """R3, R7 and R28 are three ages, where R1, R2 and R3 are three cubes."""
    worded = {at: own for at, own in parts.items() if own and not own[0].isdigit()}
    numbers = {at: n for at, own in worded.items() if (n := number_as_symbol(own[-1]))}
    if are_ages(list(numbers.values())):
        return numbers
    return {
        at: number
        for at, number in numbers.items()
        if parts[at][-1][:1].isalpha() and are_ages([number])
    }


def _of_one_age(claims: list[tuple[Meaning, Heading]]) -> list[tuple[Meaning, Heading]]:
    """Of results at several ages, those at 28 d are read, or else the oldest."""
    results = [(m.column.name, h) for m, h in claims if m.column.is_result]
    ages = {int(h.states["age"]) for _, h in results if "age" in h.states}
    if not ages:
        return claims
    plain = {name for name, heading in results if "age" not in heading.states}
    # One 代表值 beside three cubes of 7 d is theirs. Any other with no age is of the design age.
    aged = sum("age" in heading.states for _, heading in results)
    sums_up = plain <= {"value", "mean"} and aged >= 3 * len(ages)
    wanted = DESIGN_AGE if DESIGN_AGE in ages or (plain and not sums_up) else max(ages)
    for meaning, heading in claims:
        if int(heading.states.get("age", wanted)) != wanted:
            heading.other_age, heading.rival_of = True, meaning.column.name
    return [(meaning, heading) for meaning, heading in claims if not heading.other_age]


def _settle(name: str, claimants: list[tuple[int, Heading]], *, several: bool) -> None:
    numbered = several and any(_ordinal(heading) for _, heading in claimants)
    best = min(rank for rank, _ in claimants)
    taken = False
    for rank, heading in claimants:
        if rank < 0 and several:
            wins = True
        elif numbered:
            wins = bool(_ordinal(heading))
        else:
            wins = rank == best and (several or not taken)
        taken |= wins
        heading.meaning, heading.rival_of = (name, "") if wins else ("", name)
        heading.tied = not wins and not numbered and rank == best


def _ordinal(heading: Heading) -> int:
    ordinal = ordinal_of(qualifiers_of(heading.parts)[0])
    return 0 if ordinal >= 7 and "age" in heading.states else ordinal


def _span(headings: list[Heading], table: Table) -> None:
    """A header such as 破坏荷载 also covers the headerless columns to its right."""
    for left, heading in pairwise(headings):
        if (
            not heading.parts
            and not heading.meaning
            and left.meaning
            and table[left.meaning].several
            and not _ordinal(left)
        ):
            heading.parts, heading.meaning, heading.spanned = left.parts, left.meaning, True
