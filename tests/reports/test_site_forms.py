import io
from zipfile import ZipFile

import pytest
from django.core.files.base import ContentFile
from openpyxl.styles import Border, Font

from inspections.models.site_forms import SiteForm
from inspections.services.site_forms import add_site_form, blank_of, layout_of
from inspections.standards.form_parts import part_with
from inspections.standards.registry import KINDS
from inspections.workbooks.blanks.layout import CLEAR, Misplaced, cleared_boxes, point
from inspections.workbooks.blanks.opening import open_blank
from inspections.workbooks.blanks.proposing import propose
from inspections.workbooks.problems import Refused
from reports.records.lot_forms import forms_of
from reports.site_forms.filling import fill
from tests.reports.blanks import as_bytes, grid, landscape, national
from tests.reports.reading import Printed, downloaded, workbook
from tests.reports.sources import entries, source_of
from tests.support.cast_lot import cast_lot
from tests.support.signing import accepted

KIND = "ordinary-concrete"
ITEMS = [item for item in KINDS[KIND].items if part_with(KIND, item.code).code == "structure"]


def filled(sheet, *deviations, **header):
    sections = [("cast.section", f"Z{n}", {"deviation": d}) for n, d in enumerate(deviations)]
    source = source_of(KIND, header=header, entries=entries(*sections))
    blank = open_blank(as_bytes(sheet))
    return fill(blank, propose(blank, ITEMS), forms_of(source)[-1], "zh")


@pytest.mark.parametrize(
    ("make", "boxes", "rows"),
    [
        (
            national,
            {"number": "F2", "unit_works": "C3", "acceptance_basis": "E5", "inspector": "D13"},
            {
                "cast-appearance": 7,
                "cast.axis": 8,
                "cast.plumb": 9,
                "cast.section": 10,
                "cast.flatness": 11,
            },
        ),
        (
            grid,
            {"number": "O2", "project": "D3", "finding": "D11", "supervisor": "G14"},
            {"cast-appearance": 7, "cast.axis-raft": 8, "cast.axis": 9, "cast.section": 10},
        ),
        (
            landscape,
            {"unit_works": "A2", "contractor": "B2", "conclusion": "B12"},
            {"cast-appearance": 6},
        ),
    ],
)
def test_labels_and_rows_are_found(make, boxes, rows):
    layout = propose(open_blank(as_bytes(make())), ITEMS)
    assert boxes.items() <= layout.boxes.items()
    assert (layout.rows, layout.problems) == (rows, [])


@pytest.mark.parametrize("make", [national, grid, landscape])
def test_nothing_that_was_typed_in_the_blank_passes_as_ours(make):
    blank, content = make(), filled(make(), 1, 2, 3)
    sheet = workbook(content).worksheets[0]
    text = " ".join(str(c.value) for row in sheet.iter_rows() for c in row if c.value is not None)
    for left in ("99", "样板", "某", "2019", "同意验收", "√", "符合要求"):
        assert left not in text
    assert "草稿" in text
    assert sheet.page_setup.orientation == blank.page_setup.orientation
    assert sheet.print_area == blank.print_area
    assert sheet["A4"].border.left.style == "thin"
    checks = forms_of(source_of(KIND))[-1].checks
    assert all(check.title.zh in Printed(content) for check in checks)  # none is dropped


def test_readings_run_on_to_continuation_sheets_under_the_limit_that_judged_them():
    first, second, third = workbook(filled(grid(), 1, -2, 11, 0, 4)).worksheets[:3]
    readings = [[sheet[cell].value for cell in ("K10", "M10")] for sheet in (first, second, third)]
    assert readings == [[1, -2], ["△11", 0], [4, None]]
    assert (first["G10"].value, first["O10"].value, first["K6"].value) == ("-5 ~ 10 mm", "80%", 1)
    assert (third.title, third["D3"].value) == ("续表 2", "Riverside")
    assert third["Q7"].value == "见前页"
    assert first["D11"].value.startswith("另有续表 2 页。")
    assert "A1:R1" in third.merged_cells
    assert "本表未能列出的验收项目" in first["D11"].value


def test_a_row_that_no_item_takes_is_struck_through_on_every_sheet():
    first, second = workbook(filled(landscape(), 1, 2, 3, 4, 5)).worksheets[:2]
    assert (first["G8"].value, second["G8"].value, second["G6"].value) == ("/", "/", "见前页")


def test_formulas_and_links_are_dropped_and_peoples_text_stays_text():
    sheet = national()
    sheet["A2"] = '=WEBSERVICE("http://example.invalid")'
    sheet["A1"].hyperlink = "http://example.invalid"
    content = filled(sheet, 1, contractor="=1+1")
    cell = workbook(content).worksheets[0]["C4"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    with ZipFile(io.BytesIO(content)) as package:
        assert not any(b"example.invalid" in package.read(name) for name in package.namelist())


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (lambda sheet: b"no workbook", "not an xlsx"),
        (lambda sheet: as_bytes(sheet)[:900], "damaged"),
        (lambda sheet: sheet.cell(201, 1, "x") and as_bytes(sheet), "200 rows"),
        (lambda sheet: sheet.merged_cells.add("A20:XFD999999") or as_bytes(sheet), "200 rows"),
    ],
)
def test_what_is_no_blank_is_refused(spoil, said):
    with pytest.raises(Refused) as refused:
        open_blank(spoil(national()))
    assert said in refused.value.problems[0].message.en


def test_a_clerk_mends_a_row_by_pointing_and_lots_then_print_on_the_form(site, pages_as):
    clerk, lot = pages_as(site.person("clerk", "clerk")), accepted(site, cast_lot(site))
    upload = {"kind": f"{KIND}:structure", "file": ContentFile(as_bytes(landscape()), "ours.xlsx")}
    page = clerk.post(site.url("site-forms"), upload, follow=True)
    form = SiteForm.objects.get()
    url = site.url("lot-site-form", lot, form, "zh")
    section = next(item.title.en for item in ITEMS if item.code == "cast.section")
    assert section in page.context["unplaced"]
    assert url not in clerk.get(lot.get_absolute_url()).text

    def point(cell):
        pointed = {"target": "item:cast.section", "cell": cell}
        return clerk.post(form.get_absolute_url(), pointed, follow=True)

    assert "in no row" in point("A2").text
    assert section not in point("A8").context["unplaced"]
    clerk.post(form.get_absolute_url(), {"in_use": "yes"})
    assert url in clerk.get(lot.get_absolute_url()).text
    sheet, *_, annex = workbook(downloaded(clerk, url)).worksheets
    assert (sheet["A2"].value[:7], len(annex._images)) == ("单位工程名称：", 1)  # the QR code
    assert [cell.value for cell in sheet[8]] == ["断面大小", "-5 ~ 10 mm", 1, 1, 1, None, "合格"]
    assert "同意验收。\n专业监理工程师：Supervisor" in sheet["B12"].value


@pytest.mark.parametrize("forms_only", [True, False])
def test_both_zips_carry_each_lot_on_the_form_in_use(site, pages_as, make_dossier, forms_only):
    signed, _open = accepted(site, cast_lot(site)), cast_lot(site)
    file = ContentFile(as_bytes(national()), "ours.xlsx")
    form = add_site_form(site.admin, site.project, file=file, kind=KIND, part="structure")
    pages_as(site.admin).post(form.get_absolute_url(), {"in_use": "yes"})
    _, files = make_dossier(forms_only=forms_only)
    own = {path.startswith("Drafts/"): files[path] for path in files if "site's form" in path}
    assert len(own) == 2
    assert signed.name in Printed(own[False])
    assert ("Draft" in Printed(own[False]), "Draft" in Printed(own[True])) == (False, True)
    assert forms_only or "volumes have SiteQA's own layout" in Printed(files["index.pdf"])


def test_the_form_is_found_behind_a_guide_and_among_stray_formatting(site):
    sheet = national()
    sheet.parent.create_sheet("填写说明", 0)["A1"] = "先填表头"
    sheet.cell(900, 120).font = Font("宋体")
    file = ContentFile(as_bytes(sheet), "ours.xlsx")
    form = add_site_form(site.admin, site.project, file=file, kind=KIND, part="structure")
    assert (layout_of(form).rows["cast.section"], blank_of(form).height) == (10, 14)


def test_a_gap_in_the_table_does_not_end_it():
    sheet = national()
    sheet.unmerge_cells("A8:A12")
    for cell in sheet[9]:
        cell.value, cell.border = None, Border()
    printed = workbook(filled(sheet, 1, 2)).worksheets[0]
    assert (printed["F9"].value, printed["F10"].value[:7]) == (None, "1, 2\xa0mm")
    assert "抽查99处" not in [cell.value for cell in printed["F"]]


def test_readings_are_never_printed_in_a_hidden_row_or_column():
    sheet = grid()
    sheet.row_dimensions[10].hidden = sheet.column_dimensions["M"].hidden = True
    printed = workbook(filled(sheet, 1, 2)).worksheets[0]
    assert printed["M10"].value == 2
    assert not printed.row_dimensions[10].hidden
    assert not printed.column_dimensions["M"].hidden


def test_a_footnote_stays_and_the_clerk_may_keep_other_words_but_no_answer():
    sheet = national()
    sheet["A16"], sheet["A17"] = "注：合格点率应达到 80%", "不合格时另附处理记录"
    blank = open_blank(as_bytes(sheet))
    layout, note, words = propose(blank, ITEMS), blank.boxes["A16"], blank.boxes["A17"]
    assert cleared_boxes(blank, layout) & {note, words} == {words}
    layout = point(blank, layout, CLEAR, words)
    assert words not in cleared_boxes(blank, layout)
    assert words in cleared_boxes(blank, point(blank, layout, CLEAR, words))
    with pytest.raises(Misplaced):
        point(blank, layout, CLEAR, blank.boxes["G8"])
