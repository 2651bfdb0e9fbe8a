"""A kind of lot is a checklist; a rule book is all that one standard contributes."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property

from .checks import Check, Outcome, Plot, Sum
from .citations import Citation, Standard
from .facts import Curing, LotFacts, RawValues
from .fields import Field, Values
from .items import Item
from .scope import Scope
from .text import Text

_FAILS = Text("{title}: Fail", "{title}：不合格")


@dataclass(frozen=True, kw_only=True)
class LotKind:
    code: str
    title: Text
    items: tuple[Item, ...]
    acceptance_basis: str = ""  # 验收依据, as the lot record first offers it
    planned: bool = True  # false: only what was recorded is judged, against no batches or members
    whole_project: bool = False  # gathers every same-condition set and batch of the project
    member_types: tuple[str, ...] = ()  # the only types that its checklist can judge; empty: any
    assesses: Curing | None = None  # it is an assessment of such sets, and no inspection lot
    at_plant: bool = False  # its batches are a plant's
    precast: bool = False  # its members were made elsewhere, not of its own batches
    on_delivery: bool = False  # it accepts members as they arrive, so it may span storeys
    judges_concrete: bool = True  # false where other lots answer for what its members are made of
    whole_building: bool = False  # its sample stands for every member of its building

    @property
    def spans_lots(self) -> bool:
        """Whether it judges the sets and batches of other lots."""
        return self.whole_project or self.assesses is not None

    def checklist(self, facts: LotFacts) -> list[Item]:
        """The items that concern this lot. One that holds an entry always does."""
        scopes = [item for item in self.items if isinstance(item, Scope)]
        absent = {name for scope in scopes for name in scope.absent(facts)}
        types = {member.type for member in facts.members}

        def concerns(item: Item) -> bool:
            if item.feature and item.feature.name in absent:
                return False
            if item.needed_if and not item.needed_if(facts):
                return False
            # Where the lot has the feature, a missing batch leaves the item incomplete instead.
            if (
                item.for_batches
                and not item.feature
                and (facts.own_batches or item.asked_by_mix)
                and not item.batches(facts)
            ):
                return False
            return not (types and item.member_types and types.isdisjoint(item.member_types))

        return [item for item in self.items if item.code in facts.recorded or concerns(item)]

    @cached_property
    def samples_by_place(self) -> bool:
        """Whether a sample depends on where the members stand."""
        return any(item.sample and item.sample.over for item in self.items)

    @cached_property
    def places(self) -> dict[str, int]:
        """By code: where each item stands in the checklist."""
        return {item.code: place for place, item in enumerate(self.items)}

    @cached_property
    def entryless(self) -> frozenset[str]:
        """The codes of items that judge sets or batches, and take no entries."""
        return frozenset(item.code for item in self.items if not item.fields)


@dataclass(frozen=True, kw_only=True)
class Release:
    """Whether a step may go ahead, and why."""

    released: bool
    reasons: list[Text]
    sums: list[Sum] = field(default_factory=list)

    def held_by(self, reasons: Iterable[Text]) -> "Release":
        """Held, if there are any of these further reasons."""
        if not (further := list(reasons)):
            return self
        every = dict.fromkeys(further if self.released else self.reasons + further)
        return Release(released=False, reasons=list(every), sums=self.sums)


@dataclass(frozen=True, kw_only=True)
class HoldPoint:
    code: str
    question: Text
    requirement: Text
    citation: Citation
    kinds: tuple[str, ...]
    decide: Callable[[LotFacts, list[Check], Values], Release]
    fields: tuple[Field, ...] = ()  # asked for at the time, such as the air temperature
    buries: frozenset[str] = frozenset()  # items whose work the step puts out of reach

    def answer(self, facts: LotFacts, checks: list[Check], values: Values) -> Release:
        """What `decide` says, unless the step would bury a failure."""
        release = self.decide(facts, checks, values)
        return release.held_by(
            _FAILS.format(title=check.title)
            for check in checks
            if check.item in self.buries and check.outcome is Outcome.FAIL
        )


@dataclass(frozen=True, kw_only=True)
class Calculation:
    sums: list[Sum]
    warnings: list[Text] = field(default_factory=list)
    plots: list[Plot] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class Tool:
    """A calculation that informs an engineer and accepts nothing by itself."""

    code: str
    title: Text
    citation: Citation
    fields: tuple[Field, ...]
    calculate: Callable[[Values], Calculation]
    as_found: Callable[[LotFacts, list[Check]], RawValues] | None = None  # to start its form from


@dataclass(frozen=True, kw_only=True)
class Rulebook:
    standard: Standard
    kinds: tuple[LotKind, ...] = ()
    hold_points: tuple[HoldPoint, ...] = ()
    tools: tuple[Tool, ...] = ()
    mix_fields: tuple[Field, ...] = ()  # figures that a mix may state, such as its fibre fraction
