"""The task's work: read an upload for its preview, or store it. Safe to run twice, or at once."""

from contextlib import suppress

from django.utils.translation import gettext_noop

from qa.queue import enqueue
from qa.storage import StoreUnavailable

from ...models.uploads import Upload
from ..writes import writing
from .leases import Lease, LeaseLost, unattended
from .plan import Plan
from .planning import make_plan
from .preview import Preview, add_outlook, as_json, preview_of, summarise
from .publishing import Overtaken, publish, settled_uploads
from .staging import STARTS_AT, Staging, clear_staged

TASK = "inspections.process_upload"
MOST_ATTEMPTS = 5

State = Upload.State


def process_upload(upload_id: int) -> None:
    """If this raises or is killed, the lease runs out and the sweep starts it again."""
    if not (lease := Lease.claim(upload_id)):
        return
    with suppress(LeaseLost):
        try:
            _process(lease)
        except StoreUnavailable:  # however long the store is away, that is no fault of this file
            lease.renew(attempts=lease.upload.attempts - 1)


def resume_uploads() -> None:
    """The sweep: finds the uploads whose message was lost, or whose task died."""
    for pk in unattended().values_list("pk", flat=True):
        enqueue(TASK, pk)


def _process(lease: Lease) -> None:
    clear_staged(lease)
    if lease.upload.attempts > MOST_ATTEMPTS:
        _settle(lease, State.FAILED, Preview())
    elif lease.upload.state == State.READING:
        plan = make_plan(lease.upload, lease.showing(0, 70))
        _show(lease, plan, summarise(plan))
    else:
        while not _store(lease):
            clear_staged(lease)


def _store(lease: Lease) -> bool:
    upload, seen = lease.upload, preview_of(lease.upload)
    settled = settled_uploads(upload.project)
    plan = make_plan(upload, lease.showing(0, STARTS_AT))
    preview = summarise(plan)
    if _state_of(plan, preview) != State.READY or not _are_agreed(upload, preview, seen):
        preview.overtaken = bool(upload.preview_json)
        _show(lease, plan, preview)
        return True
    preview.warnings = seen.warnings or preview.warnings
    manifest = Staging(lease, plan).write()
    try:
        publish(lease, plan, manifest, preview, settled)
    except Overtaken:
        return False
    return True


def _are_agreed(upload: Upload, preview: Preview, seen: Preview) -> bool:
    """Corrections need a reason, and where there was a preview, must be the ones that it showed."""
    if not preview.corrections:
        return True
    unseen = upload.preview_json and preview.corrections_digest != seen.corrections_digest
    return bool(upload.reason) and not unseen


def _state_of(plan: Plan, preview: Preview) -> State:
    if any(not plan.findings.answer(question) for question in preview.questions):
        answerable = {question.key for question in preview.questions}
        if all(problem.question in answerable for problem in preview.problems):
            return State.ASKING
    return State.REFUSED if preview.problems else State.READY


def _show(lease: Lease, plan: Plan, preview: Preview) -> None:
    if (state := _state_of(plan, preview)) == State.READY:
        lease.renew(progress=70)
        add_outlook(preview, plan)
    _settle(lease, state, preview, answers=dict(plan.findings.answers))


def _settle(lease: Lease, state: State, preview: Preview, **values: object) -> None:
    with writing(None, lease.upload.project) as write:
        lease.release(preview_json=as_json(preview))
        write.change(lease.upload, {"state": state, **values}, gettext_noop("Read an upload"))
