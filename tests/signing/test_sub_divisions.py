import pytest

from inspections.models.projects import Role
from inspections.models.sub_divisions import PARTIES
from inspections.services.refusals import Conflict, Forbidden, Invalid
from inspections.services.signing.lots import reopen_lot
from inspections.services.signing.signers import Signer
from inspections.services.signing.sub_divisions import sign_sub_division, sub_division_of
from inspections.services.signing.sub_items import accept_sub_item, sub_item_of
from inspections.verification.signatures import inspect_signature
from tests.reports.reading import Printed, downloaded
from tests.support.signing import accepted
from tests.support.site import PASSWORD

HEADER = {"division": "Concrete structure", "sub_item": "Concrete"}
STATED = {"records": "12 of 12", "tests": "Cover passes", "appearance": "Good"}


@pytest.fixture
def lot(site):
    lot = accepted(site, site.strength_lot(40, **HEADER))
    accept_sub_item(Signer(site.supervisor), site.judged(lot), seen=sub_item_of(lot).digest)
    return lot


def sign(user, lot, **values):
    return sign_sub_division(Signer(user), lot, seen=sub_division_of(lot).digest, **values)


def test_three_people_sign_in_turn_and_it_lapses_with_a_lot(site, lot, pages_as):
    manager = site.person("manager", Role.MANAGER, Role.CHIEF)
    designer, chief = site.person("designer", Role.DESIGNER), site.person("chief", Role.CHIEF)
    with pytest.raises(Forbidden):
        sign(designer, lot, **STATED)
    with pytest.raises(Invalid):
        sign(manager, lot, **STATED | {"tests": " "})
    sign(manager, lot, **STATED)
    form = {"seen": sub_division_of(lot).digest, "password": PASSWORD}
    assert pages_as(designer).post(site.url("sub-division", lot), form).status_code == 302
    with pytest.raises(Forbidden, match="Three different people"):
        sign(manager, lot)

    def record():
        url = site.url("lot-record", lot, "sub-division", "en", "pdf")
        return Printed(downloaded(pages_as(designer), url))

    assert "Draft" in record()
    last = sign(chief, lot).signature
    found = record()
    for words in ("Cover passes", "The sub-division is accepted.", "Chief supervisor: Chief"):
        assert words in found
    assert ("Draft" in found, inspect_signature(last).stands) == (False, True)
    with pytest.raises(Conflict, match="accepted already"):
        sign(chief, lot)
    reopen_lot(Signer(site.supervisor), lot, reason="Wrong storey")
    assert not inspect_signature(last).stands
    assert "No longer stands" in pages_as(chief).get(site.url("sub-division", lot)).text


def test_it_waits_for_every_sub_item_and_for_strength_in_the_structure(site, lot):
    def obstacles():
        return " ".join(text.en for text in sub_division_of(site.judged(lot)).obstacles)

    assert obstacles() == ""
    site.batch(site.lot("ordinary-concrete", **HEADER | {"sub_item": "Cast structure"}))
    assert "Sub-items not yet accepted: Cast structure." in obstacles()
    assert "has not been tested" in obstacles()
    assert "cover, position and size" in obstacles()
    site.lot("structure-tests", name="Another tower's", unit_works="B")
    assert "cover, position and size" in obstacles()
    site.lot("structure-strength", name="In the structure")
    assert "Tests not yet accepted: In the structure." in obstacles()
    with pytest.raises(Conflict, match="not yet accepted"):
        sign(site.person("manager", Role.MANAGER), lot, **STATED)


def test_in_the_api(site, lot, api_as):
    url, sign_url = (site.url(f"api-lots-sub-division{end}", lot) for end in ("", "-sign"))
    manager, designer, chief = (api_as(site.person(role.value, role)) for role in PARTIES)
    found = manager.get(url).json()
    assert (found["next_party"], found["sub_items"][0]["name"]) == ("manager", "Concrete")
    form = {"seen": found["digest"], "password": PASSWORD}
    assert designer.post(sign_url, form | STATED).status_code == 403
    assert "records" in manager.post(sign_url, form).json()["error"]["fields"]
    assert manager.post(sign_url, form | STATED | {"seen": "0"}).status_code == 409
    assert manager.post(sign_url, form | STATED).status_code == 201
    assert [each.post(sign_url, form).status_code for each in (designer, chief)] == [201, 201]
    found = chief.get(url).json()
    assert (found["is_accepted"], found["statements"], found["next_party"]) == (True, STATED, None)
