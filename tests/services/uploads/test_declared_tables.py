"""An item's template, from its page to its entries."""

import io

import openpyxl

from inspections.models.entries import current_entries
from inspections.services.designs import state_design_figures
from inspections.services.samples import draw_sample
from tests.support.uploads import counts, previewed, refusals, stored

WEIGHED = "Lot [fibre-weighing],Batch,fibre_target,fibre_weighed,Remark\n"


def test_a_template_holds_the_drawn_slabs_and_takes_their_cover(site, client):
    lot = site.lot("structure-tests")
    site.members(lot, "B1~B260", "slab")  # more than a sheet may have columns
    draw_sample(site.inspector, lot)
    code = "structure.cover-slab"
    state_design_figures(site.inspector, lot, item=code, values={"cantilever": "no"})
    client.force_login(site.inspector)
    download = client.get(site.url("lot-item-template", lot.pk, code))
    workbook = openpyxl.load_workbook(io.BytesIO(download.getvalue()))
    assert workbook.active.max_row == 1 + 6 * 6
    for row in range(2, 36):
        workbook.active[f"E{row}"] = 9 if row < 5 else 0
    workbook.save(filled := io.BytesIO())
    stored(site, filled.getvalue(), actor=site.inspector)
    download = client.get(site.url("lot-item-template", lot.pk, code))
    workbook = openpyxl.load_workbook(io.BytesIO(download.getvalue()))
    assert [cell.value for cell in workbook.active["D"]] == ["Bar number", 5, 6]
    workbook.active["E2"], workbook.active["E3"] = 0, 1
    workbook.save(filled := io.BytesIO())
    assert counts(stored(site, filled.getvalue(), actor=site.inspector)) == (2, 0, 0)
    check = next(c for c in site.judged(lot).verdict.judgement.checks if c.item == code)
    assert (check.outcome, check.figures) == ("pass", {"points": "36", "within": "33"})


def test_rows_find_their_batch_and_are_stored_once(site, client):
    lot = site.lot("steel-fibre-concrete", name="Deck")
    one, other = site.batch(lot, grade="CF40"), site.batch(lot, grade="CF40")
    ledger = f"{WEIGHED}Deck,{one.number},40,40.5,first\nDeck,{other.number},40,40.5,\n".encode()
    stored(site, ledger, actor=site.inspector)
    found = current_entries().filter(lot=lot).order_by("pk").values_list("batch", "note")
    assert list(found) == [(one.pk, "first"), (other.pk, "")]
    again = previewed(site, ledger, actor=site.inspector)
    assert counts(again) == (0, 0, 2)
    client.force_login(site.inspector)
    assert client.get(again.get_absolute_url(), {"at": "0-C1"}).status_code == 200
    assert client.get(site.url("upload-template", "item-fibre-weighing")).status_code == 200


def test_a_row_needs_its_lot_and_its_batch(site):
    site.lot("steel-fibre-concrete", name="Deck")
    ledger = f"{WEIGHED}Deck,B9,40,40,\nDeck,,40,40,\nNowhere,,40,40,\n".encode()
    said = str(refusals(previewed(site, ledger, actor=site.inspector)))
    assert all(each in said for each in ("has no batch", "Name the batch", "Open that lot"))


def test_a_lab_finds_the_template_of_a_test_that_needs_no_lot(site, pages_as):
    page = pages_as(site.lab).get(site.url("uploads")).text
    assert site.url("upload-template", "item-bar-tensile") in page
