"""A lot's evidence as it stands, and the rules that it is to be judged by. Reads only."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from msgspec import structs

from ..models.digests import canonical_json, sha256
from ..models.lots import Lot
from ..models.signing import SIGNED_STATES, signatures_in_force
from ..models.verdicts import Verdict
from ..signing.older_rules import judge_as_signed
from ..standards.core.checks import Judgement
from ..standards.core.facts import LotFacts
from ..standards.core.kinds import LotKind
from ..standards.editions import facts_under, kind_under
from ..standards.gb55032.labs import LAB
from ..standards.judging import judge_added, judge_lot
from ..standards.registry import EDITION
from .facts.grout import bears_on_grout
from .facts.lots import entries_after, gather_facts
from .facts.shared_tests import SHARED_ITEMS


@dataclass
class Case:
    """Today's rules apply, unless the lot stands accepted under an older edition."""

    lot: Lot
    gathered: LotFacts
    older_acceptance: Verdict | None = None

    @property
    def kind(self) -> LotKind:
        signed = self.older_acceptance
        return kind_under(signed.edition, self.lot.checklist) if signed else self.lot.checklist

    @cached_property
    def facts(self) -> LotFacts:
        signed = self.older_acceptance
        return facts_under(signed.edition, self.gathered) if signed else self.gathered

    @cached_property
    def facts_json(self) -> bytes:
        return canonical_json(self.facts)

    @cached_property
    def facts_digest(self) -> str:
        return sha256(self.facts_json)

    @cached_property
    def judgement(self) -> Judgement:
        if signed := self.older_acceptance:
            return judge_as_signed(signed.facts, signed.judgement, self.facts)
        return judge_lot(self.facts)

    def bears_out(self, verdict: Verdict | None) -> bool:
        """Whether these very facts, by these rules, give that verdict."""
        return (
            verdict is not None
            and (verdict.facts_digest, verdict.edition)
            == (self.facts_digest, self.judgement.edition)
            and self.judgement.agrees_with(verdict.judgement)
        )

    def as_verdict(self) -> Verdict:
        lot, judgement = self.lot, self.judgement
        verdict = Verdict(
            project_id=lot.project_id,
            lot=lot,
            outcome=judgement.outcome.value,
            edition=judgement.edition,
            facts_json=self.facts_json.decode(),
            facts_digest=self.facts_digest,
            judgement_json=canonical_json(judgement).decode(),
            interim=lot.verdict_id is not None and lot.outcome == judgement.outcome,
        )
        verdict.facts, verdict.judgement = self.facts, judgement
        return verdict


def cases_of(lots: Sequence[Lot]) -> list[Case]:
    """Of lots of one project, with all their evidence read afresh."""
    return cases_on(lots, gather_facts(lots))


def cases_on(lots: Sequence[Lot], facts: Mapping[int, LotFacts]) -> list[Case]:
    """On these facts, by lot id. They need not be stored yet, as in a preview."""
    older = _older_acceptances(lots)
    return [Case(lot, facts[lot.pk], older.get(lot.pk)) for lot in lots]


def appended_case(lot: Lot) -> Case | None:
    """From the last verdict and the entries since, so that a large lot is not read again.

    None unless new entries are all that has happened, and nothing else depends on them.
    """
    last, kind = lot.verdict, lot.checklist
    if lot.appended_up_to != lot.revision or not kind.planned or kind.spans_lots:
        return None
    if last is None or last.edition != EDITION:
        return None
    known = last.facts.entries
    added = entries_after(lot, known[-1].id or 0 if known else 0)
    if any(
        bears_on_grout(entry.item) or entry.item in SHARED_ITEMS or LAB.name in entry.values
        for entry in added
    ):
        return None
    case = Case(lot, structs.replace(last.facts, entries=[*known, *added]))
    case.judgement = judge_added(last.judgement, case.facts, {entry.item for entry in added})
    return case


def _older_acceptances(lots: Sequence[Lot]) -> dict[int, Verdict]:
    signed = [lot for lot in lots if lot.state in SIGNED_STATES]
    if not signed:
        return {}
    ids = [each.last.verdict_id for each in signatures_in_force(signed).values() if each.last]
    return {v.lot_id: v for v in Verdict.objects.filter(pk__in=ids).exclude(edition=EDITION)}
