"""The header of a lot's record, as far as its kind and its members give it."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from ..standards.core.kinds import LotKind
from ..standards.core.members import MEMBER_TYPES
from ..standards.gb55008.bars import BAR_TENSILE

DIVISION = "主体结构"
BUILT_TO = "施工图"


class SubItem(NamedTuple):
    """The code counts division, sub-division and sub-item (GB 50300 appendix B, unverified)."""

    code: str
    name: str


def sub_item_for(kind: LotKind) -> SubItem:
    if kind.precast or kind.at_plant:
        return SubItem("020106", "装配式结构")
    if kind.whole_building:
        return SubItem("020100", "结构实体")  # tests of the sub-division itself
    if BAR_TENSILE.code in kind.places:
        return SubItem("020102", "钢筋")
    if "mould" in kind.member_types:
        return SubItem("020101", "模板")
    return SubItem("020105", "现浇结构") if kind.member_types else SubItem("020103", "混凝土")


def takes_type(kind: LotKind, member_type: str) -> bool:
    """Whether a plan puts a member of this type into a lot of this kind."""
    if kind.member_types:
        return member_type in kind.member_types
    return kind.precast or any(item.sample for item in kind.items)


def lot_size(member_types: Iterable[str]) -> str:
    """In Chinese, as the records that it heads are filed: 楼板 28 件，墙 37 件."""
    counts = Counter(member_types)
    return "，".join(
        f"{label.zh} {counts[code]} 件" for code, label in MEMBER_TYPES.items() if counts[code]
    )
