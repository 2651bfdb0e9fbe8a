"""Reading from the database what a lot's records print."""

from dataclasses import dataclass, field, replace
from datetime import datetime

from django.db.models.functions import Coalesce
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.models.batches import batches_of
from inspections.models.entries import Entry
from inspections.models.lots import Lot
from inspections.models.projects import Project
from inspections.models.signing import Meaning, Signature
from inspections.models.specimens import Result, sets_of
from inspections.models.verdicts import Verdict
from inspections.services.confirmations import confirmations_of
from inspections.services.instruments import day_taken
from inspections.services.refusals import Conflict
from inspections.services.signing.addenda import addenda_to
from inspections.services.staleness import chunks
from inspections.standards.core.facts import LotFacts
from inspections.standards.core.text import Text

from .amendments import amendments_of
from .settlements import settlements_of
from .signatures import day_of, sealed, signed, unsealed
from .source import Addendum, Done, LabReport, LotSource, Registered

_VERDICT = Text(
    "Verdict {id} · rules {edition} · evidence {digest}",
    "判定 {id} · 规则版本 {edition} · 证据摘要 {digest}",
)
_REOPENED = Text(
    "This acceptance no longer stands. The lot was reopened on {day}: {reason}",
    "本验收已失效。该检验批已于 {day} 重新开启：{reason}",
)
_ACCEPTED_AGAIN = Text(
    "A new acceptance replaced this one on {day}.", "本验收已于 {day} 被新的验收取代。"
)
_FOR_REVIEW = Text(
    "Marked for review: the evidence has changed since signing. This is the record as signed.",
    "待复核：签认后证据发生变化。以下为签认时的记录。",
)
_EARLIER = Text("A newer verdict has replaced this one.", "本判定已被新的判定取代。")
_STALE = Text("Newer evidence is still being judged.", "尚有新的证据正在判定。")
_CHANGED = Text("The evidence changed after this submission.", "报验后证据有变化。")
_OF_BATCH, _OF_SET = ("pk", "location", "supplier"), ("number", "location", "sampler")
_IDS_A_QUERY = 5000
_ACCEPTING = (Meaning.ACCEPT, Meaning.ACCEPT_PENDING, Meaning.CONFIRM)


@dataclass
class Round:
    """From a submission to the return, reopening or new acceptance that ended it, if one has."""

    submission: Signature | None = None
    acceptances: list[Signature] = field(default_factory=list)
    ended_by: Signature | None = None


def lot_source(lot: Lot, site_url: str, verdict: Verdict | None = None) -> LotSource:
    """Of this verdict; by default of the one that stands signed, or else of the newest."""
    verdict, signing = printed_verdict(lot, verdict)
    if verdict is None:
        raise Conflict(_("This lot has not been judged yet. Try again in a moment."))
    project, facts = lot.project, verdict.facts
    footer = [_VERDICT.format(id=verdict.pk, edition=verdict.edition, digest=verdict.facts_digest)]
    submission, acceptances = signing.submission, signing.acceptances
    if acceptances:
        provenance = sealed(acceptances[-1], site_url, footer, _since_signing(lot, signing))
        until, seen = acceptances[-1].created_at, acceptances[0].verdict_id
    else:
        is_newest = verdict.pk == lot.verdict_id
        warning = (_STALE if lot.is_stale else None) if is_newest else _EARLIER
        provenance = unsealed(project, verdict.created_at, footer, warning)
        until, seen = timezone.now() if is_newest else verdict.created_at, verdict.pk
    changed = [_CHANGED] if submission and submission.verdict_id != seen else []
    return LotSource(
        project=acceptances[-1].statement.project.name if acceptances else project.name,
        facts=facts,
        judgement=verdict.judgement,
        provenance=provenance,
        submission=signed(submission, project, *changed) if submission else None,
        acceptances=[signed(each, project) for each in acceptances],
        lab_reports=_lab_reports(facts),
        amendments=amendments_of(lot, facts, until),
        settlements=settlements_of(lot, verdict, until),
        confirmations=confirmed_limits(project, until),
        recorded=_recorded(facts, project),
        batches={pk: Registered(*said) for pk, *said in batches_of(lot).values_list(*_OF_BATCH)},
        sets={number: Registered(*said) for number, *said in sets_of(lot).values_list(*_OF_SET)},
        releases=[
            (each.statement.subject["point"], Done(each.signer_name, day, each.comment))
            for each in lot.signatures.filter(meaning=Meaning.RELEASE).order_by("pk")
            for day in [day_of(each.created_at, project)]
        ],
        addenda=[
            Addendum(day_of(each.created_at, project), names, each.code)
            for each, names in addenda_to(acceptances[0] if acceptances else None)
            if not signing.ended_by or each.pk < signing.ended_by.pk
        ],
    )


def confirmed_limits(project: Project, until: datetime | None) -> dict[str, Done]:
    return {
        terms: Done(str(each.created_by), day_of(each.created_at, project), each.copy)
        for terms, each in confirmations_of(project.pk, until).items()
    }


def printed_verdict(lot: Lot, wanted: Verdict | None = None) -> tuple[Verdict | None, Round]:
    """The verdict that the records print, and the signatures that go with it."""
    rounds = _rounds(lot)
    if wanted is None:
        standing = rounds[-1]
        return standing.acceptances[-1].verdict if standing.acceptances else lot.verdict, standing
    for each in reversed(rounds):
        signed_ids = [signature.verdict_id for signature in each.acceptances]
        if wanted.pk in signed_ids:
            up_to = len(signed_ids) - signed_ids[::-1].index(wanted.pk)
            return wanted, Round(each.submission, each.acceptances[:up_to], each.ended_by)
    return wanted, Round()


def _rounds(lot: Lot) -> list[Round]:
    rounds = [Round()]
    for signature in lot.signatures.order_by("pk"):
        if signature.meaning == Meaning.SUBMIT:
            rounds.append(Round(signature))
        elif signature.meaning in _ACCEPTING:
            if rounds[-1].acceptances and signature.meaning != Meaning.CONFIRM:  # after a review
                rounds[-1].ended_by = signature
                rounds.append(Round(rounds[-1].submission))
            rounds[-1].acceptances.append(signature)
        elif signature.meaning in (Meaning.RETURN, Meaning.REOPEN):
            rounds[-1].ended_by = signature
            rounds.append(Round())
    return rounds


def _since_signing(lot: Lot, signing: Round) -> Text | None:
    if ended := signing.ended_by:
        day = ended.created_at.astimezone(lot.project.zone).date()
        said = _REOPENED if ended.meaning == Meaning.REOPEN else _ACCEPTED_AGAIN
        return said.format(day=day, reason=ended.comment)
    return _FOR_REVIEW if lot.needs_review else None


def _lab_reports(facts: LotFacts) -> dict[int, LabReport]:
    ids = [each.result.id for each in facts.sets if each.result]
    results = Result.with_unpublished.only("lab", "commission_number", "report_number").in_bulk(ids)
    return {
        pk: LabReport(result.lab, result.commission_number, result.report_number)
        for pk, result in results.items()
    }


def _recorded(facts: LotFacts, project: Project) -> dict[int | None, Done]:
    """An entry from a tablet names who took it and when; any other, who sent it."""
    who, when = Coalesce("author__name", "created_by__name"), Coalesce("taken_at", "created_at")
    columns = ("pk", who, when, "instrument__name", "instrument__number")
    found: dict[int | None, Done] = {}
    for entries in chunks(facts.entries, _IDS_A_QUERY):
        rows = Entry.with_unpublished.filter(pk__in=[entry.id for entry in entries])
        for pk, name, moment, *instrument in rows.values_list(*columns):
            used = " ".join(filter(None, instrument))
            found[pk] = Done(name or "", day_of(moment, project), instrument=used)
        if any(entry.correction for entry in entries):
            for mended in rows.exclude(corrects=None).select_related("corrects"):
                found[mended.pk] = replace(found[mended.pk], on=day_taken(mended, project))
    return found
