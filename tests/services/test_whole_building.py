"""The tests of a finished structure must reach all of it, for their own lot and for form G."""

from inspections.models.members import Draw
from inspections.services import members, samples
from inspections.services.facts import gather_facts
from inspections.services.signing.sub_divisions import sub_division_of
from tests.support.job import Job
from tests.support.tower import Tower

TESTS = "structure-tests"


def lacking(site, lot):
    checks = site.judged(lot).verdict.judgement.checks
    return " ".join(t.en for c in checks if c.item == "whole-building" for t in c.missing)


def obstacles(site, lot):
    return " ".join(text.en for text in sub_division_of(site.judged(lot)).obstacles)


def test_a_lot_waits_until_it_or_another_holds_every_member(site, pages_as):
    job, first, second = Job(site), site.lot(TESTS), site.lot(TESTS)
    site.members(None, "Other-1", storey=site.storeys[0])
    members.add_to_lot(site.inspector, first, [job.member("3F", "WQ1-1")])
    assert "Slab 12, Wall 20." in lacking(site, first)
    members.add_to_lot(site.inspector, second, [job.member("4F", "WQ1-1")])
    pages_as(site.inspector).post(site.url("lot-members-untested", second))
    assert (lacking(site, first), second.members.count()) == ("", 32)
    site.members(None, "Late-1", "beam", storey=job.member("5F", "WQ1-1").storey)
    assert "Beam 1." in lacking(site, first)
    job.accept(site.judged(second))
    verdict = second.verdict_id
    site.members(None, "Late-2", "beam", storey=job.member("5F", "WQ1-1").storey)
    assert site.judged(second).verdict_id == verdict


def test_a_storey_that_was_cast_needs_its_members_registered(site):
    lot = site.lot(TESTS)
    site.members(lot, "B1~B5", storey=site.storeys[0])
    site.batch(storey=site.storeys[2], grade="C15")  # blinding
    assert lacking(site, lot) == ""
    site.batch(storey=site.storeys[1])
    assert "is registered: A 2F." in lacking(site, lot)


def test_form_g_waits_for_every_member_precast_as_cast(site):
    job = Job(site)
    job.plan(["erection"])
    lot = job.lot("3F", "erection")
    assert "Slab 12, Wall 21." in obstacles(site, lot)
    job.plan([TESTS], storeys="3F~4F")
    assert "Slab 4, Wall 7." in obstacles(site, lot)
    job.plan([TESTS])
    assert "cannot be drawn" not in obstacles(site, lot)


def test_form_g_waits_for_strength_in_every_storey(site):
    tower, header = Tower(site, 2), {"division": "Structure"}
    lots = [site.lot("ordinary-concrete", storey=each, **header) for each in tower.storeys.values()]
    upper = [site.batch(lot, storey=lot.storey) for lot in lots][-1]
    for name, storey in tower.storeys.items():
        tower.assessment(curing="same-condition", lowest_storey=storey, highest_storey=storey)
        waits = f"covers these batches: {upper.number}." in obstacles(site, lots[0])
        assert waits is (name == "1F")


def test_a_draw_from_before_rooms_keeps_its_members(site):
    job = Job(site)
    job.plan(["erection"])
    old, new = job.lot("3F", "erection"), job.lot("4F", "erection")
    Draw.objects.create(project=site.project, lot=old, seed="s", created_by=site.inspector)
    samples.draw_sample(site.inspector, new)
    facts = gather_facts([old, new])
    assert [any(m.location for m in facts[lot.pk].members) for lot in (old, new)] == [False, True]
