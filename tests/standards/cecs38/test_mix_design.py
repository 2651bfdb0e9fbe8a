import pytest

from inspections.standards.cecs38 import production
from inspections.standards.cecs38.mix_design import propose
from inspections.standards.cecs38.mix_trials import settle
from inspections.standards.core.fields import ImpossibleValues, Values
from tests.standards.gbt50107.builders import english
from tests.standards.lots import written
from tests.standards.measuring import assert_limits, checks_of
from tests.support.fibre_mix import FIBRE_MIX


def given(changes=""):
    return Values({name: value for name, value in (FIBRE_MIX | written(changes)).items() if value})


def tried(cubes, tensile, changes="", **more):
    results = Values({"compressive": cubes.split(), "tensile": tensile.split()}, more)
    return settle(given(changes), propose(given(changes)), results)


def settled(*results):
    found = tried(*results)[1]
    return f"{found.water_cement_ratio} {found.design_fraction}"


def test_the_proposal_and_its_trials():
    # 0.658 ÷ (3 × 0.47 × 50) = 0.933%; (220 + 7.04) × 0.8 kg of water; 1827.68 kg of aggregate.
    trials = propose(given()).trials
    assert " ".join(map(str, trials[1])) == "0.50 0.94 49.6 181.6 363.3 73.79 3.63 907.3 920.4"
    assert [f"{t[0]:.2f} {t[1]}" for t in trials] == [
        "0.45 0.94",
        "0.50 0.94",
        "0.55 0.94",
        "0.50 1.14",
        "0.50 0.74",
    ]
    assert len({each.water_content for each in trials}) == 1


@pytest.mark.parametrize(
    ("changes", "name", "value"),
    [
        ("for_durability=no", "water_cement_ratio", "0.62"),  # 26.129 ÷ 41.806
        ("fibre=round", "design_fraction", "1.22"),
        ("test=flexural", "design_fraction", "0.61"),
        ("fibre=melt fibre_length=34.9 fibre_diameter=0.698", "design_fraction", "1.22"),
        ("fibre=melt fibre_length=35 fibre_diameter=0.7", "design_fraction", "0.94"),
        ("test=flexural fibre=round", "design_fraction", "0.85"),  # 65.8 ÷ (3 × 0.52 × 50)
        ("test=flexural plain=5.99", "design_fraction", "0.50"),
        ("plain=4", "design_fraction", "0.50"),
        ("plain=4 works=roof", "design_fraction", "0.80"),
        ("water=240", "water_content", "192.0"),  # whatever the slump, less the reducer's 20%
        ("works=bearing", "design_fraction", "1.00"),
        ("reduction= slump=10 stone=gravel ratio=0.5", "water_content", "205.0"),  # 205 − 7 + 7.04
        ("reduction= plain=4 fibre_length=36", "water_content", "230.0"),  # 10 for the slenderness
        ("reduction= slump= vebe=10 size=15 works=bearing", "water_content", "195.0"),
        (
            "reduction= slump= vebe=30 stone=gravel ratio=0.5 works=bearing",
            "water_content",
            "151.0",
        ),
        ("plain=4 fibre_length=36 ratio=0.45", "sand_ratio", "51.0"),  # 50 + 5 − 3 − 1
        ("reduction= slump=40 size=15", "water_content", "256.0"),
        ("reduction= slump= vebe=17.5", "water_content", "172.5"),  # 178.5 − 5 − 0.96
        ("stone=gravel ratio=0.4 fineness=2.6", "sand_ratio", "38.6"),
    ],
)
def test_the_tables(changes, name, value):
    assert str(getattr(propose(given(changes)).trials[1], name)) == value


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ("stone=gravel", "ratio"),
        ("grade=CF45", "alpha"),
        ("grade=CF15", "alpha"),
        ("test=flexural plain=6", "alpha"),
        ("slump=", "slump"),
        ("vebe=20", "vebe"),
        ("dose=", "dose"),
    ],
)
def test_what_the_text_does_not_give_is_asked_for(changes, name):
    with pytest.raises(ImpossibleValues, match=name):
        propose(given(changes))


def test_a_mix_is_approved_only_inside_the_tested_range():
    assert settled("38.58 33.58 30", "3.758 3.558 3.4") == "0.47 1.04"
    assert settled("36.58 33 30", "3.658 3.5 3.9") == "0.45 1.14"
    assert settled("60 55 50", "5 4.8 4.6") == "0.50 0.74"
    assert settled("60 55 50", "5 4.8 4.6", "for_durability=no ratio=0.5") == "0.55 0.74"
    for results in (("36.57 33 30", "5 5 5"), ("60 55 50", "3.657 3.5 3.4")):
        with pytest.raises(ImpossibleValues, match="tested range"):
            settled(*results)


@pytest.mark.parametrize(
    ("changes", "on_the_limit", "beyond", "said"),
    [
        # Trials at 1.42, 1.22 and 1.02%: 1.2% is a tenth of the way from 1.22 to 1.02.
        ("fibre=round works=roof", "4 3.668 3.568", "4 3.667 3.567", "Over 1.2% of fibre"),
        # 65.8 ÷ (3 × 0.22 × 50) gives trials at 2.2, 2.0 and 1.8%.
        ("alpha=0.22", "4 3.658 3", "4 3.657 3", "Over 2% of fibre"),
    ],
)
def test_more_fibre_than_the_works_allow_is_not_approved(changes, on_the_limit, beyond, said):
    assert tried("50 45 40", on_the_limit, changes)
    with pytest.raises(ImpossibleValues, match=said):
        tried("50 45 40", beyond, changes)


def test_more_than_500_kg_of_cement_is_not_approved():
    results = ("36.58 33 30", "5 4.8 4.6")  # only the ratio of 0.45 is strong enough
    assert tried(*results, "reduction= slump= water=225")[1].cement_content == 500
    with pytest.raises(ImpossibleValues, match="500 kg"):
        tried(*results, "reduction= slump= water=225.1")


def test_the_measured_density_corrects_the_aggregate():
    assumed, measured = (
        tried("50 45 40", "5 4.8 4.6", **more)[1] for more in ({}, {"measured_density": "2500"})
    )
    gained = measured.sand_content - assumed.sand_content
    assert (str(gained), measured.cement_content) == ("24.8", assumed.cement_content)  # 49.6% of 50


def test_results_that_run_the_wrong_way_are_asked_about():
    assert "swapped" in english(tried("40 45 50", "5 4.8 4.6")[0].warnings)
    assert "swapped" not in english(tried("50 45 45", "5 4.8 4.6")[0].warnings)


def test_aggregate_over_two_thirds_of_the_fibre_is_pointed_out():
    assert "2/3" not in english(propose(given()).working.warnings)
    assert "2/3" in english(propose(given("fibre_length=29.9")).working.warnings)


def test_the_reducer_of_an_approved_mix_has_to_be_weighed():
    figures = written("fibre_content=80 admixture_content=4 load=0.5")
    assert checks_of(production.OTHER_WEIGHING, figures)["admixture"].outcome == "incomplete"
    assert_limits(
        production.OTHER_WEIGHING,
        "admixture_weighed",
        "1.96..2.04",
        criterion="admixture",
        mix=figures,
    )


@pytest.mark.parametrize(
    ("material", "limits"),
    [("fibre", "39.2..40.8"), ("sand", "458.325..486.675"), ("water", "62.37..63.63")],
)
def test_weighings_go_by_the_approved_masses_whatever_target_is_typed(material, limits):
    figures = written(
        "fibre_content=80 water_content=180 sand_content=900 stone_content=900 load=0.5 "
        f"sand_moisture=5 stone_moisture=1 {material}_target=1"
    )
    item = production.FIBRE_WEIGHING if material == "fibre" else production.OTHER_WEIGHING
    assert_limits(item, f"{material}_weighed", limits, criterion=material, mix=figures)
