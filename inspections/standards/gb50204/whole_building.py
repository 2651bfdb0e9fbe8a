"""A sample of the finished structure is drawn from the whole of its building (10.1.1)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..core.checks import Check, Outcome
from ..core.citations import Evidence
from ..core.facts import LotFacts
from ..core.items import Item
from ..core.members import MEMBER_TYPES
from ..core.sampling import listed
from ..core.text import Text
from .standard import GB_50204

TESTED_TYPES = ("beam", "slab", "column", "wall")

_LEFT_OUT = Text(
    "Members that are in no lot for cover, position and size, so cannot be drawn: {counts}.",
    "以下构件未列入任何保护层厚度、位置与尺寸偏差的实体检验批，无法参与抽样：{counts}。",
)
_BARE = Text(
    "Concrete was cast on these storeys, and none of their members is registered: {storeys}.",
    "以下楼层已浇筑结构混凝土，但未登记任何构件：{storeys}。",
)


def untested_parts(left_out: Mapping[str, int], bare_storeys: Sequence[str]) -> list[Text]:
    counts = [
        Text.same("{type} {count}").format(type=MEMBER_TYPES[each], count=left_out[each])
        for each in TESTED_TYPES
        if each in left_out
    ]
    found = [_LEFT_OUT.format(counts=Text.join(counts, ", ", "、"))] if counts else []
    return found + ([_BARE.format(storeys=listed(bare_storeys))] if bare_storeys else [])


@dataclass(frozen=True, kw_only=True)
class WholeBuilding(Item):
    def judge(self, facts: LotFacts, *, planned: bool) -> list[Check]:
        missing = untested_parts(facts.left_out, facts.bare_storeys)
        return [self.check(Outcome.INCOMPLETE, missing=missing)] if missing else []


WHOLE_BUILDING = WholeBuilding(
    code="whole-building",
    title=Text("The sample is of the whole building", "抽样范围覆盖整个单位工程"),
    citation=GB_50204.cite("10.1.1", "E.0.1", "F.0.1", evidence=Evidence.READING),
    method=Text(
        "Every beam, slab, column and wall is in this lot, or in another of its kind.",
        "每个梁、板、柱、墙均列入本检验批或另一同类检验批。",
    ),
    waivable=False,
    needed_if=lambda facts: bool(facts.left_out or facts.bare_storeys),
)
