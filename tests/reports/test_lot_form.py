"""The lot form as a clerk would file it."""

from datetime import timedelta

from django.utils import timezone

from inspections.models.confirmations import LimitConfirmation
from inspections.models.instruments import Instrument
from inspections.services.entries import correct_entry, record_entry
from inspections.services.instruments import register
from inspections.services.signing.concerns import lot_concerns
from reports.documents import Format
from reports.records.loading import lot_source
from reports.records.lot import lot_record
from tests.reports.reading import pdf_pages, printed, workbook
from tests.reports.sources import cubes, source_of
from tests.support.cast_lot import cast_lot
from tests.support.signing import accepted, settled


def pages_of(source, language="zh"):
    return pdf_pages(Format.PDF.render(lot_record(source), language))


def test_cast_concrete_prints_a_form_for_each_sub_item_and_the_rest_in_annexes(site):
    lot = accepted(site, cast_lot(site, sub_item="现浇结构", number="02-7"))
    source = lot_source(lot, "https://site.example")
    concrete, structure, *annexes = pages_of(source)
    for words in (
        "混凝土施工检验批",
        "编号：02-7-1",
        "分项工程名称混凝土施工单位",
        "GB/T50107-2010第",
        "验收依据《混凝土结构工程施工质量验收规范》GB50204-2015",
    ):
        assert words in concrete
    for words in ("外观及尺寸偏差检验批", "编号：02-7-2", "分项工程名称现浇结构", "截面尺寸"):
        assert words in structure
    assert ("截面尺寸" in concrete, "混凝土强度" in structure) == (False, False)
    for words in ("间接来源", source.facts.seed, "本检验批包含的内容", lot.verdict.facts_digest):
        assert words not in concrete + structure
        assert words in "".join(annexes)
    today = site.project.today()
    assert "检查方法及器具检查日期检查人" in annexes[0]
    assert f"{today}Inspector" in annexes[0]
    assert "项目专业质量检查员：Inspector（SiteQA电子签认）" in annexes[0]
    sheets = workbook(Format.XLSX.render(lot_record(source), "zh"), read_only=True).worksheets
    assert [sheet["A2"].value for sheet in sheets[:2]] == ["编号：02-7-1", "编号：02-7-2"]


def test_the_signers_of_a_sub_item_see_that_it_covers_the_other_form(site, pages_as):
    lot = site.lot("ordinary-concrete", division="Frame", sub_item="Cast structure")
    for route in ("sub-item", "sub-division"):
        assert "forms for “Concrete”" in pages_as(site.supervisor).get(site.url(route, lot)).text


def test_a_lot_accepted_by_a_route_says_so_on_its_first_page(site):
    lot = site.strength_lot("33.0")  # under 1.15 × 30 = 34.5
    settled(site, lot, "recalculation")
    first, *rest = pages_of(lot_source(accepted(site, lot), ""), "en")
    for words in ("NC-001", "33.0<1.15×30", "designer'srecalculation", "Designinstitute", "R-204"):
        assert words in first
    assert "Dealtwith:NC-001" in first
    assert "acceptableasdealtwithunderNC-001" in first
    assert first.count("Fail") == 1  # what was first found
    assert "computedfromtheevidence:Fail" in rest[-1]


def test_a_failure_that_nothing_answers_for_still_reads_as_one(site):
    lot = site.strength_lot("33.0", name="L1")
    settled(site, lot, "recalculation")
    site.result(lot.sets.get(), "31.0", reason="Misread")
    first = pages_of(lot_source(site.judged(lot), ""), "en")[0]
    assert ("VerdictonL1:Fail" in first, "Dealtwith:" in first) == (True, False)


def test_a_result_that_is_awaited_is_not_called_incomplete():
    first = pages_of(source_of(sets=[cubes("S1", "40"), cubes("S2")]))[0]
    assert "L1检验批判定：强度待评定" in first


def test_a_draft_standard_is_cited_by_its_name():
    found = printed(lot_record(source_of("precast-delivery")), "en")
    assert "Accepted to DBJ/T45, Core-grouted prefabricated concrete structures" in found
    assert "Grouted" not in found


def test_a_supervisor_confirms_an_unverified_limit_once_for_the_project(site, pages_as):
    lot, item = site.lot("uploaded-results"), "erection.level"
    record_entry(site.inspector, lot, item=item, member="Q1", values={"deviation": 1})
    site.judged(lot)

    def told():
        annex = pages_of(lot_source(lot, ""), "en")[-1]
        return bool(lot_concerns([lot])[lot.pk].unverified_limits), "unverified" in annex, annex

    url, form = site.url("unverified-limits"), {"items": [item], "copy": "GB 50204-2015, p. 41"}
    pages_as(site.inspector).post(url, form)
    assert "Choose the" in pages_as(site.supervisor).post(url, {"copy": "x"}).text
    assert told()[:2] == (True, True)
    for _ in range(2):
        pages_as(site.supervisor).post(url, form)
    assert LimitConfirmation.objects.count() == 1
    *unverified, annex = told()
    assert unverified == [False, False]
    assert f"ConfirmedbySupervisoron{site.project.today()},against:GB50204-2015,p.41" in annex


def test_the_original_record_names_the_instrument_and_the_day_of_a_mended_reading(site):
    lot, read_at = site.lot("uploaded-results"), timezone.now() - timedelta(days=3)
    tape = register(site.inspector, site.project, Instrument, name="Tape", number="T-7")
    reading = {"item": "erection.level", "member": "Q1", "values": {"deviation": 4}}
    entry = record_entry(site.inspector, lot, instrument=tape, taken_at=read_at, **reading)
    correct_entry(site.inspector, entry, values={"deviation": 1}, reason="Slip")
    found = printed(lot_record(lot_source(site.judged(lot), "")))
    assert f"Instrument: Tape T-7 {site.days_ago(3)} Inspector" in found
