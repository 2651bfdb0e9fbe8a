"""A steel-fibre mix to design. Its trial strengths are 36.58 and 3.658 MPa."""

from tests.standards.lots import written

FIBRE_MIX = written(
    "grade=CF30 deviation=4 test=splitting target=3 plain=3 for_durability=yes fibre=sheared "
    "fibre_length=30 fibre_diameter=0.6 cement=42.5 stone=crushed size=20 fineness=3 density=2450 "
    "slump=20 reduction=20 dose=1"
)
# They allow a ratio of 0.47, and 1.04% of fibre.
TRIAL_RESULTS = {"compressive": ["38.58", "33.58", "30"], "tensile": ["3.758", "3.558", "3.4"]}
