"""The strength sheet and the other papers on one subject, as a clerk would file them."""

from dataclasses import replace

from django.core.files.base import ContentFile
from msgspec import structs

from inspections.services.attachments import attach_report
from inspections.services.signing.sub_items import sub_item_of
from reports.documents import Format
from reports.records import first_layout
from reports.records.loading import lot_source
from reports.records.lot import lot_record
from reports.records.nonconformance import notice
from reports.records.strength import strength_record
from reports.records.sub_item import sub_item_record
from tests.reports.reading import pdf_pages, printed
from tests.reports.signing import accept
from tests.reports.sources import cubes, source_of
from tests.support.signing import accepted, settled


def pages_of(document, language="zh"):
    return pdf_pages(Format.PDF.render(document, language))


def test_sources_and_digests_stand_in_the_annex_alone(site):
    lot = site.strength_lot("33.0")
    for document in (strength_record(lot_source(lot, "")), notice(lot.nonconformances.get(), "")):
        *form, annex = pages_of(document)
        assert "《混凝土强度检验评定标准》GB/T50107-2010第5.2.2条" in form[0]
        for words in ("间接来源", "审计日志"):
            assert (words in "".join(form), words in annex) == (False, True)


def test_what_was_accepted_by_a_route_names_the_nonconformance_and_the_report(site):
    lot = site.strength_lot("33.0", sub_item="Concrete")  # under 1.15 × 30 = 34.5
    settled(site, lot, "recalculation")
    first = pages_of(strength_record(lot_source(accepted(site, lot), "")), "en")[0]
    assert ("ConclusionFailDealtwith:NC-001" in first, "R-204" in first) == (True, True)
    summary = printed(sub_item_record(sub_item_of(lot), ""))
    assert ("dealt with under NC-001 R-204" in summary, "Fail" in summary) == (True, False)


def test_a_sheet_that_the_first_edition_sealed_keeps_its_marks_and_has_no_annex(site):
    source = lot_source(accepted(site, site.strength_lot(40)), "")
    sealed_then = replace(source, judgement=structs.replace(source.judgement, edition="2026.1"))
    found = printed(strength_record(sealed_then))
    for words in ("5.2.2 [secondary] Method", "Verdict then: Pass", "Sources of the limits"):
        assert words in found
    assert ("Annex" in found, "Audit log entry" in found) == (False, True)


def test_a_file_that_came_after_signing_is_listed_in_the_annex(site):
    lot = site.strength_lot(40)
    accept(site, lot, "同意验收")
    attach_report(site.lab, lot.sets.get().result, file=ContentFile(b"stamped", "late.pdf"))
    source = lot_source(site.judged(lot), "")
    seal = lot.signatures.get(meaning="addendum").code
    for describe in (lot_record, strength_record):
        first, *_, annex = pages_of(describe(source))
        assert f"{site.project.today()}late.pdf{seal}" in annex
        assert first.count("同意验收") == 1


def test_the_first_editions_records_keep_their_word_for_incomplete():
    source = source_of(sets=[cubes("S1", "40"), cubes("S2")])
    found = printed(first_layout.lot_record(source), "zh")
    assert ("L1 检验批判定：未齐全" in found, "资料不全" in found) == (True, False)
