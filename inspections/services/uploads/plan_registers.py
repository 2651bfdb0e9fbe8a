"""Members and daily temperatures, against those that the project holds."""

from ...models.batches import Batch
from ...models.members import LotMember, Member
from ...models.projects import Role
from ...standards.core.text import Text
from ...workbooks.records import MemberRow
from ...workbooks.tables.temperatures import daily_means
from ..facts import temperatures_of
from ..members import REGISTRARS
from ..refusals import Invalid
from ..temperatures import POSSIBLE
from ..validation import validate_fields
from .messages import refusal_of
from .plan import Effect, Plan, PlannedDay, PlannedMember
from .plan_sets import latest_day

MOST_MEMBERS = 10_000  # they are registered in the one transaction that publishes

_MEMBERS = Text("members", "构件登记表")
_TEMPERATURES = Text("temperatures", "温度记录")
_TOO_MANY = Text(
    "One file may register at most {count} members.", "每个文件最多登记 {count} 个构件。"
).format(count=MOST_MEMBERS)
_NO_BATCH = Text("The project has no batch {name}.", "本工程没有浇筑记录 {name}。")
_NO_LOT = Text(
    "The project has no lot {name} that takes members. Open it first.",
    "本工程没有可登记构件的检验批 {name}，请先建立。",
)
_TWO_WAYS = Text(
    "Member {name} is described in two ways. Names are unique in a project.",
    "构件 {name} 有两种不同的描述。构件编号在工程内应唯一。",
)
_IMPOSSIBLE_DAY = Text(
    "{day}: a daily mean of {mean} °C is impossible.", "{day}：日平均温度不可能为 {mean} ℃。"
)
_FUTURE = Text("{day} is in the future.", "{day} 是将来的日期。")


def plan_members(plan: Plan) -> None:
    rows = list(plan.reading.members.values())
    if not rows or not plan.may_upload(_MEMBERS, REGISTRARS, rows[0].place):
        return
    if len(rows) > MOST_MEMBERS:
        plan.findings.refuse(rows[MOST_MEMBERS].place, _TOO_MANY)
        return
    batches = {batch.number: batch for batch in Batch.objects.filter(project=plan.project)}
    registered = Member.objects.filter(project=plan.project, name__in=[r.facts.name for r in rows])
    known = {member.name: member for member in registered.select_related("batch")}
    links = set(LotMember.objects.filter(member__in=registered).values_list("lot", "member__name"))
    described: dict[str, dict[str, object]] = {}
    for row in rows:
        name, lot = row.facts.name, plan.lots.get(row.lot)
        values = _described(row, batches.get(row.batch))
        record = Member(project=plan.project, name=name, **values)
        if row.batch and row.batch not in batches:
            plan.findings.refuse(row.place, _NO_BATCH.format(name=row.batch))
        elif (row.lot or lot) and not (lot and lot.checklist.planned):
            plan.findings.refuse(row.place, _NO_LOT.format(name=row.lot or lot))
        elif described.setdefault(name, values) != values:
            plan.findings.refuse(row.place, _TWO_WAYS.format(name=name))
        elif _is_valid(plan, row, record):
            before = known.get(name)
            changes = {k: v for k, v in values.items() if before and getattr(before, k) != v}
            is_new = before is None or (lot is not None and (lot.pk, name) not in links)
            effect = Effect.CORRECTION if changes else Effect.NEW if is_new else Effect.UNCHANGED
            plan.members.append(PlannedMember(row, effect, record, before, changes))


def _described(row: MemberRow, batch: Batch | None) -> dict[str, object]:
    """A cell that is left blank takes nothing away from a registered member."""
    names = ("type", "specification", "length", "width", "height")
    values = {name: getattr(row.facts, name) for name in names}
    values |= {"location": row.location, "batch": batch}
    rough = {"rough": row.facts.rough} if row.rough_stated else {}
    return {name: value for name, value in values.items() if value} | rough


def _is_valid(plan: Plan, row: MemberRow, record: Member) -> bool:
    try:
        validate_fields(record)
    except Invalid:
        plan.findings.refuse(row.place, refusal_of(lambda: validate_fields(record)))
        return False
    return True


def plan_days(plan: Plan) -> None:
    rows = plan.reading.temperatures
    if not rows or not plan.may_upload(_TEMPERATURES, (Role.INSPECTOR, Role.LAB), rows[0].place):
        return
    stored, latest = temperatures_of(plan.project.pk), latest_day(plan)
    places = {row.day: row.place for row in reversed(rows)}
    for day, mean in daily_means(rows).items():
        if day > latest:
            plan.findings.refuse(places[day], _FUTURE.format(day=day))
        if not POSSIBLE[0] <= mean <= POSSIBLE[1]:
            plan.findings.refuse(places[day], _IMPOSSIBLE_DAY.format(day=day, mean=mean))
        before = stored.get(day)
        effect = {None: Effect.NEW, mean: Effect.UNCHANGED}.get(before, Effect.CORRECTION)
        plan.days.append(PlannedDay(day, mean, places[day], effect, before))
