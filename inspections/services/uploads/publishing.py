"""The one short transaction that turns staged rows into evidence."""

from collections import defaultdict

import msgspec
from django.core.files.base import ContentFile
from django.db.models import Exists, OuterRef, Subquery
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_noop

from ...models.entries import Entry
from ...models.lots import Lot
from ...models.members import Member
from ...models.projects import Project
from ...models.specimens import Result, SpecimenSet
from ...models.uploads import Publication, Upload
from ..facts.reach import lots_resting_on_upload
from ..members import add_to_lot, correct_members, register_members
from ..storage import keep_file
from ..temperatures import touch_maturing_lots
from ..writes import Write, writing
from .leases import Lease
from .plan import Effect, Plan
from .plan_schedule import newest_member
from .preview import Preview, as_json
from .schedule import write_schedule
from .staging import Manifest
from .stamped_reports import publish_report


class Overtaken(Exception):
    """Since the plan was made, someone wrote what it has to be made again for."""


def settled_uploads(project: Project) -> tuple[int, int]:
    """Changes with each publication and each withdrawal."""
    withdrawn = Upload.objects.filter(project=project, state=Upload.State.WITHDRAWN)
    return Publication.objects.filter(project=project).count(), withdrawn.count()


def publish(
    lease: Lease, plan: Plan, manifest: Manifest, preview: Preview, settled: tuple[int, int]
) -> None:
    upload, listed = lease.upload, msgspec.json.encode(manifest)
    stored = keep_file(ContentFile(listed, f"manifest-{upload.pk}.json"), len(listed))
    with writing(upload.created_by, upload.project) as write:
        lease.release(preview_json=as_json(preview))
        if settled != settled_uploads(upload.project) or _is_overtaken(upload, plan):
            raise Overtaken
        made = upload.lot_links.filter(made=True).values("lot")
        Lot.with_unpublished.filter(pk__in=made).update(hidden=False)
        upload.state, upload.answers = Upload.State.PUBLISHED, dict(plan.findings.answers)
        upload.save(update_fields=["state", "answers"])
        publication = write.insert(Publication(upload=upload, manifest=write.insert(stored)))
        counts = {name: getattr(preview, name) for name in ("new", "corrections", "unchanged")}
        action = gettext_noop("Stored an upload")
        write.log(action, [upload, publication, stored], upload.reason, details=counts)
        _write_members(write, plan, upload)
        if plan.schedule.buildings:
            ids = [each.record.pk for each in plan.members if "storey" in each.changes]
            restored = list(Member.objects.filter(pk__in=ids).select_related("storey"))
            write_schedule(write, plan.schedule, restored, upload.reason or upload.file.name)
        publish_report(write, upload, plan)
        strength = bool(plan.new_sets or plan.changed_sets)
        write.touch(upload.lot_links.values_list("lot", flat=True), strength=strength)
        write.touch(lots_resting_on_upload(upload))
        if plan.changed_days:
            touch_maturing_lots(write)


def _is_overtaken(upload: Upload, plan: Plan) -> bool:
    """By what people typed in meanwhile. The staged rows are still out of `objects`' sight."""
    project, schedule = upload.project_id, plan.schedule
    if schedule.buildings and (
        schedule.newest_member != newest_member(plan.project)
        or schedule.has_places_made_since(project)
    ):
        return True
    typed = SpecimenSet.with_unpublished.filter(project=project, upload=None)
    renumbered = SpecimenSet.objects.filter(project=project, last_correction__isnull=False)
    staged = SpecimenSet.with_unpublished.filter(project=project, upload=upload)
    made = Lot.with_unpublished.filter(pk__in=upload.lot_links.filter(made=True).values("lot"))
    corrected = Entry.with_unpublished.filter(upload=upload, corrects__isnull=False)
    registered = [each.row.facts.name for each in plan.members if each.before is None]
    clashes = [
        Lot.objects.filter(project=project, name__in=made.values("name")),
        Entry.objects.filter(corrects__in=corrected.values("corrects")),
        Member.objects.filter(project=project, name__in=registered),
    ]
    if plan.new_sets:
        taken = Exists(staged.filter(number=OuterRef("number")))
        clashes += [typed.filter(taken), renumbered.filter(taken)]
    return any(each.exists() for each in clashes) or _has_other_results(upload, plan)


def _has_other_results(upload: Upload, plan: Plan) -> bool:
    if not plan.changed_sets:
        return False
    newest = Result.objects.filter(specimen_set=OuterRef("specimen_set")).order_by("-pk")
    staged = Result.with_unpublished.filter(upload=upload).exclude(specimen_set__upload=upload)
    now = staged.annotate(
        newest=Coalesce(Subquery(newest.values("pk")[:1]), 0, output_field=Result._meta.pk)
    )
    found = now.values_list(
        "specimen_set",
        "newest",
        "specimen_set__cancelled",
        "specimen_set__grade",
        "specimen_set__lot",
    )
    planned = {
        (e.set_id, e.before.result.id if e.before.result else 0, "", e.before.grade, e.lot_id)
        for e in plan.changed_sets
    }
    return set(found) != planned


def _write_members(write: Write, plan: Plan, upload: Upload) -> None:
    changed = [each for each in plan.members if each.effect is not Effect.UNCHANGED]
    if not changed or write.actor is None:
        return
    members = {each.row.facts.name: each.before or each.record for each in changed}
    if new := [member for member in members.values() if member.pk is None]:
        register_members(write.actor, plan.project, new)
    corrected = {members[each.row.facts.name]: each.changes for each in changed if each.changes}
    correct_members(write, list(corrected.items()), upload.reason)
    joining = defaultdict(list)
    for each in changed:
        member = members[each.row.facts.name]
        if lot := plan.lots.get(each.row.lot):
            joining[lot].append(member)
    for lot, its_members in joining.items():
        add_to_lot(write.actor, lot, list(dict.fromkeys(its_members)))
