"""The instruments that a file's rows name, found in the project's register."""

import re

from ...models.instruments import Instrument
from ...standards.core.text import Text
from ...workbooks.cells.text import comparable
from .plan import Effect, Plan

_UNKNOWN = Text(
    "“{name}” is not in the register of instruments, so these rows name none. Register it first, "
    "or write its serial number.",
    "仪器台账中没有“{name}”，这些行将不注明仪器。请先登记，或填写其编号。",
)
_STORED_OTHERWISE = Text(
    "This was stored before with another instrument, or none. To change that, correct the entry.",
    "该数据此前已入库，所注仪器与此不同或未注仪器。如需修改，请更正该记录。",
)


def plan_instruments(plan: Plan) -> None:
    """A row that names none keeps the instrument of the entry that it corrects."""
    register = list(Instrument.objects.filter(project=plan.project))
    found: dict[str, int | None] = {"": None}
    for planned in plan.entries if register else ():
        written, place = planned.row.instrument, planned.row.place
        if written not in found:
            found[written] = _named(register, written)
            if found[written] is None:
                plan.findings.warn(place, _UNKNOWN.format(name=written[:60]))
        if planned.effect is not Effect.UNCHANGED:
            planned.instrument_id = found[written] if written else planned.instrument_id
        elif found[written] not in (None, planned.instrument_id):
            plan.findings.warn_once(place, _STORED_OTHERWISE)


def _named(register: list[Instrument], written: str) -> int | None:
    """By its number, alone or beside other words: 钢卷尺 (JC-01)."""
    text = comparable(written)
    exact = [each for each in register if text in (comparable(each.number), comparable(str(each)))]
    named = exact or [each for each in register if _holds(text, comparable(each.number))]
    return named[0].pk if len(named) == 1 else None


def _holds(text: str, number: str) -> bool:
    return bool(re.search(rf"(?<![-.0-9a-z]){re.escape(number)}(?![-.0-9a-z])", text))
