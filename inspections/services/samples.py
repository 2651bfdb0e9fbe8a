"""Drawing a lot's sample at random, and swapping a member of it."""

import secrets
from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from msgspec import structs

from qa.accounts.models import User

from ..models.entries import current_entries
from ..models.lots import Lot
from ..models.members import Draw, Member, SampleSwap
from ..models.projects import Role
from ..standards.core.facts import LotFacts, Swap
from ..standards.core.items import Item
from ..standards.core.sampling import SamplePlan, Stratum
from .facts import gather_facts
from .refusals import Conflict, Invalid, require_reason
from .writes import writing

SAMPLERS = (Role.INSPECTOR, Role.SUPERVISOR)


@dataclass(frozen=True)
class Sample:
    """Members to inspect, and the items that all need just these."""

    plan: SamplePlan
    strata: list[Stratum]
    items: list[Item]


def samples_of(lot: Lot) -> list[Sample]:
    facts = gather_facts([lot])[lot.pk]
    found: list[Sample] = []
    for item in lot.checklist.checklist(facts):
        if item.sample and (strata := item.strata(facts)):
            key = (item.sample.description, strata)
            alike = next((s for s in found if (s.plan.description, s.strata) == key), None)
            if alike:
                alike.items.append(item)
            else:
                found.append(Sample(item.sample, strata, [item]))
    return found


def draw_sample(actor: User, lot: Lot) -> Draw:
    with writing(actor, lot.project, *SAMPLERS) as write:
        if not lot.member_links.exists():
            raise Conflict(_("Add the lot's members before drawing its sample."))
        if Draw.objects.filter(lot=lot).exists():
            raise Conflict(_("A lot's sample is drawn only once."))
        draw = Draw(lot=lot, seed=secrets.token_hex(8), by_place=lot.checklist.samples_by_place)
        write.add(draw, gettext_noop("Drew the sample"))
        write.touch([lot])
    return draw


def swap_member(
    actor: User, lot: Lot, *, dropped: Member, taken: Member, reason: str
) -> SampleSwap:
    with writing(actor, lot.project, *SAMPLERS) as write:
        if current_entries().filter(lot=lot, member=dropped.name).exists():
            raise Invalid.field("dropped", _("%s has been inspected already.") % dropped)
        facts = gather_facts([lot])[lot.pk]
        swap = Swap(dropped.name, taken.name, require_reason(reason))
        swapped = structs.replace(facts, swaps=[*facts.swaps, swap])
        if _samples(lot, swapped) == _samples(lot, facts):
            problem = _("Drop a drawn member, and take one of its class that was not drawn.")
            raise Invalid.field("taken", problem)
        record = SampleSwap(lot=lot, dropped=dropped, taken=taken, reason=swap.reason)
        write.add(record, gettext_noop("Swapped a member of the sample"), reason)
        write.touch([lot])
    return record


def _samples(lot: Lot, facts: LotFacts) -> list[list[str]]:
    return [stratum.drawn for item in lot.checklist.items for stratum in item.strata(facts)]
