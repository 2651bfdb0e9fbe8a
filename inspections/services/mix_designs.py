"""Designing a steel-fibre mix, and approving it on its trials."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

import msgspec
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from qa.accounts.models import User

from ..models.mix_designs import MixApproval, MixDesign
from ..models.projects import Project, Role
from ..standards.cecs38 import mix_design, mix_inputs, mix_trials
from ..standards.core.facts import RawValues
from ..standards.core.fields import ImpossibleValues, Values, clean_values
from ..standards.core.kinds import Calculation
from .mixes import add_mix
from .refusals import Conflict, Invalid
from .writes import writing


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        yield
    except ImpossibleValues as error:
        raise Invalid.of(error) from None


def propose_mix(values: Mapping[str, object]) -> tuple[RawValues, mix_design.Proposal]:
    """Nothing is saved."""
    with _refusing():
        cleaned = clean_values(mix_inputs.FIELDS, values)
        return cleaned, mix_design.propose(Values(cleaned))


def settle_mix(
    design: MixDesign, results: Mapping[str, object]
) -> tuple[RawValues, Calculation, RawValues]:
    """The results as they would be stored, their working, and the mix's figures. Saves nothing."""
    with _refusing():
        cleaned, values = clean_values(mix_inputs.RESULT_FIELDS, results), Values(design.values)
        working, proportions = mix_trials.settle(values, design.proposal, Values(cleaned))
    return cleaned, working, mix_trials.mix_figures(values, proportions)


def save_design(
    actor: User, project: Project, *, name: str, values: Mapping[str, object]
) -> MixDesign:
    with writing(actor, project, Role.ADMIN) as write:
        cleaned, proposal = propose_mix(values)
        design = MixDesign(
            name=name, values=cleaned, proposal_json=msgspec.json.encode(proposal).decode()
        )
        return write.add(design, gettext_noop("Designed a mix"))


def approve_mix(
    actor: User, design: MixDesign, *, name: str, values: Mapping[str, object]
) -> MixApproval:
    """Adds the mix that batches are then recorded with. `values` are the trials' results."""
    with writing(actor, design.project, Role.ADMIN) as write:
        if MixApproval.objects.filter(design=design).exists():
            raise Conflict(_("This design has been approved already."))
        results, working, figures = settle_mix(design, values)
        mix = add_mix(
            actor, design.project, name=name, grade=design.values["grade"], figures=figures
        )
        approval = MixApproval(
            design=design,
            mix=mix,
            results=results,
            figures=mix.figures,
            working_json=msgspec.json.encode(working).decode(),
        )
        return write.add(approval, gettext_noop("Approved a mix"))
