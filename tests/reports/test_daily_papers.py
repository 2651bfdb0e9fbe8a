import io

import pytest
from django.core.files.base import ContentFile
from PIL import Image
from pypdf import PdfReader

from inspections.services.attachments import attach_to_entry
from inspections.services.entries import record_entry
from inspections.services.findings import raise_finding
from reports.records import certificate, ledger
from reports.records.loading import lot_source
from tests.reports.reading import Printed, downloaded, printed, workbook
from tests.support.signing import submitted


def photo():
    Image.new("RGB", (40, 30), "grey").save(data := io.BytesIO(), "PNG")
    return ContentFile(data.getvalue(), "bars.png")


@pytest.fixture
def paper(site, pages_as):
    client = pages_as(site.supervisor)

    def download(route, *subject, language="en", kind="pdf"):
        return downloaded(client, site.url(route, *subject, language, kind))

    return download


def test_the_request_is_no_draft_once_the_lot_is_submitted(site, paper):
    lot = site.strength_lot(40, name="L1", supervision_firm="Watchers")
    assert "Draft" in Printed(paper("lot-record", lot, "request"))
    found = Printed(paper("lot-record", submitted(site, lot), "request"))
    assert "Draft" not in found
    assert "To Watchers: we have completed and checked L1" in found
    assert "Inspector (sealed in SiteQA)" in found


@pytest.mark.parametrize(
    ("kind", "item"),
    [
        ("precast-plant", "precast-concealed"),
        ("erection", "concealed-joints"),
        ("staggered-zone", "concealed-zone"),
    ],
)
def test_concealed_work_passes_only_with_a_picture(site, kind, item):
    lot = site.lot(kind)

    def outcome():
        return next(c.outcome for c in site.judged(lot).verdict.judgement.checks if c.item == item)

    entry = record_entry(site.inspector, lot, item=item, values={"answer": "pass"})
    attach_to_entry(site.inspector, entry, ContentFile(b"no picture", "bars.jpg"))
    assert outcome() == "incomplete"
    attach_to_entry(site.inspector, entry, photo())
    assert outcome() == "pass"
    record_entry(site.inspector, lot, item=item, values={"answer": "pass"})
    assert outcome() == "incomplete"


def test_the_record_of_concealed_work_shows_pictures_and_names_other_files(site, paper):
    lot, answer = site.lot("precast-plant"), {"answer": "pass"}
    entry = record_entry(site.inspector, lot, item="precast-concealed", values=answer, note="Row 3")
    attach_to_entry(site.inspector, entry, photo())
    other = attach_to_entry(site.inspector, entry, ContentFile(b"a drawing", "S-12.dwg"))
    pdf = paper("lot-record", site.judged(lot), "concealed")
    assert sum(len(page.images) for page in PdfReader(io.BytesIO(pdf)).pages) == 1
    assert f"Row 3 {site.project.today()} Inspector" in Printed(pdf)
    assert other.file.sha256 in Printed(pdf)
    assert (
        len(workbook(paper("lot-record", lot, "concealed", kind="xlsx"))["Pictures"]._images) == 1
    )


def test_pouring_grouting_and_sampling_print_from_the_registers(site, paper, pages_as):
    lot = site.lot("erection")
    first = site.batch(lot, number="P1", volume="12.5", supplier="Plant 2", location="Axis 3")
    site.batch(lot, number="P2", volume="30")
    site.specimen_set(first, 40, number="S-9", sampler="Sampler 1", witness="Witness 1")
    url = site.url("lot-record", site.judged(lot), "grouting", "en", "pdf")
    assert pages_as(site.supervisor).get(url).status_code == 404
    site.batch(lot, number="G1", mix=site.mix("", name="Grout A", material="grout"), volume="0.4")
    pouring = Printed(paper("lot-record", site.judged(lot), "pouring"))
    for words in ("A 1F Axis 3 C30 12.5 Plant 2 S-9", "In all: 42.5 m³"):
        assert words in pouring
    assert ("G1" in pouring, "Draft" in pouring) == (False, False)
    assert "Grout A 0.4" in Printed(paper("lot-record", lot, "grouting"))
    assert "P1 12.5 m³ Sampler 1 Witness 1" in Printed(paper("lot-record", lot, "sampling"))


def test_the_ledger_comes_in_books(site, paper, pages_as, monkeypatch):
    monkeypatch.setattr(ledger, "SETS_A_BOOK", 2)
    site.strength_lot("41.1", "42.2", "43.3")
    first, second = (Printed(paper("ledger", book)) for book in (1, 2))
    assert ("42.2" in first, "43.3" in first, "43.3" in second) == (True, False, True)
    assert pages_as(site.lab).get(site.url("ledger", 3, "en", "pdf")).status_code == 404


def test_a_notice_is_issued_at_once_and_its_reply_is_a_draft_until_closed(site, paper):
    finding = raise_finding(site.supervisor, site.lot(), description="=Crack", files=[photo()])
    notice = Printed(paper("finding-record", finding, "notice", language="zh"))
    assert ("监理通知单" in notice, "=Crack" in notice, "草稿" in notice) == (True, True, False)
    assert "Draft" in Printed(paper("finding-record", finding, "reply", kind="xlsx"))


def test_a_piece_has_no_certificate_before_its_lot_is_accepted(site, paper, pages_as):
    lot = site.lot("precast-plant")
    batch = site.batch(lot, supplier="Plant 2")
    measured, other = site.members(lot, "YB1~YB2", batch=batch, length=3000, width=1200)
    record_entry(site.inspector, lot, item="slab.width", member="YB1", values={"deviation": 7})
    site.judged(lot)
    found = Printed(paper("member-record", measured, "certificate"))
    for words in ("Draft", "No certificate yet", "Plant 2", "3000 × 1200", "△7 mm"):
        assert words in found
    assert "△7" not in Printed(paper("member-record", other, "certificate"))
    (loose,) = site.members(site.lot("erection"), "YB3")
    url = site.url("member-record", loose, "certificate", "en", "pdf")
    assert pages_as(site.supervisor).get(url).status_code == 409


def test_a_certificate_has_no_rows_of_other_types_or_grades(site, paper):
    lot = site.lot("precast-plant")
    for name, kind, grade in (("YB1", "slab", "C30"), ("WQ1", "wall", "C40")):
        site.specimen_set(batch := site.batch(lot, grade), 50)
        (wall,) = site.members(lot, name, kind, batch=batch)
    site.judged(lot)
    found = Printed(paper("member-record", wall, "certificate", language="zh"))
    assert [each in found for each in ("墙板", "C40", "楼板", "C30")] == [True, True, False, False]


def test_a_book_of_certificates_has_a_form_for_each_piece(site, monkeypatch):
    monkeypatch.setattr(certificate, "PIECES_A_BOOK", 2)
    site.members(lot := site.lot("precast-plant"), "YB1~YB3")
    books = certificate.certificates(lot, lot_source(site.judged(lot), ""))
    first, second = map(printed, books)
    assert ("No. YB1" in first, "No. YB2" in first, "Piece YB3" in first) == (True, True, False)
    assert "Piece YB3" in second
