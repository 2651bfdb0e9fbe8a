"""Rechecks as built. Each last line is worked by hand; with 1% of 30 × 0.6 mm fibre, λf is 0.5."""

import pytest
from msgspec.structs import replace

from inspections.standards.core.facts import LotFacts
from inspections.standards.core.fields import ImpossibleValues
from inspections.standards.judging import judge_lot
from inspections.standards.registry import TOOLS
from tests.standards.gbt50107.builders import batch, sets_of
from tests.standards.lots import entry, written
from tests.standards.measuring import calculated

FIBRE = "fraction=1 fibre_length=30 fibre_diameter=0.6 strength=30"
# With β 1.6, ftb is 1.6 MPa, and b (fcm + 1.25 ftb) is 4000 N/mm.
SECTION = "beta=1.6 width=200 height=500 cover=40 fcm=18 ft=2 fy=300 area=800 xi_b=0.55"
TOP = "top_area=400 top_fy=300 top_cover=35"
BEAM = "shear=200 concrete=100 hoops=60 fc=15 width=200 depth=500 web=500"
PUNCHED = "demand=500 plain=400"
SLENDER = "fibre_length=50 fibre_diameter=0.5"  # λf is then the fraction
FLOOR = "fibre=sheared plain=4 demand=5.46"
MESHES = "mesh_ratio=1 mesh_fy=200"
CORBEL = (
    "seismic=no hoisting_shear=100 service_shear=205 sagging=no beam_width=250 beam_depth=400 fc=15"
)
BARS = f"{CORBEL} reach=150 corbel_depth=400 steel_area=300 fy=300"
STEEL = (
    f"{CORBEL} bearing_keys=no reach=80 modulus=100000 first_moment=60000 inertia=9000000 web=10 "
    "f=215 fv=125 flange=100 base=160000 axial_force=1600 column_width=400 column_depth=400"
)


def worked(code, given):
    return calculated(TOOLS[code], written(f"{FIBRE * code.startswith('fibre')} {given}"))


@pytest.mark.parametrize(
    ("code", "given", "last"),
    [
        # x = 400,000 ÷ 4000 = 100 and xt = 375: 147.6 − 17.7
        ("fibre-bending", f"{SECTION} demand=129.9", "129.9 ≤ 129.9 kN·m"),
        ("fibre-bending", f"{SECTION} demand=129.91", "129.91 > 129.9 kN·m"),
        # x = 70, on its limit, and xt = 412.5: 107.1 + 51 − 21.945
        ("fibre-bending", f"{SECTION} {TOP} demand=100", "100 ≤ 136.16 kN·m"),
        # At x = 200: N = 720 − 240 − 80 = 400 kN, and N e = 259.2 − 6.8 kN·m, so e = 631
        ("fibre-eccentric-compression", f"{SECTION} eccentricity=631 demand=401", "401 > 400 kN"),
        # The printed β: ftb = 2 × 1.3 × 0.5, x = 370,000 ÷ 3925 = 94.268, and 140.111 − 15.011
        ("fibre-bending", f"{SECTION.removeprefix('beta=1.6')} demand=1", "1 ≤ 125.1 kN·m"),
        # At x = 200 with bars in compression: N = 520 kN, and N e = 252.4 + 51 kN·m
        (
            "fibre-eccentric-compression",
            f"{SECTION} {TOP} eccentricity=583.461538461538 demand=519",
            "519 ≤ 520 kN",
        ),
        ("fibre-shear", BEAM, "200 ≤ 205 kN"),
        ("fibre-shear", f"{BEAM} {SLENDER} fraction=1.5", "200 ≤ 295 kN"),  # λf does not stop here
        ("fibre-shear", f"{BEAM} {SLENDER} fraction=1.5 hoops=900", "200 ≤ 442.5 kN"),  # but here
        ("fibre-shear", f"{BEAM} hoops=900 web=800", "200 ≤ 403.12 kN"),
        ("fibre-shear", f"{BEAM} hoops=900 web=1200", "200 ≤ 322.5 kN"),
        ("fibre-tensile-strength", "fibre=sheared ft=2 demand=2.47", "2.47 ≤ 2.47 MPa"),
        ("fibre-tensile-strength", "fibre=melt ft=2 demand=2.37", "2.37 > 2.36 MPa"),
        ("fibre-flexural-strength", FLOOR, "5.46 ≤ 5.46 MPa"),  # 4 × 1.365
        ("fibre-flexural-strength", f"{FLOOR} fibre=round strength=50", "5.46 > 5.04 MPa"),
        # 5.46 × (0.944 − 0.462 + 0.06)
        ("fibre-flexural-strength", f"{FLOOR} cycles=1000000", "5.46 > 2.96 MPa"),
        ("fibre-shear", f"{BEAM} hoops=900", "200 ≤ 403.12 kN"),  # 0.25 × 1500 × 1.075
        ("fibre-shear", f"{BEAM} hoops=900 web=1000", "200 ≤ 362.81 kN"),  # ζ 0.225
        ("fibre-shear", f"{BEAM} hoops=900 web=1400", "200 ≤ 322.5 kN"),  # ζ 0.20
        ("fibre-punching", "demand=500 plain=400", "500 ≤ 500 kN"),
        ("fibre-punching", f"{PUNCHED} {SLENDER} fraction=1.19", "500 ≤ 638 kN"),
        ("fibre-punching", f"{PUNCHED} {SLENDER} fraction=1.2", "500 ≤ 640 kN"),
        ("fibre-punching", f"{PUNCHED} {SLENDER} fraction=1.21", "500 ≤ 640 kN"),  # λf stops
        ("fibre-punching", f"{PUNCHED} fraction=2", "500 ≤ 600 kN"),
        ("fibre-punching", f"{PUNCHED} fraction=2.1", "500 ≤ 600 kN"),  # and so does the fraction
        ("fibre-punching", f"{PUNCHED} fraction=0.49 strength=50", "500 > 400 kN"),  # needs no β
        ("fibre-punching", f"{PUNCHED} strength=18 beta=0", "500 > 400 kN"),
        ("fibre-punching", "demand=500 plain=400 fraction=0.5", "500 > 450 kN"),
        ("fibre-punching", "demand=500 plain=400 fraction=0.49", "500 > 400 kN"),
        ("fibre-local-bearing", "demand=900 plain=1000", "900 ≤ 1170 kN"),
        (
            "fibre-local-bearing",
            "demand=900 plain=1000 net_area=10000 gain=2 fc=20",
            "900 > 645 kN",
        ),
        ("fibre-cracking-moment", "demand=60 plain=50", "60 ≤ 65 kN·m"),
        ("fibre-crack-width", "plain=0.4 allowed=0.3", "0.33 > 0.3 mm"),
        ("fibre-stiffness", "plain=20000", "20000 × (1 + 0.35 × 0.5) = 23500 kN·m²"),
        # β = 3 and βcor = 2: (45 + 8) × 10
        (
            "frame-local-bearing",
            f"force=530 fc=15 loaded=10000 base=90000 core=40000 {MESHES}",
            "530 ≤ 530 kN",
        ),
        (
            "frame-tenon-compression",
            "force=400 fc=15 area=20000 steel_area=300 fy=300",
            "400 > 390 kN",
        ),
        (
            "frame-tenon-compression",
            f"force=400 fc=15 area=20000 steel_area=300 fy=300 core=18000 {MESHES}",
            "400 ≤ 432 kN",
        ),
        # V = 100 + 0.8 × (205 − 105) = 180, at 170 mm, over 0.85 × 300 × 400
        ("frame-corbel-steel", BARS, "300 ≤ 300 mm²"),
        ("frame-corbel-steel", f"{BARS} reach=50", "211.76 ≤ 300 mm²"),  # a = 0.3 h0
        ("frame-corbel-steel", f"{BARS} seismic=yes sagging=yes", "368.33 > 300 mm²"),  # V = 221
        ("frame-corbel-steel", f"{BARS} service_shear=0", "166.67 ≤ 300 mm²"),  # V = V1
        (
            "frame-corbel-steel",
            f"{BARS} moment=50 anchor_lever=500 anchor_area=399",
            "400 > 399 mm²",
        ),
        ("frame-hidden-corbel", STEEL, "180 ≤ 266.67 kN"),  # (2 × 15 − 10) × 40 ÷ 3
        (
            "frame-hidden-corbel",
            f"{STEEL} bearing_keys=yes embedded=100",
            "161.5 > 80.65 kN",
        ),  # 500 ÷ 6.2
        (
            "frame-beam-seat",
            "hoisting_shear=129 ftk=2 width=200 depth=400 reach=200",
            "129 > 128 kN",
        ),
        ("frame-steel-prop", "force=215 area=1000 f=215", "215 ≤ 215 MPa"),
        (
            "frame-stacked-compression",
            f"column_fc=20 fc=17 area=160000 core=120000 {MESHES}",
            "3200 ≤ 3200 kN",
        ),
    ],
)
def test_the_last_line(code, given, last):
    assert worked(code, given).sums[-1].text == last


def test_the_stresses_in_a_steel_corbel():
    compared = [line.text for line in worked("frame-hidden-corbel", STEEL).sums if line.holds]
    assert compared[:2] == ["180 ≤ 215 MPa", "120 ≤ 125 MPa"]


@pytest.mark.parametrize("change", ["area=2841", f"{TOP} top_cover=35.1"])  # x ≤ 253, and ≥ 2 a′s
def test_outside_its_formulas_a_section_is_given_no_capacity(change):
    found = worked("fibre-bending", f"{SECTION} demand=1 {change}")
    assert found.warnings
    assert all(line.holds is None for line in found.sums)
    assert worked("fibre-bending", f"{SECTION} demand=1 area=2840").sums[-1].holds


@pytest.mark.parametrize(
    ("code", "given", "name"),
    [
        ("fibre-bending", f"{SECTION} demand=1 top_cover=35 top_fy=300", "top_area"),
        ("fibre-local-bearing", "demand=900 plain=1000 net_area=10000 fc=20", "gain"),
        ("fibre-flexural-strength", f"{FLOOR} plain=6", "alpha"),
        ("fibre-tensile-strength", "fibre=melt ft=2 demand=2 strength=40.1", "alpha"),
        ("frame-corbel-steel", f"{BARS} anchor_lever=500 anchor_area=399", "moment"),
        ("frame-hidden-corbel", f"{STEEL} base=39999", "base"),  # under 100 × 400
        ("frame-tenon-compression", f"force=1 fc=15 area=9 steel_area=1 fy=300 {MESHES}", "core"),
    ],
)
def test_what_is_half_given_or_not_covered_is_refused(code, given, name):
    with pytest.raises(ImpossibleValues) as refusal:
        worked(code, given)
    assert list(refusal.value.problems) == [name]


@pytest.mark.parametrize(("shear", "warned"), [("149.9", True), ("150", False)])  # 0.1 × 15 × 100
def test_keys_bear_load_only_under_enough_shear(shear, warned):
    found = worked("frame-hidden-corbel", f"{STEEL} bearing_keys=yes service_shear={shear}")
    assert bool(found.warnings) is warned


def test_beyond_cf20_to_cf40_the_coefficient_has_to_be_tested():
    for strength in ("20", "40", "41 beta=0.5"):
        assert worked("fibre-punching", f"demand=1 plain=4 strength={strength}").sums[-1].holds
    for strength in ("19.9", "40.1"):
        with pytest.raises(ImpossibleValues, match="tested"):
            worked("fibre-punching", f"demand=1 plain=4 strength={strength}")


def test_a_recheck_starts_from_the_leanest_wash_and_the_weakest_set():
    mix = written("design_fraction=1 fibre_length=30 fibre_diameter=0.6")
    lot = LotFacts(
        "steel-fibre-concrete",
        batches=[batch(1, "CF40", mix_figures=mix)],
        sets=sets_of("33 45", "CF40", batch=1),
        entries=[entry("fibre-wash", batch=1, volume=10, fibre_mass=mass) for mass in (628, 785)],
    )
    found = TOOLS["fibre-bending"].as_found(lot, judge_lot(lot).checks)
    assert found == written("fraction=0.8 strength=33 fibre_length=30 fibre_diameter=0.6")


def test_a_failure_of_plain_concrete_in_the_same_lot_is_not_the_fibre_concretes():
    lot = LotFacts(
        "steel-fibre-concrete",
        batches=[batch(1, "CF40"), batch(2, "C30")],
        sets=[replace(each, number="plain") for each in sets_of("20", "C30", batch=2)],
    )
    assert TOOLS["fibre-bending"].as_found(lot, judge_lot(lot).checks) == {"strength": "40"}
