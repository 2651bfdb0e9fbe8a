import pytest
from django.core.files.base import ContentFile

from inspections.models.instruments import Instrument, Laboratory
from inspections.services import instruments, mixes
from inspections.services.entries import record_entry
from inspections.services.refusals import Invalid
from inspections.services.signing.concerns import lot_concerns
from inspections.services.sync.packs import pack_of


def told(site, lot):
    return " ".join(each.en for each in lot_concerns([site.judged(lot)])[lot.pk].warnings)


def test_a_reading_out_of_calibration_is_shown_to_the_signer(site, client):
    client.force_login(site.inspector)
    client.post(site.url("instrument-new"), {"name": "Tape", "number": "T1"})
    tape, lot = Instrument.objects.get(), site.lot("ordinary-concrete")
    site.members(lot, "Z1", "column")
    reading = {"member": "Z1", "deviation": "1", "instrument": tape.pk}
    client.post(site.url("lot-item", lot.pk, "cast.axis"), reading)
    assert "Tape T1: 1, but it had no calibration" in told(site, lot)

    def calibrate(days_ago, **more):
        client.post(
            site.url("instrument-calibrate", tape.pk),
            {"calibrated_on": site.days_ago(days_ago), **more},
        )

    calibrate(9, valid_until=site.days_ago(1))
    assert "run out" in told(site, lot)
    calibrate(9, valid_until=site.days_ago(0), file=ContentFile(b"%PDF", "certificate.pdf"))
    assert "Tape" not in told(site, lot)
    assert pack_of(lot)["instruments"] == [
        {"id": tape.pk, "name": "Tape T1", "valid_until": site.days_ago(0)}
    ]
    calibrate(0, failed="on")
    assert "next" in instruments.fault_on(tape, site.days_ago(1)).en
    page = client.get(tape.get_absolute_url(), headers={"Accept-Language": "en"}).text
    assert lot.get_absolute_url() in page
    assert "had failed its calibration" in told(site, lot)
    assert "Tape T1" in client.get(site.url("instruments")).text
    with pytest.raises(Invalid):
        record_entry(
            site.inspector,
            lot,
            item="cast.axis",
            member="Z1",
            values={"deviation": 1},
            instrument_id=tape.pk + 1,
        )


def test_a_lab_that_the_owner_did_not_commission_is_shown_to_the_signer(site):
    lot = site.lot("ordinary-concrete")
    site.result(site.specimen_set(site.batch(lot)), 40, lab="站")
    assert "commissioned" not in told(site, lot)
    lab = instruments.register(site.admin, site.project, Laboratory, name="站", qualification="Q1")
    assert "“站” is not registered" in told(site, lot)
    instruments.correct(site.admin, lab, by_owner=True, reason="The contract was seen")
    assert "commissioned" not in told(site, lot)


def test_a_grade_with_its_class_asks_for_the_test(site):
    mix = mixes.add_mix(site.admin, site.project, name="Tank", grade="c30p8")
    assert (mix.grade, mix.figures) == ("C30", {"impermeability": "8"})
