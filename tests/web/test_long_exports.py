from dataclasses import replace
from datetime import timedelta

import pytest
from django.core.files.storage import default_storage
from django.utils import timezone

from inspections.models.jobs import ListExport
from inspections.services.exports import background, marked, records
from inspections.services.exports.catalogue import EXPORTS
from inspections.services.foresight.notices import receipts_of
from tests.reports.reading import Printed, downloaded, workbook
from tests.support.uploads import previewed


@pytest.fixture(autouse=True)
def _two_at_once(monkeypatch, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    monkeypatch.setattr(records, "_ROWS_A_QUERY", 2)
    for name, export in EXPORTS.items():
        monkeypatch.setitem(EXPORTS, name, replace(export, most_at_once=2))


def test_a_list_at_the_limit_comes_at_once_and_a_longer_one_by_a_job(site, pages_as):
    reader, start = pages_as(site.person("reader", "reader")), site.url("export-start", "lots")
    site.lot(name="First"), site.lot(name="Second")
    assert f'href="{start}"' in reader.get(site.url("lots")).text
    assert "Second" in Printed(downloaded(reader, start))
    site.lot(name="Third")
    assert "<progress" in reader.get(start, follow=True).text
    reader.get(start)
    job = ListExport.objects.get()
    file = site.url("list-export-file", job)
    assert reader.get(file).status_code == 409
    background.build_export(job.pk)
    assert file in reader.get(job.get_absolute_url()).text
    assert all(name in Printed(downloaded(reader, file)) for name in ("First", "Second", "Third"))
    assert receipts_of(job.requested_by).get().notice.url == job.get_absolute_url()
    assert pages_as(site.admin).get(file).status_code == 404
    assert "Third" in Printed(downloaded(reader, site.url("export", "lots")))


def test_a_job_keeps_the_filters_and_the_language(site, pages_as):
    wanted = site.strength_lot("41.1", "42.2", "43.3")
    site.strength_lot("44.4")
    lab, start = pages_as(site.lab), site.url("export-start", "sets")
    assert lab.get(start, {"lot": "x"}).status_code == 400
    lab.cookies["django_language"] = "zh-hans"
    lab.get(start, {"lot": wanted.pk})
    background.build_export((job := ListExport.objects.get()).pk)
    found = Printed(downloaded(lab, site.url("list-export-file", job)))
    assert ("43.3" in found, "44.4" in found, "本系统代表值" in found) == (True, False, True)


def test_the_sweep_resumes_a_lost_job_and_removes_its_file_a_day_later(
    site, pages_as, django_capture_on_commit_callbacks
):
    def sweep_after(**silence):
        ListExport.objects.update(heard_at=timezone.now() - timedelta(**silence))
        with django_capture_on_commit_callbacks(execute=True):
            background.sweep_exports()
        return [job.state for job in ListExport.objects.all()]

    pages_as(site.admin).get(site.url("export-start", "history"))
    assert sweep_after(minutes=4) == ["waiting"]
    assert sweep_after(minutes=6) == sweep_after(hours=23) == ["ready"]
    assert sweep_after(hours=25) == default_storage.listdir("exports")[1] == []


@pytest.mark.parametrize("bound", ["MOST_CELLS_AT_ONCE", "_LARGEST_COUNTED"])
def test_a_marked_copy_at_the_limit_comes_at_once_and_a_larger_one_by_a_job(
    site, pages_as, monkeypatch, bound
):
    def note(url):
        return workbook(downloaded(lab, url)).worksheets[0]["C2"].comment.text

    content = "set,grade,strength\nS1,C30,much\n"
    lab, upload = pages_as(site.lab), previewed(site, content)
    start, limit = site.url("upload-mark", upload), 6 if "CELLS" in bound else upload.file.size
    assert f'href="{start}"' in lab.get(site.url("upload", upload)).text
    monkeypatch.setattr(marked, bound, limit)
    assert "Expected a number" in note(start)
    monkeypatch.setattr(marked, bound, limit - 1)
    assert "<progress" in lab.get(start, follow=True).text
    lab.get(start)
    background.build_export((job := ListExport.objects.get()).pk)
    assert str(job).endswith("-marked.xlsx")
    assert "Expected a number" in note(site.url("list-export-file", job))
    assert "Expected a number" in note(site.url("upload-marked", upload))
