"""What fibre adds to tensile and flexural strength (table 2.2.3)."""

from decimal import Decimal

from ..core.bands import between
from ..core.detailing import choice
from ..core.fields import Values
from ..core.formulas import Term
from ..core.text import Text

TABULATED_GRADES = between(20, 40)  # the text gives its coefficients for these only
LEAST_FRACTION, MOST_FRACTION = Decimal("0.5"), Decimal(2)  # % (2.2.2)

FIBRE_TYPE = choice(
    "fibre",
    "Type of fibre",
    "钢纤维类型",
    {
        "round": Text("Round", "圆直型"),
        "melt": Text("Melt-extracted", "熔抽型"),
        "sheared": Text("Sheared", "剪切型"),
    },
)


def fibre_factor_of(fraction: Term, length: Term, diameter: Term) -> Term:
    """λf, from % and mm."""
    return fraction * length / (100 * diameter)


def tensile_alpha(values: Values, grade: Decimal) -> str | None:
    """None where only a test can give it."""
    if not TABULATED_GRADES.holds(grade):
        return None
    return "0.47" if _grips_well(values) else "0.36"


def flexural_alpha(values: Values, plain_strength: Decimal) -> str | None:
    """None where only a test can give it."""
    if plain_strength >= 6:
        return None
    return "0.73" if _grips_well(values) else "0.52"


def _grips_well(values: Values) -> bool:
    fibre = values.text("fibre")
    return fibre == "sheared" or (fibre == "melt" and values["fibre_length"] >= 35)
