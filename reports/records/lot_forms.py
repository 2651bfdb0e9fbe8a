"""What a lot form says, on SiteQA's own layout or on a site's."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from msgspec import structs

from inspections.signing.grounds import is_wanting
from inspections.standards.core.checks import Check, Outcome, lot_outcome
from inspections.standards.core.scope import Scope
from inspections.standards.core.text import Text
from inspections.standards.form_parts import Part, part_with, parts_of, sub_items_by_part
from inspections.standards.naming import check_name
from inspections.standards.registry import ITEMS

from ..documents.description import Cell, Style
from .checks import MOST_SUMS
from .forms import NONE, lines, location_of, named
from .source import LotSource, Settlement, Signed
from .standards import full_names, spelled_in_full

SCOPES = frozenset(code for code, item in ITEMS.items() if isinstance(item, Scope))

TITLE = Text("Inspection lot acceptance record\n{kind}", "{kind}检验批质量验收记录")
_TEST = Text("Test record\n{kind}", "{kind}检验记录")
VERDICT = Text("Verdict on {lot}: {outcome}", "{lot} 检验批判定：{outcome}")
_OF_THIS_FORM = Text("The items of this form: {outcome}", "本表所列项目：{outcome}")
_AWAITED = Text("Result awaited", "待评定")
_SETTLED = Text("Dealt with: {code}", "已处理，见 {code}")
_PENDING = Text("strength results awaited; the rest passes", "强度待评定，其余项目合格")
ACCEPTABLE = Text("acceptable as dealt with under {codes}", "经处理后可予验收（{codes}）")
ONLY_STRENGTH = Text("strength results awaited", "强度待评定")
_SUBMITTED = Text("Checked, and submitted for acceptance.", "已自检，报请验收。")


@dataclass(frozen=True)
class LotForm:
    source: LotSource
    part: Part
    checks: Sequence[Check]
    place: int = 0  # from 1, where the lot has more than one form

    @property
    def title(self) -> Text:
        return (_TEST if self.part.is_test else TITLE).format(kind=self.part.title)

    @property
    def name(self) -> Text:
        """The title, on one line."""
        return Text(self.title.en.replace("\n", ": "), self.title.zh)

    @property
    def number(self) -> str:
        number = self.source.header("number")
        return f"{number}-{self.place}" if number and self.place else number

    @property
    def boxes(self) -> dict[str, Text | str]:
        """The header, by the names of a lot's fields."""
        facts = self.source.facts
        cited = full_names(check.citation for check in self.checks if check.applicable)
        sub_item = sub_items_by_part(facts.kind, self.source.header("sub_item"))[self.part]
        basis = self.source.header("acceptance_basis")
        return {
            **{name: value for name, value in facts.header.items() if value},
            "project": self.source.project,
            "lot": facts.name,
            "number": self.number,
            "location": location_of(facts),
            "sub_item": sub_item or self.part.sub_item or NONE,
            "acceptance_basis": spelled_in_full(basis) if basis else cited,
        }

    @property
    def own_source(self) -> LotSource:
        """Without what the lot's other form has, for annexes that are filed with this one alone."""
        source, facts = self.source, self.source.facts

        def is_own(item: str) -> bool:
            return item in SCOPES or part_with(facts.kind, item) == self.part

        if not self.place:
            return source
        entries = [entry for entry in facts.entries if is_own(entry.item)]
        designs = [design for design in facts.designs if is_own(design.item)]
        checks = [check for check in source.judgement.checks if is_own(check.item)]
        return replace(
            source,
            facts=structs.replace(facts, entries=entries, designs=designs),
            judgement=structs.replace(source.judgement, checks=checks),
        )

    @property
    def verdict(self) -> Text:
        own = _in_words(self.source, self.checks, lot_outcome(self.checks))
        whole = verdict_of(self.source)
        return Text.join([_OF_THIS_FORM.format(outcome=own), whole]) if self.place else whole


def forms_of(source: LotSource) -> list[LotForm]:
    """What the lot includes is no item to inspect, so it has no row."""
    kind = source.facts.kind
    checks = [check for check in source.judgement.checks if check.item not in SCOPES]
    by_part = {p: [c for c in checks if part_with(kind, c.item) == p] for p in parts_of(kind)}
    filled = {part: own for part, own in by_part.items() if own} or {parts_of(kind)[-1]: []}
    return [
        LotForm(source, part, own, place if len(filled) > 1 else 0)
        for place, (part, own) in enumerate(filled.items(), 1)
    ]


def as_filed(source: LotSource) -> LotSource:
    """Its submission leaves that day's verdict to the annex, and no signer says a thing twice."""
    submission = source.submission and _said_once(replace(source.submission, meaning=_SUBMITTED))
    return replace(
        source, submission=submission, acceptances=[*map(_said_once, source.acceptances)]
    )


def _said_once(signed: Signed) -> Signed:
    said = {words.strip(".。") for words in (signed.meaning.en, signed.meaning.zh)}
    return replace(signed, remarks=[e for e in signed.remarks if e.zh.strip(".。 ") not in said])


def result_of(source: LotSource, check: Check) -> Text:
    if not check.applicable:
        return Text.same(NONE)
    if codes := _settled_under(source, [check]):
        return _SETTLED.format(code=codes)
    return _AWAITED if _only_waits(check) else check.outcome.label


def result_cell(source: LotSource, check: Check) -> Cell:
    plain = check.outcome is Outcome.PASS or not check.applicable
    return Cell(result_of(source, check), Style.CENTRED if plain else Style.STRONG)


def verdict_of(source: LotSource) -> Text:
    return VERDICT.format(lot=source.facts.name, outcome=outcome_in_words(source))


def outcome_in_words(source: LotSource) -> Text:
    return _in_words(source, source.judgement.checks, source.judgement.outcome)


def first_found(source: LotSource, settlement: Settlement) -> Text:
    check = settlement.found
    unmet = [named(line.label, line.text) for line in check.sums if line.holds is False]
    elsewhere = settlement.found_in if settlement.found_in != source.facts.name else None
    why = unmet or [*check.missing, *check.notes]
    return lines([elsewhere, named(check_name(check), check.outcome.label), *why[:MOST_SUMS]])


def _only_waits(check: Check) -> bool:
    waits = check.outcome is Outcome.INCOMPLETE and check.only_waits
    return waits and all(point.within for point in check.points)


def _settled_under(source: LotSource, checks: Sequence[Check]) -> str:
    keys = {check.key for check in checks}
    return ", ".join(each.code for each in source.settlements if each.answers in keys)


def _in_words(source: LotSource, checks: Sequence[Check], outcome: Outcome) -> Text:
    wanting = list(filter(is_wanting, checks))
    unsettled = [check for check in wanting if not _settled_under(source, [check])]
    if outcome is Outcome.PASS or not wanting:
        return outcome.label
    if not all(map(_only_waits, unsettled)):
        return lot_outcome(unsettled).label
    if not (codes := _settled_under(source, wanting)):
        return _PENDING if any(c.applicable and c not in wanting for c in checks) else ONLY_STRENGTH
    return Text.join([ACCEPTABLE.format(codes=codes), *([ONLY_STRENGTH] if unsettled else [])])
