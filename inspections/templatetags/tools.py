from collections.abc import Collection
from typing import Any

from django import template

from ..models.nonconformances import Nonconformance
from ..services.tools import CALCULATORS, may_calculate

register = template.Library()


@register.inclusion_tag("tools/_calculations.html")
def nonconformance_calculations(
    nonconformance: Nonconformance, roles: Collection[str] = CALCULATORS
) -> dict[str, Any]:
    return {
        "nonconformance": nonconformance,
        "calculations": nonconformance.calculations.select_related("created_by").order_by("pk"),
        "may_calculate": may_calculate(roles, nonconformance),
    }
