"""Finding what is due in the database, on each project's own clock."""

from collections.abc import Sequence
from datetime import timedelta

from django.urls import reverse
from django.utils import timezone

from ...foresight.due import Urgency
from ...models.findings import Finding
from ...models.foresight import Watch
from ...models.projects import Project, Role
from ...standards.core.sampling import listed
from ...standards.core.text import Text
from ..instruments import calibration_states
from ..signing.lots import waiting_lots
from .notices import Kind, notify
from .overdue import overdue_nonconformances
from .pours_due import pours_due
from .questions import open_questions
from .sets_due import sets_due
from .watching import for_each

DIGEST_HOUR = 7
POUR_GRACE = timedelta(minutes=30)  # for the inspector to take the sets unprompted

_DIGEST = Text("What is due on {day}", "{day} 待办事项")
_TO_TAKE = Text("Still to take from batch {batch}", "浇筑记录 {batch} 尚需取样")
_SETS = {
    Urgency.OVERDUE: Text("Sets overdue ({count}): {names}", "逾期未试验（{count}）：{names}"),
    Urgency.TODAY: Text("Sets to test today ({count}): {names}", "今日应试验（{count}）：{names}"),
    Urgency.SOON: Text(
        "Sets due within 7 days ({count}): {names}", "7 日内应试验（{count}）：{names}"
    ),
}
_WAITING = Text(
    "Lots waiting for you ({count}): {names}", "待签认或复核的检验批（{count}）：{names}"
)
_LATE = Text("Overdue nonconformances ({count}): {names}", "逾期的不合格项（{count}）：{names}")
_LATE_FINDINGS = Text("Overdue findings ({count}): {names}", "逾期的问题单（{count}）：{names}")
_TO_CALIBRATE = Text(
    "Instruments to calibrate ({count}): {names}", "待检定的仪器（{count}）：{names}"
)
_QUESTIONS = Text("Questions about results: {count}", "待核实的数据疑问：{count} 项")


def remind_all() -> None:
    for_each(Project.objects.all(), remind)


def remind(project: Project) -> None:
    _remind_of_pours(project)
    now = timezone.localtime(timezone=project.zone)
    watch, _new = Watch.objects.get_or_create(project=project)
    if now.hour >= DIGEST_HOUR and watch.digest_day != now.date():
        send_digests(project)
        Watch.objects.filter(pk=watch.pk).update(digest_day=now.date())


def send_digests(project: Project) -> None:
    """One for each role that has something due."""
    sets = sets_due(project)
    numbers = {level: [s.number for s in sets if s.due.urgency is level] for level in _SETS}
    late = _line(_LATE, [each.code for each in overdue_nonconformances(project)])
    findings = Finding.objects.filter(project=project, due_on__lt=project.today()).order_by("pk")
    late += _line(
        _LATE_FINDINGS, [each.code for each in findings.exclude(state=Finding.State.CLOSED)]
    )
    instruments = [str(each.instrument) for each in calibration_states(project) if each.is_due]
    questions = len(open_questions(project))
    digests = {
        Role.LAB: [line for level, text in _SETS.items() for line in _line(text, numbers[level])],
        Role.INSPECTOR: [
            *late,
            *_line(_SETS[Urgency.OVERDUE], numbers[Urgency.OVERDUE]),
            *_line(_TO_CALIBRATE, instruments),
        ],
        Role.SUPERVISOR: [
            *_line(
                _WAITING, list(waiting_lots(project).order_by("pk").values_list("name", flat=True))
            ),
            *late,
            *([_QUESTIONS.format(count=questions)] if questions else []),
        ],
    }
    day, url = project.today(), reverse("due", args=[project.pk])
    for role, lines in digests.items():
        if lines:
            title, body = _DIGEST.format(day=day), Text.join(lines, "\n", "\n")
            notify(project, Kind.DIGEST, f"digest:{role}:{day}", title, body, url, roles=[role])


def _remind_of_pours(project: Project) -> None:
    for pour in pours_due(project):
        if timezone.now() - pour.recorded_at >= POUR_GRACE:
            lines = (Text.join([task.what, task.lacking], " · ", " · ") for task in pour.tasks)
            title, body = _TO_TAKE.format(batch=pour.number), Text.join(lines, "\n", "\n")
            url = reverse("due", args=[project.pk])
            notify(
                project, Kind.DUE, f"pour:{pour.batch}", title, body, url, roles=[Role.INSPECTOR]
            )


def _line(text: Text, names: Sequence[str]) -> list[Text]:
    return [text.format(count=len(names), names=listed(names))] if names else []
