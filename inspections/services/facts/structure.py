"""What the tests of a finished structure leave out of it."""

from collections.abc import Collection
from dataclasses import dataclass

from django.db.models import Count, Q, QuerySet
from django.db.models.functions import Coalesce
from msgspec import structs

from ...models.batches import Batch
from ...models.lots import Lot
from ...models.members import LotMember, Member
from ...models.projects import Storey
from ...models.signing import SIGNED_STATES
from ...standards.core.facts import LotFacts, Material, Use
from ...standards.gb50204.whole_building import TESTED_TYPES
from ...standards.gbt50107.quotas import use_of
from ...standards.registry import KINDS, PLANT_KINDS, WHOLE_BUILDING_KINDS

# Their members may never have been built in.
_BEFORE_ERECTION = [code for code, kind in KINDS.items() if kind.at_plant or kind.on_delivery]


@dataclass
class Structure:
    """The buildings that some lots stand in, and their members that name no storey."""

    buildings: set[int]
    lots: QuerySet[Lot]

    @classmethod
    def around(cls, lots: QuerySet[Lot]) -> "Structure":
        places = [
            *lots.values_list("storey__building", flat=True),
            *LotMember.objects.filter(lot__in=lots)
            .values_list("member__storey__building", flat=True)
            .distinct(),
            *Batch.objects.filter(lot__in=lots).values_list("storey__building", flat=True),
        ]
        return cls({each for each in places if each}, lots)

    def members(self) -> QuerySet[Member]:
        built = Q(lot__in=self.lots) | Q(lot__storey__building__in=self.buildings)
        links = LotMember.objects.filter(built).exclude(lot__kind__in=_BEFORE_ERECTION)
        unplaced = Q(storey=None, pk__in=links.filter(lot__hidden=False).values("member"))
        here = Q(storey__building__in=self.buildings) | unplaced
        return Member.objects.filter(here, type__in=TESTED_TYPES)

    def left_out_of(self, tests: Collection[Lot] | QuerySet[Lot]) -> QuerySet[Member]:
        held = LotMember.objects.filter(lot__in=tests).values("member")
        return self.members().exclude(pk__in=held)

    def bare_storeys(self) -> list[str]:
        """Those with structural concrete, where nobody has registered a member."""
        batches = Batch.objects.annotate(place=Coalesce("storey", "lot__storey"))
        storeys = Storey.objects.filter(building__in=self.buildings)
        poured = batches.filter(place__in=storeys.values("pk")).exclude(
            mix__material=Material.GROUT
        )
        cast = {
            place
            for place, use, grade, kind in poured.values_list(
                "place", "mix__use", "mix__grade", "lot__kind"
            ).distinct()
            if use_of(use, grade, at_plant=kind in PLANT_KINDS) is Use.STRUCTURE
        }
        placed = Member.objects.filter(storey__in=cast).values("storey")
        unplaced = LotMember.objects.filter(member__storey=None, lot__storey__in=cast)
        bare = storeys.filter(pk__in=cast).exclude(pk__in=placed)
        return list(map(str, bare.exclude(pk__in=unplaced.values("lot__storey"))))


def by_type(members: QuerySet[Member]) -> dict[str, int]:
    return dict(members.order_by("type").values_list("type").annotate(Count("pk")))


def structure_of(lot: Lot) -> Structure:
    """The building that a lot stands in. Until it names one, that of its unit of works."""
    unit = Lot.objects.filter(project=lot.project_id, unit_works=lot.unit_works)
    if buildings := Structure.around(unit.filter(pk=lot.pk)).buildings:
        return Structure(buildings, unit.filter(storey=None))
    return Structure.around(unit)


def untested_members(lot: Lot) -> QuerySet[Member]:
    """Members of the lot's building that are in no lot of its kind."""
    return structure_of(lot).left_out_of(_tests(lot))


def with_untested_parts(lot: Lot, facts: LotFacts) -> LotFacts:
    """An accepted lot stands for the building as it was. Form G waits for what came later."""
    if lot.state in SIGNED_STATES and lot.verdict:
        left_out, bare = lot.verdict.facts.left_out, lot.verdict.facts.bare_storeys
    else:
        structure = structure_of(lot)
        left_out, bare = by_type(structure.left_out_of(_tests(lot))), structure.bare_storeys()
    return structs.replace(facts, left_out=left_out, bare_storeys=bare)


def _tests(lot: Lot) -> QuerySet[Lot]:
    return Lot.objects.filter(project=lot.project_id, kind__in=WHOLE_BUILDING_KINDS)
