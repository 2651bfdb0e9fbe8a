"""What a signer should know of a verdict, however well it came out."""

from collections.abc import Collection
from dataclasses import dataclass, field

from ..standards.core.bands import Band
from ..standards.core.checks import Judgement
from ..standards.core.citations import Citation, Evidence
from ..standards.core.facts import LotFacts
from ..standards.core.text import Text
from ..standards.naming import check_name
from .changes import entry_name, item_title

_SHORT_SO_FAR = Text("The results so far fall short: {sums}", "现有结果暂未达到要求：{sums}")
_CANCELLED = Text("Set {number} was cancelled", "试件组 {number} 已注销")
_RESULT = Text("Result of set {number}", "试件组 {number} 的结果")
_SHOWED = Text("{line} (it had shown: {showed})", "{line}（原记录：{showed}）")
_SWAPPED = Text("{dropped} was swapped for {taken}", "样本 {dropped} 换为 {taken}")


@dataclass
class Concerns:
    warnings: list[Text]
    corrections: list[Text]
    waivers: list[Text]
    replaced_limits: list[Text]
    unverified_limits: list[Text]
    left_out: list[Text] = field(default_factory=list)  # by what the building's drawings say

    def __bool__(self) -> bool:
        return any(vars(self).values())


@dataclass
class Earlier:
    """What had been recorded before, by the id of the record that corrects it."""

    entries: dict[int | None, Text] = field(default_factory=dict)
    results: dict[int | None, Text] = field(default_factory=dict)


def with_what_it_showed(line: Text, showed: Text | None) -> Text:
    return _SHOWED.format(line=line, showed=showed) if showed else line


def about(what: Text, said: Text | str) -> Text:
    return Text("{what}: {said}", "{what}：{said}").format(what=what, said=said)


def terms_of(item: str, citation: Citation, requirement: Text) -> str:
    """What a confirmation of a limit vouches for."""
    return f"{item} · {citation} · {requirement.en}"


def concerns_of(
    facts: LotFacts,
    judgement: Judgement,
    earlier: Earlier | None = None,
    confirmed: Collection[str] = (),
) -> Concerns:
    """`confirmed` holds the terms of limits that a supervisor has compared with the standard."""
    checks = [check for check in judgement.checks if check.applicable]
    warnings = [about(check_name(check), each) for check in checks for each in check.warnings]
    for check in checks:
        short = [line.text for line in check.sums if line.holds is False]
        if short and check.awaited_sets:
            warnings.append(about(check_name(check), _SHORT_SO_FAR.format(sums="; ".join(short))))
    return Concerns(
        warnings=warnings,
        corrections=_corrections(facts, earlier or Earlier()),
        waivers=[about(entry_name(e), e.note) for e in facts.entries if e.not_applicable],
        replaced_limits=[
            about(item_title(limit.item), f"{Band(limit.lower, limit.upper)} ({limit.reason})")
            for limit in facts.limits
        ],
        unverified_limits=[
            about(check_name(check), check.citation.label)
            for check in checks
            if check.citation.evidence is Evidence.UNVERIFIED
            and terms_of(check.item, check.citation, check.requirement) not in confirmed
        ],
    )


def _corrections(facts: LotFacts, earlier: Earlier) -> list[Text]:
    found = [
        with_what_it_showed(about(entry_name(each), each.correction), earlier.entries.get(each.id))
        for each in facts.entries
        if each.correction
    ]
    for each in facts.sets:
        if each.cancelled:
            found.append(about(_CANCELLED.format(number=each.number), each.cancelled))
        if each.result and each.result.correction:
            line = about(_RESULT.format(number=each.number), each.result.correction)
            found.append(with_what_it_showed(line, earlier.results.get(each.result.id)))
    for swap in facts.swaps:
        found.append(about(_SWAPPED.format(dropped=swap.dropped, taken=swap.taken), swap.reason))
    return found
