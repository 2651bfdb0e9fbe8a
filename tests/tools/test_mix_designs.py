"""A steel-fibre mix, from its proposal to the batches that are judged against it."""

import pytest

from inspections.models.batches import Mix
from inspections.models.mix_designs import MixDesign
from inspections.services import mixes
from inspections.services.entries import record_entry
from inspections.services.mix_designs import approve_mix, record_results, save_design
from inspections.services.refusals import Conflict, Forbidden, Invalid
from tests.support.fibre_mix import FIBRE_MIX, TRIAL_RESULTS

TOO_WEAK = TRIAL_RESULTS | {"compressive": ["36.57", "33", "30"]}


@pytest.fixture
def design(site):
    return save_design(site.lab, site.project, name="Deck", values=FIBRE_MIX)


def test_the_lab_designs_and_tests_it_and_the_admin_approves_it(site, pages_as):
    lab, admin, figures = pages_as(site.lab), pages_as(site.admin), {"name": "Deck", **FIBRE_MIX}
    assert "907.3" in lab.post(site.url("mix-design-new"), figures).text
    assert not MixDesign.objects.exists()
    lab.post(site.url("mix-design-new"), figures | {"keep": ""})
    design = MixDesign.objects.get()
    results = site.url("mix-design-results", design)
    assert "1.14%" in lab.get(results).text
    assert "36.58 MPa" in lab.post(results, TOO_WEAK, follow=True).text
    page = lab.post(results, TRIAL_RESULTS, follow=True).text
    assert "36.57" in page  # the earlier results stay in sight
    approval = site.url("mix-design-approve", design.results)
    assert approval not in page
    assert approval in admin.get(design.get_absolute_url()).text
    assert "81.64" in admin.post(approval, {"name": "Deck"}, follow=True).text
    mix = Mix.objects.get(name="Deck")
    assert (mix.grade, mix.figures["design_fraction"]) == ("CF30", "1.04")
    assert design.get_absolute_url() in admin.get(site.url("setup")).text


def test_only_the_newest_results_are_approved_and_only_if_they_allow_a_mix(site, design):
    good = record_results(site.lab, design, values=TRIAL_RESULTS)
    with pytest.raises(Forbidden):
        approve_mix(site.lab, good, name="Deck")
    weak = record_results(site.lab, design, values=TOO_WEAK)
    assert record_results(site.lab, design, values=TOO_WEAK) == weak
    for results, said in ((good, "corrected since"), (weak, "tested range")):
        with pytest.raises(Conflict, match=said):
            approve_mix(site.admin, results, name="Deck")
    assert not Mix.objects.filter(name="Deck").exists()


def test_weighings_and_washes_are_judged_against_the_approved_mix(site, design):
    results = record_results(site.lab, design, values=TRIAL_RESULTS)
    mix = approve_mix(site.admin, results, name="Deck").mix
    leaner = mix.figures | {"design_fraction": "0.8"}
    with pytest.raises(Invalid):
        mixes.correct_mix(site.admin, mix, figures=leaner, reason="Thrift")
    with pytest.raises(Conflict):
        record_results(site.lab, design, values=TOO_WEAK)
    lot = site.lot("steel-fibre-concrete")
    batch = site.batch(lot, mix=Mix.objects.get(name="Deck"))
    # 0.85 × 1.04% of 78,500 g is 693.94 g, and 0.98 × 81.64 kg × 0.5 is 40.0036 kg.
    found = {
        "fibre-wash": [{"volume": 10, "fibre_mass": mass} for mass in ("693.94", "693.93")],
        "fibre-weighing": [
            {"load": "0.5", "fibre_target": 40, "fibre_weighed": kg} for kg in ("40.0036", "40")
        ],
    }
    for item, rows in found.items():
        for values in rows:
            record_entry(site.inspector, lot, item=item, batch=batch, values=values)
    checks = [check for check in site.judged(lot).verdict.judgement.checks if check.item in found]
    assert [[point.within for point in check.points] for check in checks] == [[True, False]] * 2


def test_the_api(site, api_as):
    lab, admin, url = api_as(site.lab), api_as(site.admin), site.url("api-mix-designs-list")
    assert lab.get(f"{url}inputs/").json()["design"][0]["name"] == "grade"
    proposal = lab.post(f"{url}propose/", {"values": FIBRE_MIX}).json()
    assert proposal["trials"][1]["sand_content"] == "907.3"
    design = lab.post(url, {"name": "Deck", "values": FIBRE_MIX}).json()
    assert (design["proposal"], design["allowed"], design["mix"]) == (proposal, None, None)
    weak = lab.post(f"{url}{design['id']}/results/", {"values": TOO_WEAK}).json()
    assert "36.58" in weak["allowed"]["obstacles"][0]
    approval = {"name": "Deck", "results": weak["results"]["id"]}
    assert admin.post(f"{url}approve/", approval).status_code == 409
    good = lab.post(f"{url}{design['id']}/results/", {"values": TRIAL_RESULTS}).json()
    approved = admin.post(f"{url}approve/", approval | {"results": good["results"]["id"]}).json()
    assert Mix.objects.get(pk=approved["mix"]).figures == good["allowed"]["figures"]
