import io
import json
from pathlib import Path

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.utils import timezone
from pypdf import PdfReader

from inspections.models.files import storage_path
from inspections.services import dossiers, groups, projects
from inspections.services.attachments import attach_report
from inspections.services.signing.keys import public_key
from inspections.services.signing.signers import Signer
from inspections.services.signing.sub_items import accept_sub_item, sub_item_of
from inspections.standards.core.text import Text
from reports.documents.description import Document, Provenance
from reports.dossier import building, volumes
from reports.dossier.archive import Archive
from reports.dossier.checking import check_dossier
from tests.reports.reading import Printed, pdf_pages
from tests.reports.signing import accept
from tests.support.cast_lot import cast_lot

FOLDER = "01 Not named/01 Not named/02 Concrete"


def report_on(site, lot, name="report.pdf", content=b"stamped"):
    return attach_report(site.lab, lot.sets.get().result, file=ContentFile(content, name))[0]


def missing(dossier):
    return {each.code: [text.en for text in each.missing] for each in dossier.holdings}


def problems(dossier):
    findings = check_dossier(Path(default_storage.path(dossier.path)), public_key())
    return [text.en for text in findings.problems]


def test_it_holds_the_records_the_evidence_and_the_proof(site, make_dossier):
    lot = site.strength_lot(40, name="L1", sub_item="Concrete")
    report = report_on(site, lot)
    signature = accept(site, lot)
    site.strength_lot(20, name="L2")
    dossier, files = make_dossier()
    for record in (
        "index",
        f"Volumes/{FOLDER}/002 L1 Lot record",
        "Drafts/01 Not named/01 Not named/01 Not named/003 L2 Concrete strength evaluation",
        "Volumes/01 Not named/01 Not named/01 Not named/001 NC-001 L2 Nonconformance notice",
        "Drafts/01 Not named/01 Not named/01 Not named/004 NC-001 L2 "
        "Reply to a nonconformance notice",
        f"Drafts/{FOLDER}/001 Concrete Sub-item acceptance record",
    ):
        assert {f"{record}.pdf", f"{record}.xlsx"} <= files.keys()
    assert files[f"Originals/Files/{report.file_id} report.pdf"] == b"stamped"
    assert json.loads(files[f"seals/{signature.code}.json"])["statement"] == signature.payload
    assert files["public-key.txt"].decode().strip() == signature.public_key
    assert [row["figures"] for row in json.loads(files["data/results.json"])] == [["40"], ["20"]]
    assert b"https://site.example/seals/" in files[f"Volumes/{FOLDER}/002 L1 Lot record.pdf"]
    assert "L2 Fail; Open Draft Drafts/01 Not named" in Printed(files["index.pdf"])
    assert problems(dossier) == []


def test_it_lists_what_is_still_missing(site, make_dossier):
    site.strength_lot(20, name="L1", sub_item="Concrete")
    site.judged(site.lot("erection", name="E1"))
    dossier, files = make_dossier()
    assert missing(dossier)["design"] == ["Nothing has been recorded or filed."]
    assert missing(dossier)["erection"] == ["Lots not yet accepted: E1."]
    assert missing(dossier)["problems"] == ["Nonconformances still open: NC-001."]
    assert "Missing Nonconformances still open: NC-001." in Printed(files["index.xlsx"])


def test_a_filed_document_goes_in_until_it_is_withdrawn(site, make_dossier):
    drawing = ContentFile(b"lines", "S-12.dwg")
    filed = dossiers.file_document(site.admin, site.project, heading="design", file=drawing)
    dossier, files = make_dossier()
    assert (
        files[f"Documents/01 Design, changes and shop drawings/{filed.file_id} S-12.dwg"]
        == b"lines"
    )
    assert missing(dossier)["design"] == []
    dossiers.withdraw_document(site.admin, filed, reason="Superseded")
    dossier, files = make_dossier()
    assert b"lines" not in files.values()
    assert missing(dossier)["design"]


def test_a_building_has_only_its_own_lots_and_names_those_with_no_place(site, make_dossier):
    other = projects.add_building(site.admin, site.project, name="B", storeys="1F")
    site.strength_lot(40, name="Here", storey=site.storeys[0])
    elsewhere = site.strength_lot(41, name="Elsewhere", storey=other.storeys.get())
    report_on(site, elsewhere)
    accept(site, elsewhere)
    site.strength_lot(42, name="Nowhere")
    dossier, files = make_dossier(building=site.building)
    assert [row["name"] for row in json.loads(files["data/lots.json"])] == ["Here"]
    assert not any(b"Elsewhere" in content or content == b"stamped" for content in files.values())
    assert "only in the whole project's dossier: Nowhere." in Printed(files["index.pdf"])
    assert problems(dossier) == []


def test_a_row_that_two_of_a_buildings_lots_share_is_there_once(site, make_dossier):
    lots = [site.strength_lot(40, name=name, storey=site.storeys[0]) for name in "AB"]
    groups.create_group(site.inspector, site.project, name="Both", grade="C30", lots=lots)
    _, files = make_dossier(building=site.building)
    assert [row["name"] for row in json.loads(files["data/strength-groups.json"])] == ["Both"]


def test_no_name_steers_a_path_or_hides_another(site, make_dossier):
    for name in ("../../evil", "..\\..\\evil", "/etc/evil", "C:evil", "．．／evil"):
        lot = site.strength_lot(40, name=name, sub_item=name)
        report_on(site, lot, "evil．．／x.txt", name.encode())
    _, files = make_dossier()
    evil = [path for path in files if "evil" in path]
    assert len(evil) == 5 * (6 + 2 + 1)
    for path in evil:
        assert path.startswith(("Drafts/", "Originals/Files/"))
        assert path.count("/") == (2 if path.startswith("Originals") else 4)
        assert not any(mark in path for mark in ("..", "\\", ":"))


def test_a_file_that_the_store_has_lost_is_named_and_stops_nothing(site, make_dossier):
    lot = site.strength_lot(40)
    report = report_on(site, lot)
    accept(site, lot)
    Path(default_storage.path(storage_path(report.file.sha256))).write_bytes(b"rotten")
    dossier, files = make_dossier()
    assert "no longer holds these files intact: report.pdf" in Printed(files["index.pdf"])
    assert problems(dossier) == ["Lost before the dossier was made: report.pdf"]


def test_a_volume_is_paged_and_bookmarked_as_its_catalogue_says(site, make_dossier, monkeypatch):
    monkeypatch.setattr(volumes, "MOST_PAGES", 5)
    header = {"unit_works": "1号楼", "division": "主体结构", "sub_item": "混凝土"}
    for name in ("甲", "乙"):
        accept(site, site.strength_lot(40, name=name, **header))
    site.strength_lot(40, name="丙", **header)
    dossier, files = make_dossier(language="zh")
    folder = "案卷/01 1号楼/01 主体结构/01 混凝土"
    first, second = (files[f"{folder}/第 {number} 卷.pdf"] for number in (1, 2))
    assert not any("丙" in path for path in files if not path.startswith("草稿/"))
    assert "丙" not in "".join(pdf_pages(first) + pdf_pages(second))
    reader, pages = PdfReader(io.BytesIO(first)), pdf_pages(first)
    marks = {each.title: reader.get_destination_page_number(each) for each in reader.outline}
    # The request has one page, and the lot's form has its original record and its annex.
    assert list(marks.items())[:4] == [
        ("案卷封面", 0),
        ("卷内目录", 1),
        ("甲 检验批报验表", 2),
        ("甲 检验批质量验收记录", 3),
    ]
    assert f"甲检验批质量验收记录{site.project.today()}2-4" in pages[1]
    assert pages[4].endswith("第2页共3页3")
    assert f"，{len(pages) - 2}页" in pages[0]
    assert "Grouted" not in Printed(files["总目录.pdf"])
    assert problems(dossier) == []


def test_the_forms_alone_come_as_a_plain_zip(site, make_dossier):
    accept(site, site.strength_lot(40, name="L1"))
    site.strength_lot(40, name="L2")
    dossier, files = make_dossier(forms_only=True)
    assert list(files) == ["0001 L1 Lot record.pdf", "Drafts/0002 L2 Lot record.pdf"]
    assert dossier.done == dossier.total > 0


def test_each_of_a_lots_two_forms_is_filed_under_its_own_sub_item(site, make_dossier):
    header = {"unit_works": "1号楼", "division": "主体结构", "sub_item": "现浇结构"}
    accept(site, lot := cast_lot(site, name="甲", **header))
    accept_sub_item(Signer(site.supervisor), site.judged(lot), seen=sub_item_of(lot).digest)
    dossier, files = make_dossier(language="zh")

    def filed(folder):
        start = f"案卷/01 1号楼/01 主体结构/{folder}/0"
        papers = [path for path in files if path.startswith(start) and path.endswith(".pdf")]
        return {path[:-4].rpartition(" ")[2]: files[path] for path in papers}

    concrete, structure = filed("01 混凝土"), filed("02 现浇结构")
    assert list(concrete) == [
        "分项工程质量验收记录",
        "混凝土施工检验批质量验收记录",
        "混凝土强度检验评定表",
        "混凝土浇筑记录",
        "见证取样记录",
    ]
    assert list(structure) == [
        "分项工程质量验收记录",
        "检验批报验表",
        "现浇结构外观及尺寸偏差检验批质量验收记录",
    ]
    assert "截面尺寸" not in Printed(concrete["混凝土施工检验批质量验收记录"])
    assert "随“现浇结构”分项工程一并验收" in Printed(concrete["分项工程质量验收记录"])
    assert problems(dossier) == []


def test_the_certificates_of_an_accepted_lot_are_bound(site, make_dossier, monkeypatch):
    monkeypatch.setattr(building, "PLANT_KINDS", ["ordinary-concrete"])  # quicker to accept
    accept(site, cast_lot(site, name="A"))
    cast_lot(site, name="B")
    _, files = make_dossier()
    (path,) = (path for path in files if "Works certificate" in path)
    volume = Printed(files[f"{path.rpartition('/')[0]}/Volume 1.pdf"])
    assert [f"Piece {name}" in volume for name in ("A-Z1", "A-Z3", "B-Z1")] == [True, True, False]


@pytest.mark.parametrize(
    ("most", "expected"),
    [(5, ["AABBB"]), (4, ["AA", "BBB"]), (3, ["AA", "BBB"]), (2, ["AA", "BB", "B"])],
)
def test_a_lots_papers_stay_in_one_volume_where_they_fit(site, monkeypatch, most, expected):
    monkeypatch.setattr(volumes, "MOST_PAGES", most)
    now, title = timezone.now(), Text.same("Paper")
    archive = Archive(io.BytesIO(), now, lambda: None)
    provenance = Provenance(at=now, lines=[title], draft=False)
    shelves = volumes.Shelves(archive, site.project, "en", provenance)
    for lot in "AABBB":  # a page each
        paper = Document(title=title, subject=lot, provenance=provenance)
        shelves.file(("Unit",), title, paper, "", draft=False, as_workbook=False)
    shelves.bind()
    titles = {"AABBB": "Unit\nA ~ B", "AA": "Unit\nA"}
    assert [each[:2] for each in shelves.volumes] == [
        (titles.get(held, "Unit\nB"), len(held)) for held in expected
    ]
