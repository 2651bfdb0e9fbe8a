"""Taking back an upload that was made in error. Its rows stay on record, and count no more."""

from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from qa.accounts.models import User

from ...models.base import Record
from ...models.entries import Entry
from ...models.lots import Lot
from ...models.nonconformances import Nonconformance
from ...models.projects import Role
from ...models.specimens import DailyTemperature, Result, SpecimenSet
from ...models.uploads import Upload
from ...models.verdicts import Verdict
from ..facts.reach import lots_resting_on_upload
from ..refusals import Conflict, Forbidden, require_reason
from ..staleness import chunks
from ..temperatures import touch_maturing_lots
from ..writes import Write, writing
from .actions import UPLOADERS

_LOTS_TO_AN_ENTRY = 2_000


def may_withdraw(actor: User, roles: frozenset[str], upload: Upload) -> bool:
    return upload.created_by_id == actor.pk or Role.ADMIN in roles


def withdraw_upload(actor: User, upload: Upload, *, reason: str) -> Upload:
    with writing(actor, upload.project, *UPLOADERS) as write:
        upload.refresh_from_db()
        if not may_withdraw(actor, write.roles, upload):
            raise Forbidden(_("Only its uploader or a project admin may withdraw an upload."))
        if upload.state != Upload.State.PUBLISHED:
            raise Conflict(_("Only a stored upload can be withdrawn."))
        _require_nothing_built_on(upload)
        lots = _lots_holding(upload) | lots_resting_on_upload(upload)
        had_days = DailyTemperature.objects.filter(upload=upload).exists()
        values = {"state": Upload.State.WITHDRAWN, "withdrawn_because": require_reason(reason)}
        write.change(upload, values, gettext_noop("Withdrew an upload"), reason)
        write.touch(lots - _hide_emptied_lots(write, upload, reason), strength=True)
        if had_days:
            touch_maturing_lots(write)
    return upload


def _require_nothing_built_on(upload: Upload) -> None:
    """A later result must not vanish with the set that this upload made."""
    later: list[QuerySet[Result] | QuerySet[Entry]] = [
        Result.objects.filter(specimen_set__upload=upload),
        Entry.objects.filter(corrects__upload=upload),
    ]
    for records in later:
        if first := records.exclude(upload=upload).first():
            if first.upload:
                problem = _("The later upload %s builds on this one. Withdraw that first.")
                raise Conflict(problem % first.upload)
            problem = _("%s has been corrected by hand since, so correct the other rows too.")
            raise Conflict(problem % first)


def _lots_holding(upload: Upload) -> set[int]:
    """As things stand now: its rows may have been assigned to lots since."""
    return {
        lot
        for ids in (
            SpecimenSet.objects.filter(upload=upload).values_list("lot", flat=True),
            Result.objects.filter(upload=upload).values_list("specimen_set__lot", flat=True),
            Entry.objects.filter(upload=upload).values_list("lot", flat=True),
        )
        for lot in ids.distinct()
        if lot
    }


def _hide_emptied_lots(write: Write, upload: Upload, reason: str) -> set[int]:
    """A lot that the upload made goes with it, unless anything else has come to refer to it."""
    lots = Lot.objects.filter(pk__in=upload.lot_links.filter(made=True).values("lot"))
    for relation in Lot._meta.get_fields(include_hidden=True):
        model = relation.related_model
        refers = relation.auto_created and isinstance(model, type) and issubclass(model, Record)
        if refers and model is not Verdict and not relation.many_to_many:
            others = model._default_manager.filter(**{relation.remote_field.name: OuterRef("pk")})  # type: ignore[union-attr]
            if model is Nonconformance:  # one that only the failed verdict opened goes with it
                others = others.exclude(created_by=None, replies=None)
            lots = lots.exclude(Exists(others))
    emptied = list(lots)
    for some in chunks(emptied, _LOTS_TO_AN_ENTRY):
        Lot.objects.filter(pk__in=[lot.pk for lot in some]).update(hidden=True, stale_since=None)
        for lot in some:
            lot.hidden = True
        write.log(gettext_noop("Put away the lots of a withdrawn upload"), some, reason)
    return {lot.pk for lot in emptied}
