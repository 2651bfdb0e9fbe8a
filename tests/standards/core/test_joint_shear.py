import pytest

from inspections.standards.core.fields import Values, clean_values
from inspections.standards.registry import TOOLS
from tests.standards.gbt50107.builders import english
from tests.standards.lots import written

pytestmark = pytest.mark.parametrize("standard", ["staggered", "grouted"])

WALL = "fy=360 steel_area=1206"
COLUMN = "fc=16 fy=400 steel_area=1000"  # √(fc fy) = 80, so the bars give 132 kN
BEAM = f"{COLUMN} topping_area=50000 key_area=20000"


def calculate(standard, joint, values):
    tool = TOOLS[f"{standard}-{joint}-shear"]
    return tool.calculate(Values(clean_values(tool.fields, written(values))))


@pytest.mark.parametrize(
    ("joint", "values", "capacities"),
    [
        ("wall", f"{WALL} axial_force=500", ["660.5"]),
        ("wall", f"{WALL} axial_force=-100", ["180.5"]),
        ("wall", f"{WALL} axial_force=-400", ["0"]),
        ("column", f"{COLUMN} axial_force=500", ["532"]),
        ("column", f"{COLUMN} axial_force=0", ["132"]),
        ("column", f"{COLUMN} axial_force=-240", ["105.6"]),  # √(1 − 0.6²) = 0.8
        ("column", f"{COLUMN} axial_force=-401", ["0"]),
        ("column", "fc=16 fy=400 steel_area=0 axial_force=-1", ["0"]),
        ("beam", BEAM, ["220", "183.2"]),  # 56 + 32 + 132, and 32 + 19.2 + 132
    ],
)
def test_capacity(standard, joint, values, capacities):
    calculation = calculate(standard, joint, values)

    assert [line.text.split()[-2] for line in calculation.sums] == capacities
    assert ("no shear capacity" in english(calculation.warnings)) == (capacities == ["0"])


def test_the_sum_is_written_out(standard):
    (line,) = calculate(standard, "wall", f"{WALL} axial_force=500").sums
    assert line.text == "0.6 × 360 × 1206 ÷ 1000 + 0.8 × 500 = 660.5 kN"


@pytest.mark.parametrize(
    ("forces", "holds"),
    [
        ("shear=200 gamma_0=1.1", True),
        ("shear=200.1 gamma_0=1.1", False),
        ("seismic_shear=183.2 gamma_re=1", True),
        ("seismic_shear=183.3 gamma_re=1", False),
        ("seismic_shear=215.5", True),  # 183.2 ÷ 0.85 = 215.53
        ("seismic_shear=215.6", False),
        ("member_capacity=152.6 seismic_class=2", True),  # 183.2 ÷ 1.2 = 152.67
        ("member_capacity=152.7 seismic_class=2", False),
        ("member_capacity=166.5 seismic_class=3", True),  # 183.2 ÷ 1.1 = 166.55
        ("member_capacity=166.6 seismic_class=3", False),
    ],
)
def test_design_forces_are_compared(standard, forces, holds):
    sums = calculate(standard, "beam", f"{BEAM} {forces}").sums
    assert [line.holds for line in sums if line.holds is not None] == [holds]


def test_a_comparison_shows_its_factor_and_the_digits_that_decide_it(standard):
    sums = calculate(standard, "beam", f"{BEAM} shear=200.001 seismic_shear=200").sums
    assert [line.text for line in sums if line.holds is not None] == [
        "1.1 × 200.001 = 220.0011 > 220 kN",
        "200 ≤ 183.2 ÷ 0.85 = 215.53 kN",
    ]
