"""Working out a capacity as built, and attaching the sum to a nonconformance."""

from collections.abc import Collection, Mapping

import msgspec
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from qa.accounts.models import User

from ..models.nonconformances import Nonconformance
from ..models.projects import ENGINEERS, Role
from ..models.tools import ToolCalculation
from ..standards.core.facts import RawValues
from ..standards.core.fields import ImpossibleValues, Values, clean_values
from ..standards.core.kinds import Calculation, Rulebook, Tool
from ..standards.registry import EDITION, RULEBOOKS, TOOLS
from .refusals import Conflict, Invalid
from .writes import writing

CALCULATORS = (*ENGINEERS, Role.DESIGNER)


def calculate(tool: str, values: Mapping[str, object]) -> tuple[RawValues, Calculation]:
    """The values as they would be stored, and what they give. Nothing is saved."""
    if tool not in TOOLS:
        raise Invalid.field("tool", _("There is no calculation named %s.") % tool[:80])
    try:
        cleaned = clean_values(TOOLS[tool].fields, values)
        return cleaned, TOOLS[tool].calculate(Values(cleaned))
    except ImpossibleValues as error:
        raise Invalid.of(error) from None
    except ArithmeticError:
        raise Invalid(_("These figures are too large or too small to be a real joint.")) from None


def may_calculate(roles: Collection[str], nonconformance: Nonconformance) -> bool:
    return not nonconformance.is_closed and any(role in roles for role in CALCULATORS)


def rulebooks_for(nonconformance: Nonconformance) -> list[Rulebook]:
    """Those that have tools. The lot's own standard comes first."""

    def suits(book: Rulebook) -> bool:
        own = any(kind.code == nonconformance.lot.kind for kind in book.kinds)
        return own or any(as_found(tool, nonconformance) for tool in book.tools[:1])

    return sorted((book for book in RULEBOOKS if book.tools), key=suits, reverse=True)


def as_found(tool: Tool, nonconformance: Nonconformance) -> RawValues:
    """What the lot's verdict shows of the figures that the tool asks for."""
    verdict = nonconformance.lot.verdict
    if not (tool.as_found and verdict):
        return {}
    return tool.as_found(verdict.facts, verdict.judgement.checks)


def attach_calculation(
    actor: User,
    nonconformance: Nonconformance,
    *,
    tool: str,
    values: Mapping[str, object],
    note: str = "",
) -> ToolCalculation:
    """It changes no verdict and closes nothing. The same one sent again is stored once."""
    with writing(actor, nonconformance.project, *CALCULATORS) as write:
        nonconformance.refresh_from_db()
        if nonconformance.is_closed:
            raise Conflict(_("This nonconformance is closed."))
        cleaned, result = calculate(tool, values)
        for earlier in nonconformance.calculations.filter(tool=tool, edition=EDITION):
            if (earlier.values, earlier.note) == (cleaned, note):
                return earlier
        calculation = ToolCalculation(
            nonconformance=nonconformance,
            tool=tool,
            values=cleaned,
            note=note,
            edition=EDITION,
            result_json=msgspec.json.encode(result).decode(),
        )
        return write.add(
            calculation, gettext_noop("Attached a calculation"), lot=nonconformance.lot
        )
