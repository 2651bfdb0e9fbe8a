import hashlib

import pytest
from django.core.files.base import ContentFile

from inspections.services.nonconformances.closing import close_nonconformance, reply_to
from inspections.services.signing.signers import Signer
from tests.reports.reading import Printed, downloaded
from tests.reports.signing import accept

RECALCULATED = {"route": "recalculation", "organisation": "Design office", "reference": "R-4"}


@pytest.fixture
def failed(site):
    lot = site.lot("ordinary-concrete")
    batch = site.batch(lot, number="B-7", location="Axis 3")
    site.specimen_set(batch, "30.0")
    site.members(lot, "KZ1-KZ2", "column", batch=batch)
    return site.judged(lot).nonconformances.get()


def read(site, pages_as, failed, record, extension="pdf"):
    url = site.url("nonconformance-record", failed, record, "en", extension)
    return Printed(downloaded(pages_as(site.inspector), url))


@pytest.mark.parametrize("extension", ["pdf", "xlsx"])
def test_the_notice_gives_the_finding_and_all_that_it_reaches(site, pages_as, failed, extension):
    found = read(site, pages_as, failed, "notice", extension)
    for words in ("NC-001", "30.0 < 1.15 × 30 = 34.5", "B-7", "Axis 3", "KZ1, KZ2"):
        assert words in found
    assert f"Reply due {failed.due_on}" in found


@pytest.mark.parametrize("extension", ["pdf", "xlsx"])
def test_an_open_notice_is_no_draft_and_claims_no_signature(site, pages_as, failed, extension):
    found = read(site, pages_as, failed, "notice", extension)
    assert "Not signed in SiteQA" in found
    assert ("Draft" in found, "DRAFT" in found, "Seal" in found) == (False, False, False)
    assert "Draft" in read(site, pages_as, failed, "reply", extension)


def test_before_a_reply_it_is_a_form_to_fill_in(site, pages_as, failed):
    assert "Route What was done Report or plan" in read(site, pages_as, failed, "reply")


def test_a_closed_reply_is_sealed_and_keeps_the_earlier_ones(site, pages_as, failed):
    for description in ("First try", "=1+1 is enough"):
        files = [ContentFile(b"sums", "sums.txt")]
        reply = reply_to(
            site.inspector, failed, description=description, files=files, **RECALCULATED
        )
    signer = Signer(site.supervisor)
    close_nonconformance(signer, failed, verdict=failed.verdict_id, reply=reply.pk)
    found = read(site, pages_as, failed, "reply")
    assert "Draft" not in found
    assert found.text.count("Thisreplydoesnotstand.") == 1
    for words in ("=1+1 is enough", "Design office", hashlib.sha256(b"sums").hexdigest()):
        assert words in found


def test_the_record_of_a_lot_that_was_accepted_by_a_route_names_it(site, pages_as):
    lot = site.strength_lot(30)
    failed, files = lot.nonconformances.get(), [ContentFile(b"sums", "sums.txt")]
    reply = reply_to(site.inspector, failed, description="Enough", files=files, **RECALCULATED)
    close_nonconformance(Signer(site.supervisor), failed, verdict=lot.verdict_id, reply=reply.pk)
    accept(site, lot)
    url = site.url("lot-record", lot, "lot", "en", "pdf")
    found = Printed(downloaded(pages_as(site.inspector), url))
    assert ": Fail" in found
    assert "Accepted. Route: Accepted by the designer's recalculation." in found
