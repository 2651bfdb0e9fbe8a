"""Stating what the drawings say, for a building or a range of its storeys."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from operator import attrgetter
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from qa.accounts.models import User

from ...language import translate
from ...models.lots import Lot
from ...models.members import Member
from ...models.planning import DesignBasis
from ...models.projects import Building, Project, Role, Storey
from ...models.signing import SIGNED_STATES
from ...planning.basis import features_of, item_fields, shared_fields
from ...standards.core.facts import RawValues
from ...standards.core.fields import GRADE, Field, ImpossibleValues, clean_values
from ...standards.core.kinds import LotKind
from ...standards.core.sampling import listed
from ...standards.core.text import Text
from ...standards.registry import INSPECTION_KINDS, ITEMS
from ..foresight.notices import Kind, notify
from ..members import REGISTRARS
from ..refusals import Invalid, require_reason
from ..undoing import undoing
from ..validation import validate_fields
from ..writes import writing
from .inheriting import Bases, described, holdings, inherit
from .places import range_of

PLANNERS = REGISTRARS
PLANNABLE = {
    code: kind for code, kind in INSPECTION_KINDS.items() if kind.planned and not kind.spans_lots
}

_SIGNED_OTHERWISE = Text(
    "The drawings now differ from what these lots were accepted on: {lots}",
    "图纸信息已修改，与以下检验批验收时不同：{lots}",
)


@dataclass
class BasisPreview:
    basis: DesignBasis  # unsaved
    storeys: list[Storey]
    revises: bool  # something was stated for these storeys and kinds before
    doubts: list[Text]
    following: list[Lot] = field(default_factory=list)  # will take it over
    departing: list[Lot] = field(default_factory=list)  # keep what someone stated for them
    signed: list[Lot] = field(default_factory=list)  # differ, and stay as they were accepted


def checked_kinds(codes: Sequence[str]) -> list[LotKind]:
    """In the order of the rule books, which is the order of the work."""
    if unknown := [code[:60] for code in codes if code not in PLANNABLE]:
        problem = _("These are no kinds of lot that a storey can have: %s.")
        raise Invalid.field("kinds", problem % translate(listed(unknown)))
    if not codes:
        raise Invalid.field("kinds", _("Choose at least one kind of lot."))
    return [kind for code, kind in PLANNABLE.items() if code in codes]


def preview_basis(
    project: Project,
    *,
    building: Building,
    kinds: Sequence[str],
    storeys: str = "",
    features: Mapping[str, object] | None = None,
    figures: Mapping[str, object] | None = None,
    item_figures: Mapping[str, Mapping[str, object]] | None = None,
    site_grades: Sequence[str] = (),
    reference: str = "",
    reason: str = "",
) -> BasisPreview:
    """Saves nothing. A problem with an item's figure comes under `item:figure`."""
    checklists = checked_kinds(kinds)
    basis = DesignBasis(
        project=project,
        kinds=[kind.code for kind in checklists],
        features=_cleaned(features_of(checklists), features or {}),
        site_grades=_grades(site_grades),
        reference=reference.strip(),
        reason=reason.strip(),
        **range_of(project, building, storeys),
    )
    covered = basis.storeys()
    members = described(Member.objects.filter(storey__in=covered))
    shared = shared_fields(checklists, [])
    basis.figures = _cleaned(shared, figures or {})
    doubts = [doubt for each in shared for doubt in each.doubts(basis.figures)]
    asked = {item.code: fields for item, fields in item_fields(checklists, [])}
    for code, given in (item_figures or {}).items():
        if code not in asked:
            raise Invalid.field("item_figures", _("This item takes no figures from the drawings."))
        if values := _cleaned(asked[code], given, f"{code}:"):
            basis.item_figures[code] = values
            types = ITEMS[code].member_types
            own = [member for member in members if not types or member.type in types]
            doubts += [doubt for each in asked[code] for doubt in each.doubts(values, own)]
    validate_fields(basis)
    earlier = Bases()
    revises = any(earlier.of(kind, storey) for kind in basis.kinds for storey in covered)
    return _with_its_lots(BasisPreview(basis, covered, revises, doubts))


def state_basis(actor: User, project: Project, **values: Any) -> DesignBasis:
    """Unsigned lots take it over at once. Signed ones stay, and the supervisor is told of them."""
    with writing(actor, project, *PLANNERS) as write:
        preview = preview_basis(project, **values)
        basis = preview.basis
        if preview.revises:
            require_reason(basis.reason)
        undone = _undone_step(preview)
        write.add(basis, gettext_noop("Stated what the drawings say"), basis.reason)
        with undoing(project, undone.created_at if undone else None, basis.reason):
            inherit(write, [lot.pk for lot in preview.following], basis.reason or str(basis))
        if preview.signed:
            title = _SIGNED_OTHERWISE.format(lots=listed([lot.name for lot in preview.signed]))
            url = reverse("lot", args=[project.pk, preview.signed[0].pk])
            key, body = f"basis {basis.pk}", Text.same(basis.reason)
            notify(project, Kind.REVIEW, key, title, body, url, roles=[Role.SUPERVISOR])
    return basis


def _undone_step(preview: BasisPreview) -> DesignBasis | None:
    """The last statement for these storeys, if this one says again what held on each before it."""
    basis, said = preview.basis, attrgetter("features", "figures", "item_figures")
    steps = [
        each
        for each in DesignBasis.objects.filter(building=basis.building).order_by("pk")
        if set(each.kinds) & set(basis.kinds) and any(map(each.covers, preview.storeys))
    ]
    if not steps or said(steps[-1]) == said(basis):
        return None
    for kind, storey in product(basis.kinds, preview.storeys):
        held = [each for each in steps[:-1] if kind in each.kinds and each.covers(storey)]
        if not held or said(held[-1]) != said(basis):
            return None
    return steps[-1]


def _with_its_lots(preview: BasisPreview) -> BasisPreview:
    basis = preview.basis
    lots = Lot.objects.filter(storey__building=basis.building, kind__in=basis.kinds)
    for holding in holdings(lots, Bases([basis])):
        if not any(map(holding.lot.stands_on, preview.storeys)):
            continue
        held = [each[3] for each in holding.differences()]
        if holding.lot.state in SIGNED_STATES:
            preview.signed += [holding.lot] * any(held)
        else:
            preview.following += [holding.lot] * bool(holding.updates())
            preview.departing += [holding.lot] * any(e and not e.inherited for e in held)
    return preview


def _cleaned(fields: Sequence[Field], given: Mapping[str, object], prefix: str = "") -> RawValues:
    try:
        return clean_values(fields, given)
    except ImpossibleValues as error:
        problems = {prefix + name: text for name, text in error.problems.items()}
        raise Invalid.of(ImpossibleValues(problems)) from None


def _grades(typed: Sequence[str]) -> list[str]:
    try:
        return list(dict.fromkeys(str(GRADE.clean(each)) for each in typed))
    except ImpossibleValues as error:
        raise Invalid.field("site_grades", translate(error.problems[GRADE.name])) from None
