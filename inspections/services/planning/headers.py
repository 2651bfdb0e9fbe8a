"""Names, numbers and headers for new lots, so that nobody types them."""

from collections.abc import Iterator
from functools import cached_property
from itertools import count

from ...models.lots import Lot
from ...models.projects import Project
from ...planning.headers import BUILT_TO, DIVISION, sub_item_for
from ..numbering import next_number
from .inheriting import Bases

_LONGEST_NAME = 114  # leaves room for a number in brackets


class Headers:
    """Use it under the project's lock, since it hands out names and numbers that are free."""

    def __init__(self, project: Project) -> None:
        self._lots, self.bases = Lot.objects.filter(project=project), Bases()
        self._begun = project.created_at
        self._numbers: dict[str, Iterator[int]] = {}

    def fill(self, lot: Lot, part: str = "") -> Lot:
        """Fills in what is empty, for a lot on a storey. `part` tells it from others there."""
        assert lot.storey
        kind, basis = lot.checklist, self.bases.of(lot.kind, lot.storey)
        place = f"{lot.storey}~{lot.last_storey.name}" if lot.last_storey else str(lot.storey)
        sub_item = sub_item_for(kind)
        lot.name = lot.name or self._free_name(f"{place} {kind.title.zh} {part}".strip())
        lot.location = place if lot.last_storey else lot.location or place
        lot.division = lot.division or DIVISION
        lot.sub_item = lot.sub_item or sub_item.name
        lot.number = lot.number or self._next_number(sub_item.code)
        drawings = basis.reference if basis else ""
        lot.construction_basis = lot.construction_basis or drawings or BUILT_TO
        return lot

    @cached_property
    def _taken(self) -> set[str]:
        return set(self._lots.values_list("name", flat=True))

    def _free_name(self, name: str) -> str:
        name = name[:_LONGEST_NAME]
        names = (name if number == 1 else f"{name} ({number})" for number in count(1))
        self._taken.add(free := next(each for each in names if each not in self._taken))
        return free

    def _next_number(self, code: str) -> str:
        if code not in self._numbers:
            self._numbers[code] = count(next_number(self._lots, self._begun, code))
        return f"{code}{next(self._numbers[code]):03}"
