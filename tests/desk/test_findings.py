from decimal import Decimal

import pytest
from django.core.files.base import ContentFile

from inspections.models.foresight import Receipt
from inspections.services import findings
from inspections.services.entries import record_entry
from inspections.services.parallel import comparisons_of
from inspections.services.refusals import Conflict, Forbidden, Invalid
from inspections.services.signing.signers import Signer
from inspections.verification.signatures import inspect_signature
from tests.reports.reading import Printed, downloaded
from tests.support.pages import submit
from tests.support.signing import accept, submitted
from tests.support.site import PASSWORD


def test_a_finding_holds_up_a_lot_that_passes_until_it_is_closed(site, pages_as):
    lot = submitted(site, site.strength_lot(40))
    supervisor, inspector = pages_as(site.supervisor), pages_as(site.inspector)
    photo = ContentFile(b"a picture", "crack.jpg")
    submit(supervisor, site.url("finding-new", lot), description="Honeycomb", files=[photo])
    finding = lot.findings.get()
    assert (finding.owner, finding.due_on) == (site.inspector, site.days_ago(-7))
    with pytest.raises(Conflict, match="F-001 Honeycomb"):
        accept(site, lot)
    submit(inspector, site.url("finding-reply", finding), description="Painted")
    submit(supervisor, site.url("finding-turn-down", finding), reason="Cut it out")
    submit(inspector, site.url("finding-reply", finding), description="Cut out and filled")
    submit(supervisor, finding.get_absolute_url(), password=PASSWORD)
    finding.refresh_from_db()
    assert inspect_signature(finding.closure).stands
    assert len(finding.closure.statement.files) == 1
    unread = Receipt.objects.filter(read_at=None, notice__url=finding.get_absolute_url())
    assert [each.notice.title_en for each in unread] == ["F-001 was closed"]
    accept(site, lot)
    printed = Printed(
        downloaded(inspector, site.url("finding-record", finding, "reply", "en", "pdf"))
    )
    for words in ("supervisor's notice", "Honeycomb", "Cut it out", "and closed."):
        assert words in printed


def test_only_a_supervisor_closes_a_supervisors_finding(site):
    lot = site.lot()
    formal = findings.raise_finding(site.supervisor, lot, description="Crack")
    own = findings.raise_finding(site.inspector, lot, description="Burr")
    with pytest.raises(Forbidden):
        findings.close_finding(Signer(site.inspector), formal, reply=0, comment="Nothing")
    with pytest.raises(Invalid, match="without a reply"):
        findings.close_finding(Signer(site.inspector), own, reply=0)
    reply = findings.reply_to_finding(site.inspector, own, description="Ground off")
    with pytest.raises(Conflict, match="newer reply"):
        findings.close_finding(Signer(site.inspector), own, reply=0)
    findings.close_finding(Signer(site.inspector), own, reply=reply.pk)
    with pytest.raises(Conflict, match="is closed"):
        findings.reply_to_finding(site.inspector, own, description="Again")


def test_a_finding_that_cannot_be_right_is_refused(site):
    lot = site.lot()
    for wrong in (
        {"description": " "},
        {"member": "Nobody"},
        {"pin_x": Decimal("0.5")},
        {"pin_x": Decimal("1.0001"), "pin_y": Decimal(0)},
        {"due_on": site.days_ago(1)},
        {"owner": site.lab},
    ):
        with pytest.raises(Invalid):
            findings.raise_finding(site.supervisor, lot, **{"description": "Crack"} | wrong)
    findings.raise_finding(
        site.supervisor, lot, description="x", pin_x=Decimal(1), pin_y=Decimal(0)
    )


def test_a_parallel_measurement_stands_beside_the_contractors(site, pages_as):
    lot = site.lot("precast-delivery")
    site.members(lot, "P1", length=3000)
    entry = record_entry(
        site.inspector, lot, item="slab.thickness", member="P1", values={"deviation": "2"}
    )
    verdict, pages = site.judged(lot).verdict_id, pages_as(site.supervisor)
    url = site.url("lot-parallel", lot) + "?member=P1"
    for deviation in ("5", "5.5"):  # the limit is ±5
        submit(pages, url, **{f"point-{entry.pk}": deviation})
    assert "at least one reading" in pages.post(url).text
    assert list(pages.post(url, {f"point-{entry.pk}": "9999999"}).context["form"].errors) == [
        f"point-{entry.pk}"
    ]
    assert site.judged(lot).verdict_id == verdict
    found = [(each.difference, each.is_out) for each in comparisons_of([lot])[lot.pk]]
    assert found == [(3, False), (Decimal("3.5"), True)]
    assert "<strong>5.5</strong>" in pages.get(lot.get_absolute_url()).text


def test_a_hold_shows_the_lots_open_findings(site, pages_as):
    lot = site.judged(site.lot("precast-plant"))
    findings.raise_finding(site.supervisor, lot, description="Lifter is loose")
    page = pages_as(site.supervisor).get(site.url("hold", lot, "lift-from-mould"))
    assert "F-001 Lifter is loose" in page.text
