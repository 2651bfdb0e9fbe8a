"""The fibre and the strength that a lot's tests found, which a recheck starts from."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import ROUND_DOWN, Decimal

from ..core.bands import between
from ..core.checks import Check, Outcome
from ..core.detailing import figure
from ..core.facts import LotFacts, RawValues
from ..core.fields import Field, Values
from ..core.grades import parse_grade
from ..core.numbers import plain
from ..core.text import Text
from ..gbt50107.groups import FLOOR_RULE, RULE
from . import mix
from .wash import FIBRE_WASH

FOUND_FIELDS = (
    Field(
        "fraction",
        Text("Fibre fraction, as found", "实测钢纤维体积率"),
        "%",
        possible=between(0, 5),
    ),
    replace(mix.FIBRE_LENGTH, required=True),
    replace(mix.FIBRE_DIAMETER, required=True),
    figure(
        "strength", "Cube strength, as found", "实际立方体抗压强度", "MPa", possible=between(5, 250)
    ),
)


def as_found(facts: LotFacts, checks: list[Check]) -> RawValues:
    """The leanest wash and the weakest set that failed, or what the mix states if that is less."""
    # An assessment has no batches of its own.
    batches = [each for each in facts.own_batches or facts.batches if each.grade.startswith("CF")]
    stated = [Values(batch.mix_figures) for batch in batches]
    fractions = [each["design_fraction"] for each in stated if "design_fraction" in each]
    fractions += [
        p.value for check in checks if check.item == FIBRE_WASH.code for p in check.points
    ]
    strengths = [parse_grade(batch.grade).strength for batch in batches]
    strengths += _failed_strengths(facts, checks)
    found: RawValues = {}
    for name, figures in (("fraction", fractions), ("strength", strengths)):
        if figures:
            found[name] = plain(min(figures).quantize(Decimal("0.001"), ROUND_DOWN))
    for name in (mix.FIBRE_LENGTH.name, mix.FIBRE_DIAMETER.name):
        if len(sizes := {each.text(name) for each in stated if name in each}) == 1:
            found[name] = sizes.pop()
    return found


def _failed_strengths(facts: LotFacts, checks: list[Check]) -> Iterator[Decimal]:
    """Of the sets of fibre concrete in a group that failed, or under the floor by themselves."""
    with_fibre = {each.number for each in facts.sets if each.grade.startswith("CF")}
    for check in checks:
        if check.rule in (RULE, FLOOR_RULE) and check.outcome is Outcome.FAIL:
            yield from (point.value for point in check.points if point.label in with_fibre)
