"""All that a lot's records are made from. What was judged stays as it was signed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from inspections.standards.core.checks import Check, Judgement, Outcome
from inspections.standards.core.facts import LotFacts
from inspections.standards.core.text import Text

from ..documents.description import Block, Document, Provenance

FIRST_EDITION = "2026.1"  # whose records had their sources and digests on the form itself
_FIRST_WORDS = {Outcome.INCOMPLETE: Text("Incomplete", "未齐全")}


def as_first_worded(outcome: Outcome) -> Text:
    """The word that the first edition's records print for it."""
    return _FIRST_WORDS.get(outcome, outcome.label)


@dataclass(frozen=True)
class Signed:
    name: str
    on: date
    meaning: Text
    remarks: Sequence[Text] = ()


@dataclass(frozen=True)
class LabReport:
    lab: str = ""
    commission_number: str = ""
    report_number: str = ""


@dataclass(frozen=True, kw_only=True)
class Amendment:
    """One correction of the evidence."""

    on: date
    by: str
    subject: Text
    change: Text
    reason: str
    item: str = ""  # of an entry; empty for a set, its result, a batch or a member


@dataclass(frozen=True, kw_only=True)
class Settlement:
    """A closed nonconformance that the lot's acceptance rests on."""

    code: str
    found: Check  # as it stood when the nonconformance was opened
    found_in: str  # the lot or assessment
    route: Text
    organisation: str
    reference: str  # the number of the report or plan
    closed_on: date
    answers: tuple[str, str] | None = None  # the key of a check that still does not pass


@dataclass(frozen=True)
class Done:
    """Who recorded or confirmed something, and when."""

    by: str
    on: date
    note: str = ""
    instrument: str = ""  # that an entry was taken with


@dataclass(frozen=True)
class Addendum:
    """Files that came after the acceptance, and changed no figure."""

    on: date
    files: Sequence[str]
    seal: str


@dataclass(frozen=True)
class Registered:
    """What the register says of a batch or a set, and no verdict depends on."""

    location: str = ""
    by: str = ""  # a batch's supplier, or a set's sampler


@dataclass(frozen=True, kw_only=True)
class LotSource:
    project: str
    facts: LotFacts
    judgement: Judgement
    provenance: Provenance
    submission: Signed | None = None
    acceptances: Sequence[Signed] = ()  # pending strength and then confirmed are two
    lab_reports: Mapping[int, LabReport] = field(default_factory=dict)  # by result
    amendments: Sequence[Amendment] = ()
    settlements: Sequence[Settlement] = ()
    confirmations: Mapping[str, Done] = field(default_factory=dict)  # by the limit's terms
    recorded: Mapping[int | None, Done] = field(default_factory=dict)  # by entry
    batches: Mapping[int, Registered] = field(default_factory=dict)
    sets: Mapping[str, Registered] = field(default_factory=dict)  # by number
    releases: Sequence[tuple[str, Done]] = ()  # of hold points, by their codes
    addenda: Sequence[Addendum] = ()

    @property
    def prints_as_first_issued(self) -> bool:
        """Its sheets may lie in an archive, so they keep every word and its place."""
        return bool(self.acceptances) and self.judgement.edition == FIRST_EDITION

    def header(self, name: str) -> str:
        return self.facts.header.get(name, "")

    def document(self, title: Text, blocks: Sequence[Block]) -> Document:
        return Document(
            title=title,
            subject=self.facts.name,
            number=self.header("number"),
            provenance=self.provenance,
            blocks=blocks,
        )
