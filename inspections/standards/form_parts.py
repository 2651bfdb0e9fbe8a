"""A lot form belongs to one sub-item (GB 50300 appendix B), so some kinds of lot print two."""

from dataclasses import dataclass

from .core.text import Text
from .registry import KINDS


@dataclass(frozen=True)
class Part:
    code: str  # empty where the kind has one form
    title: Text
    sub_item: Text | None = None  # where the lot's header does not name it
    items: frozenset[str] = frozenset()  # the last part takes all that no other names
    is_test: bool = False  # of the finished structure, whose record is no lot's acceptance


CONCRETE = "concrete"
_CONCRETE_WORK = frozenset({
    "cast-strength", "cast-joints", "cast-curing", "least-grade", "chloride", "slump",
    "impermeability", "member-concrete", "commissioned-lab",
})  # fmt: skip
_PARTS = {
    "ordinary-concrete": (
        Part(
            CONCRETE,
            Text("Concrete work", "混凝土施工"),
            Text("Concrete", "混凝土"),
            _CONCRETE_WORK,
        ),
        Part(
            "structure",
            Text("Cast structure: appearance and dimensions", "现浇结构外观及尺寸偏差"),
            Text("Cast structure", "现浇结构"),
        ),
    ),
    "strength-only": (Part("", Text("Concrete strength", "混凝土强度")),),
    "bars-and-splices": (Part("", Text("Bars and splices", "钢筋原材料及接头")),),
    **{
        kind: (Part("", KINDS[kind].title, is_test=True),)
        for kind in ("structure-strength", "structure-tests")
    },
}


def parts_of(kind: str) -> tuple[Part, ...]:
    return _PARTS.get(kind) or (Part("", KINDS[kind].title if kind in KINDS else Text.same(kind)),)


def part_with(kind: str, item: str) -> Part:
    parts = parts_of(kind)
    return next((part for part in parts if item in part.items), parts[-1])


def sub_items_by_part(kind: str, named: str) -> dict[Part, str]:
    """A lot's header names one sub-item. Its other form takes the usual name, in that language."""
    parts = parts_of(kind)
    usual = {p: p.sub_item for p in parts if p.sub_item and named}
    own = next((p for p, name in usual.items() if named in (name.en, name.zh)), parts[-1])
    language = "en" if named.isascii() else "zh"
    return {p: usual[p].into(language) if p in usual and p != own else named for p in parts}
