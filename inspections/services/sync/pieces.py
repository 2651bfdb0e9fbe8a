"""A pack's members: where each stands, and the sizes that it should have."""

from collections.abc import Collection, Sequence
from decimal import Decimal
from typing import Any

from ...models.lots import Lot
from ...models.projects import Storey
from ...standards.core.facts import MemberFacts
from ...standards.core.items import Item
from ...standards.core.members import MEMBER_TYPES
from ...standards.core.numbers import plain
from ...standards.core.text import Text
from ...standards.core.tolerance import Tolerance
from ..planning.drawings import drawings_for, pins_of


def describe_members(lot: Lot, profiles: Sequence[Sequence[MemberFacts]]) -> list[dict[str, Any]]:
    """A profile is a group of members that are alike but for their names."""
    rows = lot.members.values("id", "name", "mark", "storey", "location", "rough")
    registered = {row["name"]: row for row in rows}
    return [
        {
            **registered.get(member.name, {}),
            "name": member.name,
            "type": member.type,
            "type_label": MEMBER_TYPES.get(member.type, Text.same(member.type)),
            "specification": member.specification,
            "grade": member.grade,
            "design_grade": member.design_grade,
            "sizes": [side and plain(side) for side in _sides(member)],
            "profile": str(profile),
        }
        for profile, members in enumerate(profiles)
        for member in members
    ]


def describe_drawings(storey_ids: Collection[int]) -> dict[str, dict[str, Any]]:
    """By storey, for those that have one. Pins go by a member's mark, or else its name."""
    return {
        str(storey_id): {
            "url": drawing.image_url,
            "width": drawing.width,
            "height": drawing.height,
            "pins": {mark: pin.place for mark, pin in pins_of(drawing).items()},
        }
        for storey_id, drawing in drawings_for(Storey.objects.filter(pk__in=storey_ids)).items()
    }


def design_sizes(item: Item, profiles: Sequence[MemberFacts]) -> dict[str, str]:
    """By profile: the registered side that the item measures, where the register tells which."""
    if not (isinstance(item, Tolerance) and item.sides):
        return {}
    return {
        str(profile): plain(size)
        for profile, member in enumerate(profiles)
        if (size := _named_sides(member).get(item.code)) and size in item.sides(member)
    }


def _sides(member: MemberFacts) -> list[Decimal | None]:
    return [member.length, member.width, member.height]


def _named_sides(member: MemberFacts) -> dict[str, Decimal]:
    """The register gives a member as it stands in the building. The tolerance tables do not."""
    length, width, height = _sides(member)
    if not (length and width and height):
        return {}
    named = {
        "wall.height": height,
        "wall.width": max(length, width),
        "wall.thickness": min(length, width),
    }
    if height < min(length, width):
        named |= {"slab.length": length, "slab.width": width, "slab.thickness": height}
    if width < max(length, height):  # a column stands, and a beam lies
        named |= {
            "column.length": max(length, height),
            "column.width": width,
            "column.thickness": min(length, height),
        }
    return named
