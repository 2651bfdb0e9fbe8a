import pytest
from django.urls import reverse

from inspections.models.nonconformances import Nonconformance
from inspections.models.tools import ToolCalculation
from inspections.services.refusals import Conflict, Forbidden, Invalid
from inspections.services.tools import attach_calculation, calculate
from inspections.standards.registry import TOOLS
from tests.support.pages import submit
from tests.support.site import Site
from tests.support.tower import Tower

TOOL = "frame-keyed-shear"
KEYS = {
    "seismic": "no",
    "shear": "300",
    "moment": "100",
    "depth": "500",
    "keys": "3",
    "width": "250",
    "key_height": "80",
    "ft": "1.5",
}
SUM = "300 ≤ 309.5 kN"


@pytest.fixture
def nonconformance(site):
    return site.strength_lot(20).nonconformances.get()


def test_every_tool_has_a_page(site, pages_as):
    pages = pages_as(site.lab)
    listing = pages.get(reverse("tools")).text
    for code in TOOLS:
        assert reverse("tool", args=[code]) in listing
        assert pages.get(reverse("tool", args=[code])).status_code == 200
    assert pages.get(reverse("tool", args=["unknown"])).status_code == 404


def test_trying_a_tool_saves_nothing(site, pages_as):
    assert SUM in pages_as(site.lab).post(reverse("tool", args=[TOOL]), KEYS).text
    assert not ToolCalculation.objects.exists()


def test_an_engineer_calculates_and_then_attaches(site, pages_as, nonconformance):
    pages, url = pages_as(site.inspector), site.url("calculation-new", nonconformance, TOOL)
    assert (
        site.url("calculation-choose", nonconformance)
        in pages.get(nonconformance.get_absolute_url()).text
    )
    assert url in pages.get(site.url("calculation-choose", nonconformance)).text
    assert SUM in pages.post(url, KEYS).text
    assert not nonconformance.calculations.exists()

    stored = pages.post(url, KEYS | {"attach": "", "note": "<i>J3</i>"}, follow=True).text
    assert SUM in stored
    assert "&lt;i&gt;J3" in stored
    assert SUM in pages.get(nonconformance.get_absolute_url()).text


def test_a_calculation_accepts_nothing(site, nonconformance):
    attach_calculation(site.supervisor, nonconformance, tool=TOOL, values=KEYS)
    nonconformance.refresh_from_db()
    assert (nonconformance.state, site.judged(nonconformance.lot).outcome) == ("open", "fail")


@pytest.mark.parametrize("button", [{}, {"attach": ""}])
def test_an_impossible_figure_is_named_once_and_the_form_is_kept(
    site, pages_as, nonconformance, button
):
    url = site.url("calculation-new", nonconformance, TOOL)
    page = pages_as(site.inspector).post(url, KEYS | {"ft": "38.4"} | button)
    assert page.context["form"].errors == {
        "ft": ["38.4 is impossible: expected 0.5 ~ 10. Check its unit and decimal point."]
    }
    assert 'value="250"' in page.text
    assert not nonconformance.calculations.exists()


def test_absurd_figures_are_refused():
    huge = dict.fromkeys(("keys", "width", "key_height"), "999999999999")
    with pytest.raises(Invalid, match="999999999999 is impossible"):
        calculate(TOOL, KEYS | huge)


def test_a_retry_attaches_once(site, nonconformance):
    first, again = (
        attach_calculation(site.inspector, nonconformance, tool=TOOL, values=KEYS) for _ in "12"
    )
    assert first == again


def test_not_by_a_lab_nor_once_closed(site, nonconformance):
    with pytest.raises(Forbidden):
        attach_calculation(site.lab, nonconformance, tool=TOOL, values=KEYS)
    Nonconformance.objects.update(state="closed")
    with pytest.raises(Conflict):
        attach_calculation(site.inspector, nonconformance, tool=TOOL, values=KEYS)


def test_the_api_lists_calculates_and_attaches(site, api_as, nonconformance):
    api = api_as(site.inspector)
    described = next(
        tool for tool in api.get(reverse("api-tools-list")).json() if tool["code"] == TOOL
    )
    assert {field["name"] for field in described["inputs"]} == KEYS.keys()
    tried = api.post(reverse("api-tools-calculate", args=[TOOL]), {"values": KEYS}, format="json")
    assert tried.json()["sums"][-1] == {
        "label": "Design effect against capacity",
        "text": SUM,
        "holds": True,
    }

    url = site.url("api-calculations-list")
    body = {"nonconformance": nonconformance.pk, "tool": TOOL, "values": KEYS}
    assert api.post(url, body, format="json").json()["result"] == tried.json()
    assert len(api.get(url, {"nonconformance": nonconformance.pk}).json()["results"]) == 1
    assert list(api.post(url, body | {"tool": "x"}, format="json").json()["error"]["fields"]) == [
        "tool"
    ]


def test_another_project_sees_none_of_it(site, pages_as, api_as, nonconformance):
    stored = attach_calculation(site.inspector, nonconformance, tool=TOOL, values=KEYS)
    other = Site("other-")
    pages = pages_as(other.inspector)
    assert pages.get(stored.get_absolute_url()).status_code == 404
    assert pages.get(other.url("calculation", stored)).status_code == 404
    assert pages.get(other.url("calculation-new", nonconformance, TOOL)).status_code == 404
    body = {"nonconformance": nonconformance.pk, "tool": TOOL, "values": KEYS}
    refused = api_as(other.inspector).post(other.url("api-calculations-list"), body, format="json")
    assert refused.status_code == 400


def test_the_designer_starts_from_a_set_under_the_floor_of_its_assessment(site, pages_as, api_as):
    site.mix("CF40", figures={"design_fraction": "1", "fibre_length": 30, "fibre_diameter": "0.6"})
    tower = Tower(site)
    tower.assessment(grade="CF40")
    tower.cast("1F", 33, grade="CF40")
    failure, designer = Nonconformance.objects.get(), site.person("designer", "designer")
    found = {"fraction": "1", "strength": "33", "fibre_length": "30", "fibre_diameter": "0.6"}
    asked = {"nonconformance": failure.pk, "tool": "fibre-punching"}
    assert api_as(designer).get(site.url("api-calculations-as-found"), asked).json() == {
        "values": found
    }
    pages, url = pages_as(designer), site.url("calculation-new", failure, "fibre-punching")
    choice = site.url("calculation-choose", failure)
    assert pages.get(choice).context["books"][0].standard.name == "CECS 38"
    assert (
        choice not in pages_as(site.person("reader", "reader")).get(failure.get_absolute_url()).text
    )
    submit(pages, url, demand="500", plain="400", attach="yes")
    assert failure.calculations.get().result.sums[-1].text == "500 ≤ 500 kN"
    assert pages.get(url).context["form"].initial == found | {"demand": "500", "plain": "400"}
