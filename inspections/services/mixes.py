"""The mixes of a project."""

import re
from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from qa.accounts.models import User

from ..models.batches import Mix
from ..models.members import LotMember
from ..models.mix_designs import MixApproval
from ..models.projects import Project, Role
from ..models.specimens import SpecimenSet
from ..standards.core.facts import Material
from ..standards.core.fields import ImpossibleValues, clean_values
from ..standards.gb55008.concrete import IMPERMEABILITY_CLASS
from ..standards.registry import MIX_FIELDS
from .refusals import Invalid
from .undoing import undoing
from .writes import writing

_WITH_CLASS = re.compile(r"(C[UF]?[0-9]+) ?P([0-9]+)")  # C30P8


def add_mix(actor: User, project: Project, **values: Any) -> Mix:
    with writing(actor, project, Role.ADMIN) as write:
        mix = Mix(**_cleaned({"figures": {}} | values))
        _require_grade(mix)
        return write.add(mix, gettext_noop("Added a mix"))


def correct_mix(actor: User, mix: Mix, *, reason: str, **values: Any) -> Mix:
    """The sets taken from its batches follow its grade and design age.

    The reverse of the last correction undoes it, and what only it caused.
    """
    with writing(actor, mix.project, Role.ADMIN) as write:
        mix.refresh_from_db()
        last = mix.last_correction
        changes = write.change(mix, _cleaned(values), gettext_noop("Corrected the mix"), reason)
        _require_grade(mix)
        _require_as_approved(mix)
        undoes = last and last.changes == {name: pair[::-1] for name, pair in changes.items()}
        inherited = {"grade": mix.grade, "design_age": mix.design_age}
        sets = SpecimenSet.objects.filter(batch__mix=mix).exclude(**inherited).order_by("pk")
        write.correct_many(
            [(e, inherited) for e in sets], gettext_noop("Corrected the set"), reason
        )
        made_of_it = LotMember.objects.filter(member__batch__mix=mix)
        lots = [
            *mix.batches.values_list("lot", flat=True),
            *made_of_it.values_list("lot", flat=True),
        ]
        with undoing(mix.project, last.created_at if last and undoes else None, reason):
            write.touch(lots, strength=True)
    return mix


def _cleaned(values: Mapping[str, Any]) -> dict[str, Any]:
    cleaned = dict(values)
    if "grade" in cleaned:
        cleaned["grade"] = cleaned["grade"].upper()
        if "figures" in cleaned and (watertight := _WITH_CLASS.fullmatch(cleaned["grade"])):
            cleaned["grade"] = watertight[1]
            cleaned["figures"] = {**cleaned["figures"], IMPERMEABILITY_CLASS.name: watertight[2]}
    if "figures" in cleaned:
        try:
            cleaned["figures"] = clean_values(MIX_FIELDS, cleaned["figures"])
        except ImpossibleValues as error:
            raise Invalid.of(error) from None
    return cleaned


def _require_as_approved(mix: Mix) -> None:
    for approval in MixApproval.objects.filter(mix=mix).select_related("design"):
        as_approved = approval.figures.items() <= mix.figures.items()
        if not as_approved or mix.grade != approval.design.values["grade"]:
            raise Invalid(_("These proportions were approved on trials. Design a new mix instead."))


def _require_grade(mix: Mix) -> None:
    if not mix.grade and mix.material != Material.GROUT:
        raise Invalid.field("grade", _("Concrete needs a grade."))
