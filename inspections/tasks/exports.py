from datetime import timedelta

from celery import shared_task

from qa.queue import bulk_task, every

from ..services.exports import background


@bulk_task(background.JOBS.task)
def export_list(job_id: int) -> None:
    background.build_export(job_id)


@shared_task(name="inspections.sweep_exports")
def sweep_exports() -> None:
    background.sweep_exports()


every(timedelta(minutes=1), sweep_exports)
