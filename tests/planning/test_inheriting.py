import pytest

from inspections.models.entries import current_entries
from inspections.models.foresight import Notice
from inspections.services import entries
from inspections.services.designs import state_design_figures
from inspections.services.refusals import Invalid
from inspections.services.signing.concerns import lot_concerns
from tests.support.job import DELIVERY, ERECTION, SCHEDULE, answers

JOINED = ("duct-laps", "wall-joints", "post-cast", "floor-strips")
FIGURES = {"lae": "37d", "bar_diameter": 16, "slab_thickness": 130}


def designs(lot):
    return {(d.item, d.specification): d.values for d in lot.verdict.facts.designs}


def test_a_lot_takes_answers_and_figures_from_the_building_and_the_schedule(job):
    job.state(JOINED, figures=FIGURES, reference="结施-05 B")
    job.plan()
    lot = job.lot("4F", ERECTION)
    found = designs(lot)
    assert found["duct-lap", ""] == {"lae": "592"}
    assert found["floor-strip", ""] == {"wall_thickness": "200", "slab_thickness": "130"}
    assert found["post-cast-grade", ""] == {"precast_grade": "C40"}
    assert ("wall-joint", "") not in found  # its bars were not given
    checked = {check.item for check in lot.verdict.judgement.checks}
    assert ("duct-lap" in checked, "rope-loops" in checked) == (True, False)
    assert lot.construction_basis == "结施-05 B"


def test_what_is_known_of_incomplete_figures_is_offered(site, job, pages_as):
    job.state(JOINED, figures=FIGURES)
    job.plan()
    url = site.url("lot-item-design", job.lot("3F", ERECTION), "wall-joint")
    form = pages_as(site.inspector).get(url).context["form"]
    assert form.initial == {"lae": "592", "wall_thickness": "200"}


def test_a_thicker_wall_in_the_schedule_gets_a_figure_of_its_own(job):
    job.state(JOINED, figures=FIGURES)
    job.plan()
    job.upload(SCHEDULE.replace("NQ1,2700,200", "NQ1,2700,250"), "Revision B")
    found = designs(job.lot("3F", ERECTION))
    thickness = {name: found["floor-strip", name]["wall_thickness"] for name in ("NQ1", "WQ1")}
    assert thickness == {"NQ1": "250", "WQ1": "200"}


def test_the_signer_is_shown_what_the_building_left_out_and_each_departure(site, job):
    job.state(JOINED, figures=FIGURES)
    job.plan()
    lot, shorter = job.lot("3F", ERECTION), {"item": "duct-lap", "values": {"lae": 500}}
    with pytest.raises(Invalid, match="reason"):
        state_design_figures(site.inspector, lot, **shorter)
    state_design_figures(site.inspector, lot, **shorter, reason="Thinner bars here")
    scope = current_entries().get(lot=lot)
    fewer = scope.values | {"floor-strips": "no"}
    entries.correct_entry(site.inspector, scope, values=fewer, reason="None on 3F")
    other = job.lot("4F", ERECTION)
    concerns = lot_concerns([site.judged(lot), other])
    warnings = " ".join(each.en for each in concerns[lot.pk].warnings)
    assert "has 500 mm, where the building's drawings and schedule give 592 mm" in warnings
    assert "Post-cast strips at floors: this lot has No" in warnings
    assert "Wire-rope loop joints" in concerns[other.pk].left_out[0].en


def test_a_revision_reaches_open_lots_but_no_departure_and_no_accepted_lot(site, job):
    job.state(JOINED, figures=FIGURES)
    job.plan()
    accepted, departed = job.lot("3F", ERECTION), job.lot("4F", ERECTION)
    job.accept(accepted)
    state_design_figures(site.inspector, departed, item="duct-lap", values={"lae": 700}, reason="R")
    with pytest.raises(Invalid, match="reason"):
        job.state(JOINED, figures={"lae": 640})
    job.state((*JOINED, "couplers"), figures={"lae": 640}, reason="Revision B")
    after = [job.lot(each, ERECTION) for each in ("3F", "4F", "5F")]
    assert [designs(lot)["duct-lap", ""]["lae"] for lot in after] == ["592", "700", "640"]
    assert after[0].verdict_id == accepted.verdict_id
    assert [current_entries().get(lot=lot).values["couplers"] for lot in after] == [
        "no",
        "yes",
        "yes",
    ]
    assert Notice.objects.filter(title_en__contains=accepted.name, kind="review").exists()


def test_a_lot_over_several_storeys_has_what_any_of_them_has(job):
    job.state(kinds=[DELIVERY])
    job.state(["bolts"], kinds=[DELIVERY], storeys="5F", reason="Anchors for the roof")
    job.plan([DELIVERY], delivery_storeys=3)
    assert current_entries().get(lot=job.lot("3F")).values == answers([DELIVERY], ["bolts"])


def test_a_lot_opened_by_hand_inherits_only_where_something_is_stated(site, job):
    job.state(kinds=[DELIVERY], storeys="4F")
    opened = [site.lot(DELIVERY, storey=storey) for storey in job.building.storeys.all()]
    assert [lot.entries.count() for lot in opened] == [0, 1, 0]


def test_impossible_figures_and_answers_are_refused(job):
    with pytest.raises(Invalid, match="37d"):
        job.state(JOINED, figures={"lae": 37})
    with pytest.raises(Invalid, match="Post-cast concrete"):
        job.state(["wall-joints"])


@pytest.mark.parametrize(("seismic", "asks"), [("2", True), ("3", False), ("none", False)])
def test_a_c25_pour_is_held_to_the_buildings_seismic_class(site, job, seismic, asks):
    job.state(kinds=["ordinary-concrete"], figures={"seismic_class": seismic})
    job.plan(["ordinary-concrete"])
    lot = job.lot("3F", "ordinary-concrete")
    site.batch(lot, "C25", storey=lot.storey)
    found = [
        c.outcome for c in site.judged(lot).verdict.judgement.checks if c.item == "least-grade"
    ]
    assert found == (["incomplete"] if asks else [])


@pytest.mark.parametrize(("seismic", "fails"), [("1", True), ("3", False)])
def test_c25_walls_are_held_to_the_buildings_seismic_class(job, seismic, fails):
    job.upload(SCHEDULE.replace("C40", "C25"), "Revision B")
    job.state(figures={"seismic_class": seismic})
    job.plan()
    for kind in (DELIVERY, ERECTION):
        checks = job.lot("3F", kind).verdict.judgement.checks
        found = [check.outcome for check in checks if check.item == "least-member-grade"]
        assert found == (["fail"] if fails else [])
