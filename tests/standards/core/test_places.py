"""Samples that go by room (Grouted 11.3.5), or evenly over the storeys (Staggered A.0.1)."""

from collections import Counter

import pytest
from msgspec import structs

from inspections.standards.core.facts import LotFacts, MemberFacts, Swap
from inspections.standards.core.rooms import place_of, rooms_of
from inspections.standards.registry import ITEMS
from inspections.standards.staggered.coring_job import coring_job
from tests.standards.lots import check_of, entry, members

LEVEL = "erection.level"


def terrace(rooms, storey=None):
    """Room n has two slabs, a front and a back wall, and shares the cross walls Xn and Xn+1."""
    places = {f"X{n}": f"{n}轴/A~B轴" for n in range(1, rooms + 2)}
    for n in range(1, rooms + 1):
        places |= {f"F{n}": f"A轴/{n}~{n + 1}轴", f"B{n}": f"B轴/{n}~{n + 1}轴"}
        places |= {f"S{n}{half}": f"{n}~{n + 1}轴/A~B轴" for half in "ab"}
    return [
        MemberFacts(
            f"{name}{storey or ''}",
            "slab" if name[0] == "S" else "wall",
            storey=storey,
            location=at,
        )
        for name, at in places.items()
    ]


def strata(register, seed="s", **more):
    return ITEMS[LEVEL].strata(LotFacts("", members=register, seed=seed, **more))


@pytest.mark.parametrize(
    "written", ["1~2轴/A~B轴", "A-B轴交1-2轴", "①～②/Ⓐ～Ⓑ", "2-1 × b-a", "Grid 1-2, A-B"]
)
def test_a_bay_however_it_is_written(written):
    assert str(place_of(written)) == "1~2/A~B"


@pytest.mark.parametrize("written", ["", "3F", "east stair", "1/A轴/1~2轴", "1~2轴"])
def test_other_locations_name_no_place(written):
    assert place_of(written) is None


def test_a_room_has_its_slabs_and_the_walls_around_it():
    long_wall = MemberFacts("L", "wall", location="A/2~4")
    rooms = rooms_of((*terrace(3), long_wall))
    assert rooms["1~2/A~B"] == ["B1", "F1", "S1a", "S1b", "X1", "X2"]
    assert rooms["2~3/A~B"] == ["B2", "F2", "L", "S2a", "S2b", "X2", "X3"]


def test_walls_alone_make_rooms_and_storeys_share_none():
    walls = [each for each in terrace(2) if each.type == "wall" and each.name != "B2"]
    assert rooms_of(tuple(walls)) == {
        "1~2/A~B": ["B1", "F1", "X1", "X2"],
        "2~3/A~B": ["F2", "X2", "X3"],
    }
    assert [len(each) for each in rooms_of((*terrace(2, 1), *terrace(2, 2))).values()] == [6] * 4


@pytest.mark.parametrize(("rooms", "needed"), [(2, 2), (3, 3), (29, 3), (30, 3), (31, 4)])
def test_a_tenth_of_the_rooms_and_three_are_inspected_whole(rooms, needed):
    slabs, walls = strata(terrace(rooms))
    numbers = {int(name[1:-1]) for name in slabs.drawn}
    assert (len(numbers), len(slabs.drawn)) == (needed, 2 * needed)
    around = {name for n in numbers for name in (f"F{n}", f"B{n}", f"X{n}", f"X{n + 1}")}
    assert set(walls.drawn) == around


def test_one_wall_of_a_drawn_room_keeps_the_check_waiting():
    lot = {"members": terrace(10), "seed": "s", "planned": True}
    points = [entry(LEVEL, n, deviation=0) for each in strata(terrace(10)) for n in each.drawn]
    outcomes = [check_of(LEVEL, *taken, **lot).outcome for taken in (points, points[:-1])]
    assert outcomes == ["pass", "incomplete"]


def test_columns_and_members_in_no_room_are_drawn_one_by_one():
    register = [*terrace(10), *members("wall", 31), *members("column", 40, "Z", location="1/A")]
    columns, _slabs, _walls, others = strata(register)
    assert (len(columns.drawn), len(others.drawn)) == (4, 4)
    assert others.name.en == "Wall, in no known room"


def test_before_the_draw_the_rooms_give_an_estimate_and_after_it_a_wall_can_be_swapped():
    assert [(each.needed, each.drawn) for each in strata(terrace(10), "")] == [(6, []), (12, [])]
    first, *rest = strata(terrace(10))[1].drawn
    spare = next(f"F{n}" for n in range(1, 11) if f"F{n}" not in (first, *rest))
    assert strata(terrace(10), swaps=[Swap(first, spare, "propped")])[1].drawn == [spare, *rest]


def tower(*counts):
    return [m for n, c in enumerate(counts, 1) for m in members("wall", c, f"{n}F-", storey=n)]


def by_storey(register, seed):
    drawn = coring_job(LotFacts("", members=register, seed=seed), "C30").drawn
    return Counter(int(name.partition("F")[0]) for name in drawn)


@pytest.mark.parametrize("seed", "abcde")
def test_each_storey_gives_its_share_of_the_rebound_sample(seed):
    assert by_storey(tower(50, 25, 15, 10), seed) == {1: 10, 2: 5, 3: 3, 4: 2}
    assert sorted(by_storey(tower(*[8] * 18), seed).values()) == [1] * 16 + [2] * 2
    every_other = sorted(by_storey(tower(*[3] * 40), seed))
    assert every_other in (list(range(1, 41, 2)), list(range(2, 41, 2)))


def test_members_with_no_storey_are_drawn_as_one_class():
    register = [structs.replace(each, storey=None) for each in tower(50, 50)]
    assert sum(by_storey(register, "a").values()) == 20
