from django.core.files.base import ContentFile

from inspections.services.findings import raise_finding
from tests.reports.blanks import as_bytes, landscape
from tests.reports.reading import Printed, downloaded, workbook
from tests.support.cast_lot import cast_lot


def test_the_notice_the_certificate_and_the_ledger(site, api_as):
    lot, client = site.lot("precast-plant"), api_as(site.supervisor)
    (piece,) = site.members(lot, "YB1")
    site.specimen_set(site.batch(lot), "41.5")
    finding = raise_finding(site.supervisor, site.judged(lot), description="Chipped")
    for words, route, *subject in (
        ("Chipped", "api-finding-record", finding, "notice"),
        ("Piece YB1", "api-member-record", piece, "certificate"),
        ("41.5", "api-ledger", 1),
    ):
        assert words in Printed(downloaded(client, site.url(route, *subject, "en", "pdf")))


def test_a_blank_is_uploaded_mended_used_and_printed_on(site, api_as):
    client, lot = api_as(site.person("clerk", "clerk")), cast_lot(site)

    def upload(part):
        file = ContentFile(as_bytes(landscape()), "ours.xlsx")
        given = {"kind": lot.kind, "part": part, "file": file}
        return client.post(site.url("api-site-forms-list"), given, format="multipart")

    assert upload("").status_code == 400
    form = upload("structure").json()
    assert ("cast.section" in form["unplaced"], form["problems"]) == (True, [])
    pointed = {"target": "item:cast.section", "cell": "A8"}
    form = client.post(site.url("api-site-forms-point", form["id"]), pointed).json()
    assert (form["layout"]["rows"]["cast.section"], form["in_use"]) == (8, False)
    use = site.url("api-site-forms-use", form["id"])
    assert client.post(use, {"in_use": True}).json()["in_use"]
    content = downloaded(client, site.url("api-lot-site-form", lot, form["id"], "zh"))
    assert workbook(content).worksheets[0]["B8"].value == "-5 ~ 10 mm"


def test_a_supervisor_confirms_a_limit(site, api_as):
    url, given = site.url("api-unverified-limits-confirm"), {"copy": "GB 50204-2015, p. 41"}
    client = api_as(site.supervisor)
    assert client.post(url, given | {"items": ["cast.nothing"]}).status_code == 400
    limits = client.post(url, given | {"items": ["erection.level"]}).json()
    confirmed = {e["item"]: e["confirmation"]["copy"] for e in limits if e["confirmation"]}
    assert confirmed == {"erection.level": given["copy"]}
    assert api_as(site.inspector).get(site.url("api-unverified-limits-list")).json() == limits
