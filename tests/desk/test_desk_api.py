from django.core.files.base import ContentFile
from django.urls import reverse

from inspections.models.entries import ProjectLimit
from inspections.models.projects import Role
from tests.support.cast_lot import cast_lot
from tests.support.signing import accepted, submitted
from tests.support.site import PASSWORD

SECTION = {"item": "cast.section", "name": "deviation", "lower": -1, "upper": 1, "reason": "D7"}


def post(api, url, body, **more):
    return api.post(url, body, format="json", **more)


def test_the_inbox(site, api_as):
    lots = [submitted(site, site.strength_lot(40)) for _ in range(2)]
    api = api_as(site.supervisor)
    (tray,) = api.get(site.url("api-inbox-list"), {"items": 1}).json()
    assert (tray["key"], tray["count"]) == ("lots", 2)
    assert [item["url"] for item in tray["items"]] == [site.url("lot-accept", lots[0])]
    assert api.get(site.url("api-inbox-list"), {"items": -1}).status_code == 400


def test_a_finding_from_raising_to_closing(site, api_as):
    lot, supervisor, inspector = site.lot(), api_as(site.supervisor), api_as(site.inspector)
    body = {"lot": lot.pk, "description": "Crack", "files": [ContentFile(b"photo", "a.txt")]}
    raised = supervisor.post(site.url("api-findings-list"), body, format="multipart").json()
    assert (raised["code"], raised["due_on"]) == ("F-001", str(site.days_ago(-7)))
    photo = inspector.get(site.url("api-finding-files-detail", raised["files"][0]["id"]))
    assert photo.getvalue() == b"photo"

    def act(api, step, **body):
        return post(api, site.url(f"api-findings-{step}", raised["id"]), body)

    first = act(inspector, "reply", description="Filled").json()["id"]
    turned_down = act(supervisor, "turn-down", reason="Still open").json()
    assert [each["turns_down"] for each in turned_down["replies"]] == [False, True]
    last = act(inspector, "reply", description="Cut out and filled").json()["id"]
    assert act(supervisor, "close", reply=first, password=PASSWORD).status_code == 409
    assert act(supervisor, "close", reply=last, password=PASSWORD).status_code == 201
    assert (
        len(inspector.get(site.url("api-findings-list"), {"state": "closed"}).json()["results"])
        == 1
    )


def test_a_finding_that_is_sent_twice_is_raised_once(site, pages_as):
    lot, client = site.lot(), pages_as(site.supervisor)
    sent = {"content_type": "application/json", "headers": {"Idempotency-Key": "k1"}}
    for _ in range(2):
        answer = client.post(
            site.url("api-findings-list"), {"lot": lot.pk, "description": "x"}, **sent
        )
    assert (answer.headers["Idempotent-Replayed"], lot.findings.count()) == ("true", 1)


def test_a_parallel_measurement(site, api_as, measured):
    lot, api = measured(4), api_as(site.supervisor)
    url, entry = site.url("api-lots-parallel", lot), lot.entries.get().pk
    made = post(api, url, {"entry": entry, "deviation": "5.5"}).json()
    assert (made["contractors"], made["difference"], made["is_out"]) == ("4", "1.5", True)
    assert api.get(url).json() == [made]
    assert (
        post(
            api, site.url("api-lots-parallel", site.lot()), {"entry": entry, "deviation": 1}
        ).status_code
        == 400
    )


def test_a_limit_spares_signed_lots_unless_asked(site, api_as):
    signed, lot = accepted(site, cast_lot(site, 40, 4)), cast_lot(site, 44, 4)
    api, url = api_as(site.admin), site.url("api-limits-list")
    shown = post(api, site.url("api-limits-preview"), SECTION).json()
    assert [(each["lot"], each["after"]) for each in shown["effects"]] == [(lot.pk, "fail")]
    wider = SECTION | {"spares_signed": False}
    assert post(api, url, wider | {"seen": shown["digest"]}).json()["error"]["code"] == "not-agreed"
    assert not ProjectLimit.objects.exists()
    assert post(api, url, SECTION).status_code == 201
    assert (site.judged(lot).outcome, site.judged(signed).outcome) == ("fail", "pass")
    assert not signed.needs_review
    assert post(api, url, wider).status_code == 201
    assert site.judged(signed).needs_review


def test_a_mix_reaches_signed_lots_as_it_did_in_the_release_unless_told_not_to(site, api_as):
    lot, api = cast_lot(site, 44), api_as(site.admin)
    url, body = site.url("api-mixes-detail", site.mix()), {"grade": "C25", "reason": "Ticket"}
    assert api.patch(url, body | {"grade": "C35"}, format="json").json()["grade"] == "C35"
    accepted(site, lot)
    (effect,) = post(api, site.url("api-mixes-preview", site.mix()), body).json()["effects"]
    assert (effect["lot"], effect["marked"]) == (lot.pk, True)
    refused = api.patch(url, body | {"signed_too": False}, format="json")
    assert (refused.status_code, site.mix().grade) == (409, "C35")
    assert "accepted lots (1)" in refused.json()["error"]["message"]
    assert api.patch(url, body, format="json").status_code == 200
    assert site.judged(lot).needs_review


def test_handing_over_a_role_and_then_an_account(site, api_as):
    lot, api = site.strength_lot(20, inspector=site.inspector), api_as(site.owner)
    second, third = (site.person(name, Role.INSPECTOR) for name in ("second", "third"))
    url = site.url("api-memberships-handover", site.inspector.memberships.get())
    work = api.get(url).json()
    assert [len(work[name]) for name in ("lots", "faults", "successors")] == [1, 1, 2]
    assert post(api, url, {"successor": site.lab.pk}).status_code == 400
    assert post(api, url, {"successor": third.pk}).status_code == 204
    url = reverse("api-accounts-handover", args=[third.pk])
    assert [each["project"] for each in api.get(url).json()] == [site.project.pk]
    named = {"successors": [{"project": site.project.pk, "successor": second.pk}]}
    assert post(api, url, named).json()["is_active"] is False
    assert (site.judged(lot).inspector, lot.nonconformances.get().owner) == (second, second)
