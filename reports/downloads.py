"""A record or a dossier as a response, for the pages and the API alike."""

import io
from collections.abc import Collection

from django.conf import settings
from django.core.files.storage import default_storage
from django.http import FileResponse, Http404, HttpRequest
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from inspections.language import translate
from inspections.models.dossiers import Dossier
from inspections.models.findings import Finding
from inspections.models.lots import Lot
from inspections.models.members import Member
from inspections.models.nonconformances import Nonconformance
from inspections.models.projects import SITE_TEAM, Project
from inspections.models.site_forms import SiteForm
from inspections.models.specimens import SpecimenSet
from inspections.services.access import require_role
from inspections.services.refusals import Conflict
from inspections.services.signing.sub_divisions import sub_division_of
from inspections.services.signing.sub_items import sub_item_of
from inspections.services.site_forms import layout_of
from inspections.standards.core.text import Text

from .documents import LANGUAGES, Format
from .documents.description import Document
from .names import safe_name
from .records import sub_division, sub_item
from .records.catalogue import LOT_RECORDS, records_for
from .records.certificate import certificate
from .records.finding import FINDING_RECORDS
from .records.ledger import books_of, ledger
from .records.loading import lot_source
from .records.nonconformance import NONCONFORMANCE_RECORDS
from .site_forms.printing import name_of, on_site_form

RECORD_PATH = "<int:pk>/records/<slug:record>.<slug:language>.<slug:extension>"
LEDGER_PATH = "sets/ledger/<int:book>.<slug:language>.<slug:extension>"
SITE_FORM_PATH = "lots/<int:lot_id>/forms/<int:pk>.<slug:language>.xlsx"
SUB_ITEM, SUB_DIVISION, CERTIFICATE = "sub-item", "sub-division", "certificate"
_LONGEST_ID = 18


def site_url(request: HttpRequest) -> str:
    return settings.SITEQA_URL or request.build_absolute_uri("/")


def lot_record_response(
    request: HttpRequest, roles: Collection[str], lot: Lot, record: str, **form: str
) -> FileResponse:
    """`?verdict=ID` asks for an earlier verdict's record."""
    if record == SUB_ITEM:
        require_role(roles, SITE_TEAM)
        document = sub_item.sub_item_record(sub_item_of(lot), site_url(request))
        return record_response(sub_item.TITLE, document, **form)
    if record == SUB_DIVISION and lot.division:
        require_role(roles, SITE_TEAM)
        document = sub_division.sub_division_record(sub_division_of(lot), site_url(request))
        return record_response(sub_division.TITLE, document, **form)
    if record not in LOT_RECORDS:
        raise Http404
    wanted, verdict = LOT_RECORDS[record], None
    require_role(roles, wanted.readers)
    if asked := request.GET.get("verdict"):
        if not asked.isdecimal() or len(asked) > _LONGEST_ID:
            raise Http404
        verdict = get_object_or_404(lot.verdicts, pk=asked)
    source = lot_source(lot, site_url(request), verdict)
    if record not in records_for(
        source.judgement, of_assessment=lot.is_assessment, facts=source.facts
    ):
        raise Http404(_("This lot has no such record."))
    return record_response(wanted.name, wanted.describe(source), **form)


def nonconformance_record_response(
    request: HttpRequest, nonconformance: Nonconformance, record: str, **form: str
) -> FileResponse:
    if record not in NONCONFORMANCE_RECORDS:
        raise Http404
    name, describe = NONCONFORMANCE_RECORDS[record]
    return record_response(name, describe(nonconformance, site_url(request)), **form)


def finding_record_response(
    request: HttpRequest, finding: Finding, record: str, **form: str
) -> FileResponse:
    if record not in FINDING_RECORDS:
        raise Http404
    document = FINDING_RECORDS[record](finding, site_url(request))
    return record_response(document.title, document, **form)


def member_record_response(
    request: HttpRequest, member: Member, record: str, **form: str
) -> FileResponse:
    if record != CERTIFICATE:
        raise Http404
    document = certificate(member, site_url(request))
    return record_response(document.title, document, **form)


def ledger_response(project: Project, book: int, **form: str) -> FileResponse:
    sets = SpecimenSet.objects.filter(project=project)
    if book not in books_of(sets):
        raise Http404
    document = ledger(project, sets, book)
    return record_response(document.title, document, **form)


def site_form_response(request: HttpRequest, lot: Lot, form_id: int, language: str) -> FileResponse:
    """On any blank for the lot's kind, so that one can be tried before it is put in use."""
    form = get_object_or_404(SiteForm, project=lot.project_id, kind=lot.kind, pk=form_id)
    if problems := layout_of(form).problems:
        raise Conflict(" ".join(map(translate, problems)))
    if language not in LANGUAGES:
        raise Http404
    if (content := on_site_form(form, lot_source(lot, site_url(request)), language)) is None:
        raise Http404(_("This lot has no such record."))
    return file_download(content, lot.name, name_of(form).into(language), Format.XLSX)


def dossier_response(dossier: Dossier) -> FileResponse:
    if dossier.state != Dossier.State.READY:
        raise Conflict(_("This dossier is not ready."))
    try:
        archive = default_storage.open(dossier.path)
    except FileNotFoundError:
        raise Conflict(_("The file store no longer holds this zip. Make a new dossier.")) from None
    day = dossier.requested_at.astimezone(dossier.project.zone).date()
    name = f"{safe_name(str(dossier))} {day}.zip"
    response = FileResponse(archive, as_attachment=True, filename=name)
    response["Cache-Control"] = "private, no-cache"
    return response


def record_response(name: Text, document: Document, language: str, extension: str) -> FileResponse:
    if language not in LANGUAGES or extension not in list(Format):
        raise Http404
    kind = Format(extension)
    return file_download(
        kind.render(document, language), document.subject, name.into(language), kind
    )


def file_download(content: bytes, subject: str, name: str, kind: Format) -> FileResponse:
    response = FileResponse(
        io.BytesIO(content),
        as_attachment=kind is not Format.PDF,
        filename=f"{safe_name(subject)} {name.replace(':', ',')}.{kind}",
        content_type=kind.content_type,
    )
    response["Cache-Control"] = "private, no-cache"
    return response
