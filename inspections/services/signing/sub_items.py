"""A sub-item (分项工程) is accepted when all its lots are."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import Count, Min, Q
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from ...models.digests import canonical_json, sha256
from ...models.findings import Finding
from ...models.lots import Lot
from ...models.projects import Project, Role
from ...models.signing import InForce, Meaning, Signature, SubItemAcceptance, signatures_in_force
from ...standards.form_parts import sub_items_by_part
from ..refusals import Conflict
from ..writes import writing
from .lots import NotAcceptable
from .sealing import EvidenceChanged, Sealer
from .signers import Signer


@dataclass
class SubItem:
    project: Project
    unit_works: str
    division: str
    name: str

    @cached_property
    def lots(self) -> list[Lot]:
        header = {"unit_works": self.unit_works, "division": self.division, "sub_item": self.name}
        return list(Lot.objects.filter(project=self.project, **header).order_by("pk"))

    @cached_property
    def also_covers(self) -> dict[str, list[Lot]]:
        """By sub-item, the lots that print a second form there, which is accepted with them."""
        found = defaultdict(list)
        for lot in self.lots:
            for name in set(sub_items_by_part(lot.kind, self.name).values()) - {self.name}:
                found[name].append(lot)
        return dict(found)

    @cached_property
    def in_force(self) -> dict[int, InForce]:
        return signatures_in_force(self.lots)

    @cached_property
    def acceptances(self) -> list[SubItemAcceptance]:
        """Every one that was ever signed, newest first."""
        header = {"unit_works": self.unit_works, "division": self.division, "name": self.name}
        signed = SubItemAcceptance.objects.filter(project=self.project, **header)
        return list(signed.select_related("signature").order_by("-pk"))

    @property
    def outstanding(self) -> list[Lot]:
        return [lot for lot in self.lots if lot.state != Lot.State.ACCEPTED or lot.needs_review]

    @property
    def sealed_lots(self) -> list[dict[str, Any]]:
        return [
            _sealed_lot(lot.pk, lot.name, last.code if last else None)
            for lot in self.lots
            for last in [self.in_force[lot.pk].last]
        ]

    @property
    def digest(self) -> str:
        return _digest(self.sealed_lots)

    @property
    def acceptance(self) -> SubItemAcceptance | None:
        """It lapses once a lot joins, leaves, is reopened or is marked for review."""
        if not self.acceptances or self.outstanding:
            return None
        return self.acceptances[0] if self.acceptances[0].lots_digest == self.digest else None


@dataclass(frozen=True)
class SubItemSummary:
    unit_works: str
    division: str
    name: str
    first_lot: int
    lots: int
    accepted_lots: int
    acceptance: SubItemAcceptance | None

    @property
    def is_ready(self) -> bool:
        return self.accepted_lots == self.lots and not self.acceptance


def sub_item_of(lot: Lot) -> SubItem:
    return SubItem(lot.project, lot.unit_works, lot.division, lot.sub_item)


def sub_items_of(project: Project) -> list[SubItemSummary]:
    header = ("unit_works", "division", "sub_item")
    accepted = Count("pk", filter=Q(state=Lot.State.ACCEPTED, needs_review=False))
    named = Lot.objects.filter(project=project).exclude(sub_item="").order_by(*header)
    rows = named.values_list(*header).annotate(first=Min("pk"), all=Count("pk"), done=accepted)
    whole = {name for _unit, _division, name, _first, count, done in rows if done == count}
    signed = _standing_acceptances(project, whole) if whole else {}
    summaries = []
    for unit, division, name, first, count, done in rows:
        acceptance = signed.get((unit, division, name)) if done == count else None
        summaries.append(SubItemSummary(unit, division, name, first, count, done, acceptance))
    return summaries


def _standing_acceptances(
    project: Project, names: Collection[str]
) -> dict[tuple[str, str, str], SubItemAcceptance]:
    """Of sub-items whose lots are all accepted, in three queries and reading no statement."""
    lots = Lot.objects.filter(project=project, sub_item__in=names).order_by("pk")
    final = Signature.objects.filter(lot__in=lots, meaning__in=(Meaning.ACCEPT, Meaning.CONFIRM))
    codes = dict(final.order_by("pk").values_list("lot", "code"))
    sealed = defaultdict(list)
    for row in lots.values_list("unit_works", "division", "sub_item", "pk", "name"):
        sealed[row[:3]].append(_sealed_lot(row[3], row[4], codes.get(row[3])))
    signed = SubItemAcceptance.objects.filter(project=project, name__in=names).order_by("pk")
    newest = {(e.unit_works, e.division, e.name): e for e in signed.select_related("signature")}
    return {key: e for key, e in newest.items() if e.lots_digest == _digest(sealed[key])}


def _sealed_lot(pk: int, name: str, acceptance: str | None) -> dict[str, Any]:
    return {"id": pk, "name": name, "acceptance": acceptance}


def _digest(sealed_lots: list[dict[str, Any]]) -> str:
    return sha256(canonical_json(sealed_lots))


def accept_sub_item(signer: Signer, lot: Lot, *, seen: str, comment: str = "") -> SubItemAcceptance:
    """`lot` is any lot of the sub-item, and `seen` its digest as the signer saw it."""
    with writing(signer.user, lot.project, Role.SUPERVISOR) as write:
        lot.refresh_from_db()
        sub_item = sub_item_of(lot)
        _require_ready(sub_item, seen)
        header = {name: getattr(sub_item, name) for name in ("unit_works", "division", "name")}
        taken = {r for each in sub_item.in_force.values() if each.last for r in each.last.routes}
        signature = Sealer(write).sign(
            Meaning.ACCEPT_SUB_ITEM,
            None,
            comment,
            routes=sorted(taken),
            subject={**header, "lots": sub_item.sealed_lots},
        )
        acceptance = write.insert(
            SubItemAcceptance(**header, lots_digest=seen, signature=write.insert(signature))
        )
        write.log(gettext_noop("Accepted the sub-item"), [acceptance, signature], signature.comment)
    return acceptance


def _require_ready(sub_item: SubItem, seen: str) -> None:
    if not sub_item.name:
        raise Conflict(_("This lot's header names no sub-item."))
    if seen != sub_item.digest:
        raise EvidenceChanged(_("The sub-item's lots have changed since you saw them."))
    if waiting := sub_item.outstanding or [lot for lot in sub_item.lots if lot.is_stale]:
        names = ", ".join(lot.name for lot in waiting[:10])
        raise NotAcceptable(_("These lots are not accepted, or are being judged: %s.") % names)
    if finding := Finding.objects.filter(lot__in=sub_item.lots, closure=None).first():
        raise NotAcceptable(_("A finding is not closed: %s") % finding)
    if sub_item.acceptance:
        raise Conflict(_("This sub-item is accepted already."))
