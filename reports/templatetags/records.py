"""Side cards of downloads."""

from collections.abc import Mapping
from typing import Any

from django import template
from django.urls import reverse
from django.utils.translation import get_language

from inspections.models.base import Record
from inspections.models.findings import Finding
from inspections.models.lots import Lot
from inspections.models.members import Member
from inspections.models.nonconformances import Nonconformance
from inspections.models.projects import Project
from inspections.models.specimens import SpecimenSet
from inspections.models.verdicts import Verdict
from inspections.standards.core.text import Text

from ..documents import LANGUAGES, Format
from ..downloads import CERTIFICATE, SUB_DIVISION, SUB_ITEM
from ..records import certificate, finding, ledger, sub_division, sub_item
from ..records.catalogue import records_for
from ..records.loading import printed_verdict
from ..records.nonconformance import NONCONFORMANCE_RECORDS
from ..site_forms.printing import forms_in_use, name_of

register = template.Library()


@register.inclusion_tag("reports/records.html", takes_context=True)
def lot_records(
    context: template.RequestContext, lot: Lot, verdict: Verdict | None = None
) -> dict[str, Any]:
    printed, signing = printed_verdict(lot, verdict)
    records = (
        records_for(printed.judgement, of_assessment=lot.is_assessment, facts=printed.facts)
        if printed
        else {}
    )
    names = {
        code: record.name
        for code, record in records.items()
        if context["request"].roles.intersection(record.readers)
    }
    query = f"?verdict={verdict.pk}" if verdict else ""
    used = forms_in_use(lot) if "lot" in names and not verdict else []
    own_forms = [
        (name_of(each), reverse("lot-site-form", args=[lot.project_id, lot.pk, each.pk, "zh"]))
        for each in used
    ]
    card = _card("lot-record", lot, names, query)
    return card | {"draft": not signing.acceptances, "own_forms": own_forms}


@register.inclusion_tag("reports/records.html")
def nonconformance_records(nonconformance: Nonconformance) -> dict[str, Any]:
    names = {code: name for code, (name, _) in NONCONFORMANCE_RECORDS.items()}
    return _card("nonconformance-record", nonconformance, names)


@register.inclusion_tag("reports/records.html")
def sub_item_records(lot: Lot) -> dict[str, Any]:
    """Of the sub-item that this lot is in."""
    return _card("lot-record", lot, {SUB_ITEM: sub_item.TITLE})


@register.inclusion_tag("reports/records.html")
def sub_division_records(lot: Lot) -> dict[str, Any]:
    return _card("lot-record", lot, {SUB_DIVISION: sub_division.TITLE})


@register.inclusion_tag("reports/records.html")
def finding_records(raised: Finding) -> dict[str, Any]:
    names = {code: finding.title_of(raised, code) for code in finding.FINDING_RECORDS}
    return _card("finding-record", raised, names)


@register.inclusion_tag("reports/records.html")
def member_records(member: Member) -> dict[str, Any]:
    names = {CERTIFICATE: certificate.TITLE} if certificate.plant_lot_of(member) else {}
    return _card("member-record", member, names)


@register.inclusion_tag("reports/records.html")
def ledger_records(project: Project) -> dict[str, Any]:
    books = ledger.books_of(SpecimenSet.objects.filter(project=project))
    numbered = (Text.join([ledger.TITLE, Text.same(str(book))], " ", " ") for book in books)
    names = numbered if len(books) > 1 else [ledger.TITLE]
    return _links("ledger", {(project.pk, book): name for book, name in enumerate(names, 1)})


def _card(route: str, owner: Record, names: Mapping[str, Text], query: str = "") -> dict[str, Any]:
    return _links(route, {(owner.project_id, owner.pk, c): n for c, n in names.items()}, query)


def _links(route: str, names: Mapping[tuple[Any, ...], Text], query: str = "") -> dict[str, Any]:
    """`names` are by the route's first arguments. The page's own language comes first."""

    def links(start: tuple[Any, ...], language: str) -> dict[str, str]:
        return {kind: reverse(route, args=[*start, language, kind]) + query for kind in Format}

    own, other = sorted(LANGUAGES, key=lambda each: not (get_language() or "").startswith(each))
    records = [(name, links(start, own), links(start, other)) for start, name in names.items()]
    return {"records": records, "other_language": LANGUAGES[other]}
