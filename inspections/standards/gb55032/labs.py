"""Only the reports of a qualified lab that the owner commissioned count for acceptance (3.4.1)."""

from dataclasses import dataclass, replace

from ..core.checks import Check, Outcome
from ..core.citations import Evidence
from ..core.facts import LotFacts
from ..core.fields import Field, Shape
from ..core.items import Item
from ..core.kinds import LotKind
from ..core.sampling import listed
from ..core.text import Text
from ..gbt50107.strength import Strength
from .standard import GB_55032

LAB = Field("lab", Text("Lab", "检测机构"), shape=Shape.TEXT, required=False)

_DOES_NOT_COUNT = Text(
    "“{lab}” is registered without a qualification, or as not commissioned by the owner. "
    "Its results do not count: {tested}.",
    "“{lab}”登记为无资质或非建设单位委托，其结果不能用于验收：{tested}。",
)


@dataclass(frozen=True, kw_only=True)
class CommissionedLab(Item):
    def judge(self, facts: LotFacts, *, planned: bool) -> list[Check]:
        missing = [
            _DOES_NOT_COUNT.format(lab=lab, tested=listed(tested))
            for lab, tested in sorted(facts.unfit_labs.items())
        ]
        return [self.check(Outcome.INCOMPLETE, missing=missing)] if missing else []


COMMISSIONED_LAB = CommissionedLab(
    code="commissioned-lab",
    title=Text("Who commissioned the lab", "检测机构的资质与委托"),
    citation=GB_55032.cite("3.4.1", evidence=Evidence.SECONDARY),
    method=Text("Read from the register of labs.", "核查检测机构台账。"),
    waivable=False,
    needed_if=lambda facts: bool(facts.unfit_labs),
)


def with_lab_check(kind: LotKind) -> LotKind:
    """A plant tests its own concrete, so its lots are left out."""
    tested = any(isinstance(item, Strength) or LAB in item.fields for item in kind.items)
    if kind.at_plant or not tested:
        return kind
    return replace(kind, items=(*kind.items, COMMISSIONED_LAB))
