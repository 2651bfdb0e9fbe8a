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


_CONCRETE_WORK = frozenset({
    "cast-strength", "cast-joints", "cast-curing", "least-grade", "chloride", "slump",
    "impermeability", "member-concrete", "commissioned-lab",
})  # fmt: skip
_PARTS = {
    "ordinary-concrete": (
        Part(
            "concrete",
            Text("Concrete work", "混凝土施工"),
            Text("Concrete", "混凝土"),
            _CONCRETE_WORK,
        ),
        Part(
            "structure",
            Text("Cast structure: appearance and dimensions", "现浇结构外观及尺寸偏差"),
            Text("Cast structure", "现浇结构"),
        ),
    )
}


def parts_of(kind: str) -> tuple[Part, ...]:
    return _PARTS.get(kind) or (Part("", KINDS[kind].title if kind in KINDS else Text.same(kind)),)


def part_with(kind: str, item: str) -> Part:
    parts = parts_of(kind)
    return next((part for part in parts if item in part.items), parts[-1])
