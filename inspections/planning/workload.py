"""How much inspecting a lot will take."""

from collections.abc import Mapping, Sequence

from ..standards.core.facts import DesignFacts, EntryFacts, LotFacts, MemberFacts, RawValues
from ..standards.core.kinds import LotKind
from ..standards.core.sampling import Stratum
from ..standards.core.scope import Scope


def readings_needed(
    kind: LotKind,
    members: Sequence[MemberFacts],
    scope: Mapping[str, RawValues],
    figures: Mapping[tuple[str, str], RawValues] | None = None,
) -> int:
    """Of each item on each sampled member, with one shift. An unanswered feature counts."""
    answers = [EntryFacts(code, values) for code, values in scope.items()]
    designs = [DesignFacts(code, values, of) for (code, of), values in (figures or {}).items()]
    facts = LotFacts(kind.code, members=list(members), entries=answers, designs=designs)
    return sum(
        item.entries_each * sum(map(_to_measure, item.strata(facts)))
        if item.sample
        else item.per_shift or 1
        for item in kind.checklist(facts)
        if item.fields and not item.optional and not isinstance(item, Scope)
    )


def _to_measure(stratum: Stratum) -> int:
    """Where all are needed, it lists only those that no other item's readings serve."""
    if stratum.needed == stratum.population:
        return len(stratum.drawn)
    return stratum.needed or stratum.population
