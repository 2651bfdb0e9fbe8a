import pytest
from django.urls import reverse

from inspections.models.projects import Role
from inspections.services.accounts import update_account
from inspections.services.findings import raise_finding
from inspections.services.projects import grant_role, revoke_role


@pytest.fixture
def holders(site):
    """Who has the inspector's lot, its nonconformance and its finding."""
    lot = site.strength_lot(20, inspector=site.inspector)
    raise_finding(site.supervisor, lot, description="Crack")
    return lambda: [
        site.judged(lot).inspector,
        lot.nonconformances.get().owner,
        lot.findings.get().owner,
    ]


@pytest.mark.parametrize("way", ["role", "account"])
def test_both_ways_of_removing_a_person_ask_who_takes_over(site, pages_as, holders, way):
    other, field = site.person("other", Role.INSPECTOR), f"successor-{site.project.pk}"
    url, typed = site.url("role-remove", site.inspector.memberships.get()), {}
    if way == "account":
        url = reverse("account-edit", args=[site.inspector.pk])
        typed = {"username": "inspector", "name": "Inspector", "language": "en"}
    pages = pages_as(site.owner)
    assert list(pages.post(url, typed).context["form"].errors) == [field]
    assert field in pages.post(url, typed | {field: site.lab.pk}).context["form"].errors
    assert holders() == [site.inspector] * 3
    assert pages.post(url, typed | {field: other.pk}).status_code == 302
    assert holders() == [other] * 3


def test_with_no_successor_named_nothing_stays_with_a_closed_account(site, holders):
    update_account(site.owner, site.inspector, is_active=False)
    assert holders() == [None, site.admin, site.admin]


def test_someone_who_stays_an_admin_keeps_their_faults(site, holders):
    grant_role(site.admin, site.project, user=site.inspector, role=Role.ADMIN)
    revoke_role(site.admin, site.inspector.memberships.get(role=Role.INSPECTOR))
    assert holders() == [None, site.inspector, site.inspector]
