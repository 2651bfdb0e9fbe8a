from django.core.files.base import ContentFile

from inspections.models.signing import Signature
from inspections.services.attachments import attach_report
from inspections.services.results import record_result
from inspections.services.signing.briefs import briefs_of
from inspections.services.signing.standing import standing_of
from inspections.verification.signatures import inspect_signature
from tests.support.cast_lot import cast_lot
from tests.support.job import Job
from tests.support.signing import accepted, settled, submitted
from tests.support.site import PASSWORD
from tests.support.tower import Tower


def tokens(pages, site):
    page = pages.get(site.url("waiting")).context
    return [brief.token for brief, _ticked in page["ready"]], [e.token for e in page["to_open"]]


def sign(pages, site, seen):
    return pages.post(site.url("waiting"), {"seen": seen, "password": PASSWORD}, follow=True).text


def test_clean_lots_take_one_password_and_the_rest_have_to_be_opened(site, pages_as):
    first, second, changed, corrected = (cast_lot(site, n) for n in (40, 44, 48, 52))
    site.result(corrected.sets.first(), 51, reason="Mistyped")
    for lot in (first, second, changed, corrected):
        submitted(site, lot)
    pages = pages_as(site.supervisor)
    clean, unread = tokens(pages, site)
    assert (len(clean), len(unread)) == (3, 1)
    site.result(changed.sets.first(), 47, reason="Misread")

    said = sign(pages, site, clean + unread)

    sealed = Signature.objects.filter(meaning="accept").order_by("pk")
    assert [each.verdict_id for each in sealed] == [first.verdict_id, second.verdict_id]
    assert f"{changed} was not signed" in said
    assert f"{corrected} was not signed. It has something to read" in said
    pages.get(site.url("lot-accept", corrected))
    assert "own seal: 1" in sign(pages, site, unread)
    assert "Tick from 1 to 50" in sign(pages, site, ["x:1"])


def test_signing_or_returning_leads_to_the_next_lot_and_then_the_inbox(site, pages_as):
    first, second = (submitted(site, site.strength_lot(40)) for _ in range(2))
    pages, signed = pages_as(site.supervisor), {"password": PASSWORD, "reason": "Redo"}
    answer = pages.post(site.url("lot-accept", second), signed | {"verdict": second.verdict_id})
    assert answer.url == site.url("lot-accept", first)
    answer = pages.post(site.url("lot-return", first), signed, follow=True)
    assert answer.redirect_chain == [(site.url("inbox"), 302)]
    assert f"{first} was returned." in answer.text


def test_a_question_that_arises_while_the_signer_reads_stops_the_signature(site, pages_as):
    def tested():
        lot = site.strength_lot(None)
        figures = ["901.3", "915.7", "922.1"]
        record_result(site.lab, lot.sets.get(), basis="loads", figures=figures, size=150, age=28)
        return site.judged(lot)

    lot, pages = submitted(site, tested()), pages_as(site.supervisor)
    url = site.url("lot-accept", lot)
    shown = pages.get(url).context["form"].initial
    tested()  # the same three loads, in another lot
    refused = pages.post(url, shown | {"password": PASSWORD}).text
    assert "something new to read" in refused
    assert "Open question" in refused
    assert "Open question" in pages.get(lot.get_absolute_url()).text
    assert "Open question" not in pages_as(site.inspector).get(lot.get_absolute_url()).text


def test_a_review_names_its_cause_in_mpa(site):
    lot = accepted(site, site.strength_lot(40))
    site.result(specimen_set := lot.sets.get(), 30, reason="Misread")
    cause = standing_of(site.judged(lot)).cause.en
    assert cause.startswith(f"Set {specimen_set}: 40.0 → 30.0 MPa. Now failing: Concrete strength")


def test_a_late_report_is_sealed_once_and_listed(site, pages_as):
    lot = accepted(site, site.strength_lot(40))
    for name in ("stamped.pdf", "again.pdf"):
        attach_report(site.lab, lot.sets.get().results.get(), ContentFile(name.encode(), name))
        site.judged(lot)
    addenda = list(lot.signatures.filter(meaning="addendum"))
    assert [len(each.statement.subject["added"]) for each in addenda] == [1, 1]
    assert (lot.needs_review, addenda[0].created_by) == (False, None)
    assert inspect_signature(addenda[0]).stands
    assert "stamped.pdf" in pages_as(site.supervisor).get(lot.get_absolute_url()).text


def test_a_lot_accepted_by_a_route_loses_its_red_banner(site, pages_as):
    lot, pages = site.strength_lot(30), pages_as(site.supervisor)
    settled(site, lot, "recalculation")
    assert "card verdict fail" in pages.get(lot.get_absolute_url()).text
    assert "card verdict fail" not in pages.get(accepted(site, lot).get_absolute_url()).text


def test_what_the_drawings_leave_out_is_no_reason_to_open_each_lot(site):
    job = Job(site)
    job.state()
    job.plan()
    (brief,) = briefs_of([job.lot("3F")], ["supervisor"])
    assert "said to have none" in brief.concerns.left_out[0].en
    assert brief.reading == brief.standing.grounds.obstacles  # nothing is measured yet


def test_an_assessment_that_falls_short_so_far_is_on_its_lots_signing_pages(site, pages_as):
    tower = Tower(site)
    tower.assessment()
    lot = submitted(site, tower.cast("1F", 33))  # over the floor of 25.5, under 1.15 × 30
    tower.cast("2F", None)
    pages = pages_as(site.supervisor)
    assert [len(each) for each in tokens(pages, site)] == [0, 1]
    for url in lot.get_absolute_url(), site.url("lot-accept", lot):
        page = pages.get(url).text
        assert ("falls short so far: 33.0 &lt;" in page, "warnings: 0" in page) == (True, False)
