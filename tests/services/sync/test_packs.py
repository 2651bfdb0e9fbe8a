from decimal import Decimal

import msgspec
import pytest
from django.utils import timezone

from inspections.models.members import Draw
from inspections.models.projects import Role
from inspections.planning.basis import features_of
from inspections.services.designs import replace_limit, state_design_figures
from inspections.services.entries import record_entry
from inspections.services.holds import points_of, request_release
from inspections.services.planning.basis import state_basis
from inspections.services.planning.lot_plans import plan_lots
from inspections.services.sync.packs import pack_of, take_offline
from inspections.services.sync.work import todays_work, work_in_brief
from inspections.standards.registry import INSPECTION_KINDS, KINDS
from tests.support.site import Site


def item_in(pack, code):
    return next(item for item in pack["items"] if item["code"] == code)


def band_for(pack, code, name):
    item, member = item_in(pack, code), next(m for m in pack["members"] if m["name"] == name)
    cases = item["gauges"][item["gauges_by"][f"{member['profile']}:"]][0]["cases"]
    return cases[0]["band"] if cases else None


def test_taking_a_lot_offline_draws_its_sample_once(site):
    lot = site.lot("precast-delivery")
    site.members(lot, "B1-B80", length=3000)
    take_offline(site.inspector, lot)
    sample = item_in(pack_of(lot), "slab.length")["sample"]
    take_offline(site.inspector, lot)
    assert len(sample) == 8  # 10%
    assert item_in(pack_of(lot), "slab.length")["sample"] == sample
    assert Draw.objects.count() == 1


def test_each_member_has_its_own_limit_to_the_last_digit(site):
    lot = site.lot("precast-delivery")
    site.members(lot, "short", length=3000)
    site.members(lot, "long", length=4000)
    site.members(lot, "unsized")
    pack = pack_of(lot)
    assert band_for(pack, "slab.twist", "short")["upper"] == "4"
    assert band_for(pack, "slab.twist", "long")["upper"] == "5." + "3" * 27
    assert band_for(pack, "slab.twist", "unsized") is None


def test_the_designs_own_limit_is_the_one_packed(site):
    lot = site.lot("precast-delivery")
    site.members(lot, "B1", length=3000)
    limit = {"item": "slab.length", "name": "deviation", "upper": Decimal(2)}
    replace_limit(site.admin, site.project, reason="Drawing S-12", **limit)
    band = band_for(pack_of(lot), "slab.length", "B1")
    assert (band["text"], band["replaced"]) == ("-5 ~ 2", "Drawing S-12")


def test_a_lap_is_packed_as_the_length_that_the_drawings_call_for(site):
    lot = site.lot("staggered-zone")
    site.members(lot, "W1", type="wall")
    assert band_for(pack_of(lot), "staggered.wall-web", "W1") is None
    drawings = {"bar_diameter": "28", "zone_grade": "CU100", "seismic_class": "2", "cover": "60"}
    state_design_figures(site.inspector, lot, item="staggered.wall-web", values=drawings)
    band = band_for(pack_of(lot), "staggered.wall-web", "W1")
    assert band["text"] == "≥ 389.62"  # 11 × 28 × 1.1 × 1.15


def test_an_entry_is_in_or_out_only_once_the_server_could_judge_it(site):
    lot = site.lot("precast-delivery")
    site.members(lot, "B1-B2")
    sized = {"deviation": "5", "length": "3000"}
    record_entry(site.inspector, lot, item="slab.twist", member="B1", values=sized)
    record_entry(site.inspector, lot, item="slab.twist", member="B2", values={"deviation": "1"})
    assert [entry["within"] for entry in pack_of(site.judged(lot))["entries"]] == [False, None]
    lot.stale_since = timezone.now()
    assert [entry["within"] for entry in pack_of(lot)["entries"]] == [None, None]


def test_every_kind_can_be_packed(site):
    site.mix()
    for kind in INSPECTION_KINDS.values():
        if kind.planned:
            pack = msgspec.json.decode(msgspec.json.encode(pack_of(site.lot(kind.code))))
            typed = [i for i in kind.items if i.fields and not any(f.headers for f in i.fields)]
            assert {item.code for item in typed} >= {item["code"] for item in pack["items"]}
            assert all(":" in item["gauges_by"] for item in pack["items"])
            assert pack["items"] or not typed


@pytest.mark.parametrize(("search", "names"), [("", ["Mine", "Theirs"]), ("heir", ["Theirs"])])
def test_todays_work_lists_my_lots_first_and_only_my_projects(site, search, names):
    site.lot("precast-delivery", name="Mine")
    site.lot("precast-delivery", name="Theirs", inspector=site.person("mate", Role.INSPECTOR))
    site.lot("strength-only", name="Cubes")
    Site("other-").lot("precast-delivery", name="Theirs too")
    assert [lot["name"] for lot in todays_work(site.inspector, search)["lots"]] == names
    assert todays_work(site.supervisor, search)["lots"] == []


@pytest.mark.parametrize(
    ("type", "sizes", "expected"),
    [
        ("slab", (3420, 2250, 60), {"length": "3420", "width": "2250", "thickness": "60"}),
        ("wall", (2700, 200, 2750), {"height": "2750", "width": "2700", "thickness": "200"}),
        ("column", (600, 500, 2900), {"length": "2900", "width": "500", "thickness": "600"}),
        ("beam", (6000, 300, 550), {"length": "6000", "width": "300", "thickness": "550"}),
        ("stair", (4200, 1200, 900), {}),
        ("slab", (3420, None, 60), {}),
    ],
)
def test_the_register_gives_the_design_size_only_where_it_is_plain(site, type, sizes, expected):
    lot = site.lot("precast-delivery")
    site.members(lot, "M1", type, **dict(zip(("length", "width", "height"), sizes, strict=True)))
    sized = (item for item in pack_of(lot)["items"] if item["design_sizes"])
    assert {item["code"].split(".")[1]: item["design_sizes"]["0"] for item in sized} == expected


def test_the_brief_list_says_how_many_it_leaves_out(site, monkeypatch):
    monkeypatch.setattr("inspections.services.sync.work.MOST_IN_BRIEF", 2)
    for storey in site.storeys:
        site.lot("precast-delivery", storey=storey)
    work = work_in_brief(site.supervisor)
    assert ([each["name"] for each in work["storeys"]], work["left_out"]) == (["2F", "3F"], 1)
    assert work["projects"][0]["roles"] == ["supervisor"]
    assert work_in_brief(site.lab)["lots"] == []


def test_a_request_for_a_release_outdates_the_pack_and_calls_the_supervisor(site):
    lot = site.judged(site.lot("staggered-zone"))
    stamp = pack_of(lot)["stamp"]
    assert work_in_brief(site.supervisor)["lots"][0]["stamp"] == stamp
    request_release(site.inspector, lot, point=points_of(lot)[0].code)
    (listed,) = work_in_brief(site.supervisor)["lots"]
    assert (listed["release_requested"], listed["stamp"] == stamp) == (True, False)
    assert pack_of(lot)["standing"]["holds"][0]["requested"]


def test_a_lot_that_has_only_inherited_entries_is_not_begun(site):
    where = {"building": site.building, "storeys": "1F~2F", "kinds": ["precast-delivery"]}
    features = {each.name: "no" for each in features_of([KINDS["precast-delivery"]])}
    state_basis(site.admin, site.project, features=features, reference="S-01", **where)
    first, second = plan_lots(site.admin, site.project, **where).lots.order_by("pk")
    record_entry(site.inspector, first, item="appearance", values={"answer": "pass"})
    assert second.entries.exists()
    begun = {lot["id"]: lot["begun"] for lot in work_in_brief(site.inspector)["lots"]}
    assert begun == {first.pk: True, second.pk: False}
