from datetime import timedelta

import pytest
from django.utils import timezone

from inspections.models.foresight import Delivery
from inspections.models.lots import Lot
from inspections.models.operations import Backup, Heartbeat
from inspections.services import operations
from inspections.services.foresight.notices import notify
from inspections.standards.core.text import Text
from qa.queue import BULK, QUICK


@pytest.fixture
def page(site, pages_as):
    return lambda: pages_as(site.owner).get("/status/").text


def test_a_well_installation_needs_no_attention(page, tmp_path, monkeypatch):
    monkeypatch.setattr(operations, "LEAST_FREE_BYTES", 0)
    assert page().count("Needs attention") == 5  # no backup, trial or copy, and two silent queues
    operations.back_up_to(tmp_path / "friday.zip")
    assert page().count("Needs attention") == 4
    Backup.objects.update(passed=True, off_disk=True)
    operations.note_heartbeat(QUICK)
    operations.note_heartbeat(BULK)
    assert "friday.zip" in page()
    assert "Needs attention" not in page()


@pytest.mark.parametrize(("seconds", "well"), [(120, True), (181, False)])
def test_a_queue_is_unwell_after_three_silent_minutes(site, seconds, well):
    Heartbeat.objects.create(queue=QUICK, at=timezone.now() - timedelta(seconds=seconds))
    assert operations.read_status(site.owner).queues[0].is_well is well


def test_it_names_the_lot_that_has_waited_longest(site, page):
    site.lot(name="Recent")
    stuck = site.lot(name="Stuck")
    assert operations.read_status(site.owner).keeps_up
    Lot.objects.filter(pk=stuck.pk).update(stale_since=timezone.now() - timedelta(minutes=3))
    assert not operations.read_status(site.owner).keeps_up
    assert "Riverside · Stuck" in page()
    assert "in all: 2" in page()


def test_failures_are_counted_by_kind_until_cleared(site, page, pages_as):
    for _ in range(3):
        operations.note_failure("inspections.sweep", ValueError("<b>bad</b>"))
    assert "3 ×" in page()
    assert "ValueError: &lt;b&gt;bad" in page()
    pages_as(site.owner).post("/status/clear/")
    assert "No task has failed." in page()


@pytest.mark.services
def test_it_shows_the_brokers_backlog_or_that_it_is_down(site, page, settings, broker):
    settings.TASK_MODE, settings.CELERY_BROKER_URL = "broker", broker.url
    broker.client().rpush(BULK, "one", "two")
    assert [queue.waiting for queue in operations.read_status(site.owner).queues] == [0, 2]
    assert "Redis answers." in page()
    broker.stop()
    assert "Redis does not answer." in page()


def test_it_points_to_notices_that_a_receiver_refused(site, page):
    notice = notify(site.project, "news", "key", Text.same("News"))
    Delivery.objects.create(notice=notice)
    assert "Not delivered yet" not in page()
    Delivery.objects.update(error="HTTP 500")
    assert "Not delivered yet" in page()
