"""Tolerances of formwork (4.2.10), of cast concrete (8.3.2) and of the finished structure (10)."""

from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial
from typing import Any

from ..core import quantities
from ..core.bands import at_most, between
from ..core.citations import Evidence
from ..core.facts import MemberFacts
from ..core.fields import ROUND, Field
from ..core.quantities import Quantity
from ..core.sampling import percent
from ..core.text import Text
from ..core.tolerance import Tolerance
from ..core.tolerance_table import Group, read_tolerances
from .cover import BAR_NUMBER, CANTILEVER, MAIN_BARS, SLAB_BARS, Cover
from .standard import GB_50204
from .two_samples import TwoSamples

_WHOLE_HEIGHT = Field(
    "length",
    Text("Whole height H", "全高 H"),
    "mm",
    possible=between(2000, 1_000_000),
    usual=at_most(300_000),
)


@dataclass(frozen=True, kw_only=True)
class OverWholeHeight(Tolerance):
    """L is the building's height, which only the entry gives."""

    def _length_of(self, member: MemberFacts | None) -> Decimal | None:
        return None


def _over_whole_height(fields: tuple[Field, ...], **item: Any) -> Tolerance:
    own = tuple(_WHOLE_HEIGHT if each.name == _WHOLE_HEIGHT.name else each for each in fields)
    return OverWholeHeight(fields=own, **item)


def _sized(fields: tuple[Field, ...], **sizes: Quantity) -> tuple[Field, ...]:
    """With the range that a design or measured size can have, so that none is in cm or m."""
    return tuple(replace(each, **sizes.get(each.name, {})) for each in fields)


def _position(fields: tuple[Field, ...], **item: Any) -> Tolerance:
    return TwoSamples(fields=(*fields, ROUND), passes_at=80, retest_from=70, **item)


def _storey_height(fields: tuple[Field, ...], **item: Any) -> Tolerance:
    height = Quantity(possible=between(1000, 100_000), usual=at_most(12_000))
    return _position(_sized(fields, design=height, measured=height), **item)


def _cover(fields: tuple[Field, ...], counted: tuple[Field, ...] = (), **item: Any) -> Tolerance:
    sized = _sized(fields, design=quantities.DRAWN_COVER, measured=quantities.COVER)
    return Cover(
        fields=(BAR_NUMBER, *sized, *counted, ROUND),
        design_fields=(CANTILEVER, *counted),
        passes_at=90,
        retest_from=80,
        far_out_fails=GB_50204.cite("E.0.5", evidence=Evidence.UNVERIFIED),
        **item,
    )


_EACH_CLASS = percent(10, 3, by="type")
_CAST = Group(Text("Cast in place", "现浇结构"), _EACH_CLASS)
_WHEREVER = replace(_CAST, sample=None)  # of a building or a shaft, not of a class of member
_STRUCTURE = Text("Finished structure", "结构实体")
_POSITION = Group(_STRUCTURE, percent(1, 3, by="type"), build=_position)
_COVER_SAMPLE = percent(2, 5, by="type")
_ALL = read_tolerances(
    __package__,
    GB_50204,
    {
        "formwork": Group(Text("Formwork", "模板"), _EACH_CLASS),
        "cast": _CAST,
        "cast.whole-plumb": replace(_WHEREVER, build=_over_whole_height),
        "cast.whole-level": _WHEREVER,
        "cast.shaft-centre": _WHEREVER,
        "cast.shaft-size": _WHEREVER,
        "structure": _POSITION,
        "structure.storey-height": replace(_POSITION, build=_storey_height),
        "structure.cover-beam": Group(
            _STRUCTURE,
            _COVER_SAMPLE,
            build=partial(
                _cover, cantilever_sample=percent(5, 10, by="type"), counted=(MAIN_BARS,)
            ),
        ),
        "structure.cover-slab": Group(
            _STRUCTURE,
            _COVER_SAMPLE,
            build=partial(
                _cover,
                cantilever_sample=percent(10, 20, by="type"),
                entries_each=SLAB_BARS,
            ),
        ),
    },
)

FORMWORK_TOLERANCES = tuple(each for each in _ALL if each.code.startswith("formwork."))
CAST_TOLERANCES = tuple(each for each in _ALL if each.code.startswith("cast."))
STRUCTURE_TOLERANCES = tuple(each for each in _ALL if each.code.startswith("structure."))
