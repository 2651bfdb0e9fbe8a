"""A file that comes after signing and changes no figure is sealed, and needs no new signature."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from django.utils.translation import gettext_noop

from ...models.files import StoredFile
from ...models.signing import Meaning, Signature
from ...models.verdicts import Verdict
from ...signing.grounds import only_addenda_came, without_later_company
from ..writes import Write
from .sealing import Sealer, files_of
from .standing import Standing


def seal_addenda(
    write: Write, standings: Sequence[Standing], signed: Mapping[int, Verdict]
) -> None:
    """For lots whose signatures hold. `signed` has the verdict that each one's last names."""
    added = [(each, files) for each in standings if (files := _added(each, signed[each.lot.pk]))]
    if not added:
        return
    sealed = defaultdict(set)
    lots = [each.lot for each, _files in added]
    for addendum in Signature.objects.filter(lot__in=lots, meaning=Meaning.ADDENDUM):
        sealed[addendum.statement.subject["acceptance"]].update(addendum.statement.files)
    for standing, files in added:
        assert standing.in_force.last
        acceptance = standing.in_force.last.code
        if new := sorted(files - sealed[acceptance]):
            subject = {"acceptance": acceptance, "added": new}
            signature = Sealer(write).sign(Meaning.ADDENDUM, standing.lot.verdict, subject=subject)
            write.add(signature, gettext_noop("Sealed an addendum"))


def _added(standing: Standing, signed: Verdict) -> set[str]:
    assert standing.lot.verdict
    facts = without_later_company(signed.facts, standing.lot.verdict.facts)
    files = set(files_of(facts)) - set(files_of(signed.facts))
    return files if files and only_addenda_came(signed.facts, facts) else set()


def addenda_to(acceptance: Signature | None) -> list[tuple[Signature, list[str]]]:
    """The addenda sealed since a lot's acceptance, oldest first, each with its files' names."""
    if acceptance is None:
        return []
    later = Signature.objects.filter(
        lot=acceptance.lot_id, meaning=Meaning.ADDENDUM, pk__gt=acceptance.pk
    )
    return [(each, _added_names(each)) for each in later.order_by("pk")]


def _added_names(addendum: Signature) -> list[str]:
    hashes = addendum.statement.subject["added"]
    files = StoredFile.objects.filter(project=addendum.project_id, sha256__in=hashes)
    return sorted(dict(files.order_by("pk").values_list("sha256", "name")).values())
