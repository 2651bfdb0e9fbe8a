"""The sleeves and couplers that a lot used, each of a delivery that passed its tests (3.3)."""

from dataclasses import dataclass

from ..core.bands import between
from ..core.checks import Check, Outcome, outcome_of
from ..core.facts import LotFacts
from ..core.features import said_to_have
from ..core.fields import Field, Shape
from ..core.items import Item
from ..core.text import Text
from .bars import COUPLER_TENSILE, DELIVERY, SLEEVE_TENSILE, delivery_of

USED = Field(
    "used",
    Text("Splices made in this lot", "本检验批的接头数量"),
    shape=Shape.INTEGER,
    possible=between(1, 100_000),
)

_REQUIREMENT = Text(
    "Each delivery has passed its tensile tests, which stand for all that were used",
    "各批接头拉伸试验合格，且使用数量不超过其代表数量",
)
_UNTESTED = Text(
    "No tensile test of delivery {delivery} is recorded. The lab records it in a lot for tests of "
    "bars and splices.",
    "批号 {delivery} 尚无拉伸试验记录，请由试验员在“钢筋原材料及接头检验”检验批中录入。",
)
_FOUND = {
    Outcome.PASS: Text("Delivery {delivery} passed in {lot}.", "批号 {delivery} 在 {lot} 中合格。"),
    Outcome.FAIL: Text(
        "Delivery {delivery} fails in {lot}.", "批号 {delivery} 在 {lot} 中不合格。"
    ),
    Outcome.INCOMPLETE: Text(
        "The tests of delivery {delivery} in {lot} are incomplete.",
        "批号 {delivery} 在 {lot} 中的试验资料不全。",
    ),
}
_BEYOND = Text(
    "With this lot, {count} more of delivery {delivery} were used than its tests stand for.",
    "计入本检验批后，批号 {delivery} 的使用数量比试验的代表数量多 {count} 个。",
)


@dataclass(frozen=True, kw_only=True)
class SplicesUsed(Item):
    test: str  # the code of the item that tests a delivery
    fields: tuple[Field, ...] = (DELIVERY, USED)
    requirement: Text = _REQUIREMENT
    waivable: bool = False

    def judge(self, facts: LotFacts, *, planned: bool) -> list[Check]:
        entries = facts.entries_of(self.code)
        tests = {each.subject: each for each in facts.shared_tests if each.item == self.test}
        missing = list(self.coverage(facts, entries, planned=planned).missing)
        notes: list[Text] = []
        outcomes: list[Outcome] = []
        for name in sorted({delivery_of(entry.values) for entry in entries}):
            if (test := tests.get(name)) is None:
                missing.append(_UNTESTED.format(delivery=name))
                continue
            outcomes.append(Outcome(test.outcome))
            said = _FOUND[outcomes[-1]].format(delivery=name, lot=test.lot)
            (missing if outcomes[-1] is Outcome.INCOMPLETE else notes).append(said)
            if test.beyond:
                missing.append(_BEYOND.format(delivery=name, count=test.beyond))
        check = self.check(
            outcome_of(failed=Outcome.FAIL in outcomes, missing=bool(missing)),
            requirement=self.requirement,
            figures={"points": str(len(outcomes)), "within": str(outcomes.count(Outcome.PASS))},
            missing=missing,
            notes=notes,
        )
        return [check]


def _has_sleeves(facts: LotFacts) -> bool:
    """A lot for erection says so only with its grout's figures."""
    drawn = (design.values.get("connection") for design in facts.designs)
    return said_to_have(facts, "sleeve") or "sleeve" in drawn


_FROM_THE_RECORD = Text(
    "From the record of the work: an entry for each delivery that was used.",
    "按施工记录填写，所用的每个进场批次一条记录。",
)
_EVERY_DELIVERY = Text("Every delivery", "每个进场批次")
SLEEVES_USED = SplicesUsed(
    code="sleeves-used",
    title=Text("Tests of the sleeves used", "所用灌浆套筒的接头试验"),
    citation=SLEEVE_TENSILE.citation,
    method=_FROM_THE_RECORD,
    extent=_EVERY_DELIVERY,
    test=SLEEVE_TENSILE.code,
    needed_if=_has_sleeves,
)
COUPLERS_USED = SplicesUsed(
    code="couplers-used",
    title=Text("Tests of the couplers used", "所用机械连接接头的试验"),
    citation=COUPLER_TENSILE.citation,
    method=_FROM_THE_RECORD,
    extent=_EVERY_DELIVERY,
    test=COUPLER_TENSILE.code,
)
