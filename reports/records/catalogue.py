"""The records that a lot can have, and who may read each."""

from collections.abc import Callable
from dataclasses import dataclass

from inspections.models.projects import EVERYONE, SITE_TEAM, Role
from inspections.standards.core.checks import Judgement
from inspections.standards.core.facts import LotFacts
from inspections.standards.core.text import Text

from ..documents.description import Document
from . import assessment, concealed, coring, fibre, first_layout, lot, pours, request, strength
from .source import LotSource

FIRST_LAYOUT = "lot-first-layout"


@dataclass(frozen=True)
class LotRecord:
    name: Text
    describe: Callable[[LotSource], Document]
    concerns: Callable[[Judgement], object]
    readers: tuple[Role, ...] = SITE_TEAM
    needs: Callable[[LotFacts], object] | None = None  # besides, of the lot's evidence
    of_concrete: bool = False  # filed with the form for concrete work, where a lot prints two


def _any(judgement: Judgement) -> bool:
    return True


# In the order in which they are filed.
LOT_RECORDS = {
    "request": LotRecord(request.TITLE, request.request_record, _any),
    "lot": LotRecord(lot.NAME, lot.lot_record, _any),
    FIRST_LAYOUT: LotRecord(first_layout.NAME, first_layout.lot_record, first_layout.was_issued_so),
    "strength": LotRecord(
        strength.TITLE, strength.strength_record, strength.has_strength, EVERYONE, of_concrete=True
    ),
    "assessment": LotRecord(
        assessment.TITLE, assessment.assessment_record, lambda judgement: False
    ),
    "coring": LotRecord(coring.TITLE, coring.coring_record, coring.coring_checks),
    "fibre": LotRecord(fibre.TITLE, fibre.fibre_record, fibre.fibre_checks),
    "concealed": LotRecord(concealed.TITLE, concealed.concealed_record, concealed.concealed_checks),
    "pouring": LotRecord(
        pours.POURING, pours.pouring_record, _any, needs=pours.poured, of_concrete=True
    ),
    "grouting": LotRecord(pours.GROUTING, pours.grouting_record, _any, needs=pours.grouted),
    "sampling": LotRecord(
        pours.SAMPLING, pours.sampling_record, _any, needs=pours.sampled, of_concrete=True
    ),
}


def records_for(
    judgement: Judgement, *, of_assessment: bool = False, facts: LotFacts | None = None
) -> dict[str, LotRecord]:
    codes = [
        code
        for code, record in LOT_RECORDS.items()
        if record.concerns(judgement) and (not record.needs or (facts and record.needs(facts)))
    ]
    if of_assessment:
        codes = ["assessment", *(code for code in codes if code in ("coring", "fibre"))]
    return {code: LOT_RECORDS[code] for code in codes}
