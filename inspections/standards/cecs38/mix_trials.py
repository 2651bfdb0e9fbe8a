"""The mix that the results of the trial mixes allow (7.3.10)."""

from collections.abc import Sequence
from decimal import ROUND_UP, Decimal
from itertools import pairwise

from ..core.capacity import Worksheet
from ..core.facts import RawValues
from ..core.fields import ImpossibleValues, Values
from ..core.formulas import Term, term
from ..core.kinds import Calculation
from ..core.numbers import HUNDREDTH, plain
from ..core.text import Text
from .mix_design import Proportions, Proposal, breaches, proportion, take_fraction, take_ratio

# For each strength, the trials that are tested for it, from the richest. They count from 1.
TESTED = {"compressive": (1, 2, 3), "tensile": (4, 2, 5)}

_OUT_OF_RANGE = Text(
    "The richest trial falls short of {needed} MPa. No mix in the tested range can be approved.",
    "最有利的试配配合比仍未达到 {needed} MPa，试验范围内没有可批准的配合比。",
)
_WETTER = Text(
    "The fibre trials had a lower ratio than this mix. Watch its first tensile results.",
    "体积率试配所用的水灰比低于本配合比，请关注首批抗拉或抗折结果。",
)
_OUT_OF_ORDER = Text(
    "A leaner trial came out stronger than a richer one. Check that no results were swapped.",
    "较不利的配合比强度反而更高，请核对试验结果是否填错位置。",
)


def settle(values: Values, proposal: Proposal, results: Values) -> tuple[Calculation, Proportions]:
    """The leanest mix inside the tested range that reaches both strengths.

    `proposal` is the one that was tried, whatever today's rules would propose.
    """
    sheet, base = Worksheet(), proposal.trials[1]
    ratios = [proposal.trials[n - 1].water_cement_ratio for n in TESTED["compressive"]]
    fractions = [proposal.trials[n - 1].design_fraction for n in TESTED["tensile"]]
    ratio = _reaching(sheet, ratios, results, "compressive", proposal.cube_strength)
    ratio = take_ratio(sheet, values, ratio)
    fraction = _reaching(sheet, fractions, results, "tensile", proposal.second_strength)
    fraction = take_fraction(sheet, values, fraction)
    if "measured_density" in results:
        values = Values(values.raw, {"density": results.text("measured_density")})
    water, sand = term(base.water_content), term(base.sand_ratio)
    found = proportion(sheet, values, ratio, fraction, water, sand)
    if forbidden := breaches(values, found):
        raise ImpossibleValues(forbidden)
    sheet.warn(_WETTER, when=ratio.value > base.water_cement_ratio)
    return sheet.result(), found


def mix_figures(values: Values, proportions: Proportions) -> RawValues:
    """What the approved mix states, and its batches are judged against."""
    kept = ("fibre_length", "fibre_diameter", "for_durability")
    return {
        **{name: plain(figure) for name, figure in proportions._asdict().items() if figure},
        **{name: values.text(name) for name in kept},
        f"{values.text('test')}_strength": values.text("target"),
        "cement_mark": values.text("cement"),
        "aggregate_size": values.text("size"),
    }


def _reaching(
    sheet: Worksheet, tried: Sequence[Decimal], results: Values, name: str, needed: Decimal
) -> Term:
    """From the richest trial towards the leanest, to where the strength first falls to `needed`."""
    strengths = results.numbers(name)
    if strengths[0] < needed:
        shown = needed.quantize(HUNDREDTH, ROUND_UP)
        raise ImpossibleValues({name: _OUT_OF_RANGE.format(needed=shown)})
    sheet.warn(_OUT_OF_ORDER, when=strengths != sorted(strengths, reverse=True))
    for (here, strong), (there, weak) in pairwise(zip(tried, strengths, strict=True)):
        if weak < needed:
            to_spare, fall = term(strong) - needed, term(strong) - weak
            return term(here) + (term(there) - here) * to_spare / fall
    return term(tried[-1])
