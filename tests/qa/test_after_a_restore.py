"""What was given out or withdrawn after a backup. The test's database stands for the restored."""

from datetime import timedelta

import pytest
from django.utils import timezone

from inspections.models.nonconformances import Nonconformance
from inspections.models.operations import Restore
from inspections.services import accounts
from inspections.services.backups import note_restore
from inspections.services.findings import raise_finding
from inspections.services.numbering import next_number, numbers_to_skip
from inspections.services.planning.headers import Headers
from inspections.verification.installation import verify_installation
from tests.qa.test_secrets import status_with


def restore(**how):
    """Of a backup two hours old, which skips 1,000 + 120 numbers."""
    return note_restore(timezone.now() - timedelta(hours=2, seconds=1), **how)


@pytest.mark.parametrize(
    ("lost", "skipped"), [(-60, 1000), (59, 1000), (60, 1001), (24 * 3600, 2440)]
)
def test_a_series_skips_a_thousand_and_one_for_each_minute_lost(lost, skipped):
    assert numbers_to_skip(timedelta(seconds=lost)) == skipped


def test_nonconformances_skip_once_for_each_restore_but_not_for_a_move(site):
    def fail():
        site.strength_lot(20)
        return Nonconformance.objects.latest("pk").code

    codes = [fail()]
    restore(moving=True)
    codes.append(fail())
    restore()
    codes += [fail(), fail()]
    restore()
    restore()
    assert [*codes, fail()] == ["NC-001", "NC-002", "NC-1123", "NC-1124", "NC-3365"]


def test_a_series_that_was_empty_in_the_backup_skips_too(site):
    restore()
    assert raise_finding(site.supervisor, site.lot(), description="Chipped").code == "F-1121"


def test_a_project_opened_after_the_restore_counts_from_one(site):
    restore()
    assert next_number(Nonconformance.objects.all(), timezone.now()) == 1


def test_a_lots_number_skips_though_a_lost_one_was_typed_in_again(site):
    site.lot(name="Kept", number="020103007")
    site.lot(name="Numbered by hand", number="020103-A")
    restore()
    site.lot(name="From its paper", number="020103008")
    assert Headers(site.project)._next_number("020103") == "0201031128"


def test_the_number_offered_for_a_set_skips(site, pages_as):
    batch = site.batch(number="三层(1)")
    site.specimen_set(batch, number="三层(1)-2")

    def offered():
        page = pages_as(site.inspector).get(site.url("set-take", batch))
        return page.context["form"].initial["number"]

    assert offered() == "三层(1)-3"
    restore()
    assert offered() == "三层(1)-1123"


@pytest.mark.parametrize(("moving", "status"), [(False, 401), (True, 200)])
def test_a_token_that_may_have_been_revoked_since_does_not_work(site, moving, status):
    secret = accounts.issue_token(site.lab, "LIMS")[1]
    restore(moving=moving)
    assert status_with(secret) == status
    assert not verify_installation().problems


def test_status_says_for_two_weeks_what_to_do_again(site, pages_as):
    restore()
    for days, is_shown in [(13, True), (15, False)]:
        Restore.objects.update(restored_at=timezone.now() - timedelta(days=days))
        assert ("was restored on" in pages_as(site.owner).get("/status/").text) == is_shown
