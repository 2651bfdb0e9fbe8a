import pytest

from inspections.standards.cecs43 import general
from inspections.standards.cecs43.column_joints import SOCKET_MORTAR
from inspections.standards.core.facts import DesignFacts, LotFacts, Material, MemberFacts
from tests.standards.measuring import assert_shall, assert_should, batch, checks_of, result


@pytest.mark.parametrize("item", [general.POST_CAST_GRADE, SOCKET_MORTAR])
@pytest.mark.parametrize(("poured", "found"), [("C35", "fail"), ("C40", "pass"), ("C45", "pass")])
def test_two_grades_above_c30_is_c40(item, poured, found):
    assert result(checks_of(item, {"grade": poured}, precast_grade="C30")["grade"]) == found


def test_a_stronger_member_raises_the_grade_needed():
    facts = LotFacts(
        "",
        batches=[batch(grade="C40", material=Material.POST_CAST)],
        members=[MemberFacts("KZ1", "column", grade="C35")],
        designs=[DesignFacts("frame-post-cast-grade", {"precast_grade": "C30"})],
    )
    [check] = general.POST_CAST_GRADE.judge(facts, planned=True)
    assert (check.outcome, check.sums[0].text) == ("fail", "40 (≥ C35 + 10 = 45)")


def test_with_no_precast_grade_it_waits():
    assert result(checks_of(general.POST_CAST_GRADE, {"grade": "C60"})["grade"]) == "incomplete"


def test_a_socket_with_no_mortar_batch_waits():
    [check] = SOCKET_MORTAR.judge(LotFacts("", batches=[batch(grade="C60")]), planned=True)
    assert check.outcome == "incomplete"


def test_least_grades():
    members = [checks_of(general.MEMBER_GRADE, {"lowest_grade": g}) for g in ("C15", "C20")]
    mortars = [checks_of(general.JOINT_MORTAR, {"grade": g}) for g in ("C45", "C50")]
    assert [result(each["grade"]) for each in members + mortars] == ["fail", "pass", "warn", "pass"]


def test_packing_and_bedding():
    assert_shall(general.DRY_PACK_CONCRETE, {"column_grade": "C40"}, strength="40..")
    assert_should(general.DRY_PACK_CONCRETE, water_cement_ratio="..0.3")
    assert_shall(general.BEDDING_MORTAR, {"precast_grade": "C30"}, strength="30..")


def test_a_column_is_never_too_long():
    assert_shall(general.COLUMN_LENGTH, deviation="..0")


@pytest.mark.parametrize(
    ("seismic_class", "axial_ratio", "at_the_end", "in_the_core"),
    [
        ("2", "0.39", "0.6..", "0.8.."),
        ("2", "0.4", "0.8..", "0.8.."),
        ("2", "0.61", "1.2..", "0.8.."),
        ("3", "0.6", "0.6..", "0.6.."),
        ("3", "0.61", "0.8..", "0.6.."),
        ("none", "0.9", "0.6..", "0.6.."),
    ],
)
def test_hoop_ratios(seismic_class, axial_ratio, at_the_end, in_the_core):
    design = {"seismic_class": seismic_class, "axial_ratio": axial_ratio}
    assert_shall(general.COLUMN_END_HOOPS, design | {"grid_hoops": "yes"}, hoop_ratio=at_the_end)
    assert_shall(general.CORE_HOOPS, design, hoop_ratio=in_the_core)
