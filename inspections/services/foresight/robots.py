"""Setting up a project's group robot, and sending it what is due."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import timedelta
from itertools import groupby
from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from qa.accounts.models import User
from qa.queue import enqueue

from ...models.foresight import Channels, Delivery, Notice
from ...models.projects import Project, Role
from ...models.robots import Robot
from ...standards.core.text import Text
from ..access import require_role, roles_of
from ..refusals import Conflict, Invalid, Unavailable
from ..validation import validate
from ..writes import writing
from .chats import LONGEST_TEXT, format_for, paragraph, post_to_chat
from .retries import describe, note_failure, undelivered

PAUSE = timedelta(seconds=4)  # 15 messages a minute: WeCom and DingTalk allow 20
DIGEST_WAIT = timedelta(minutes=1)  # so that the roles' digests go as one
_LEASE = timedelta(minutes=1)
_AT_A_TIME = 50
_TRIAL = Text("A trial notice", "测试通知")


def robot_of(project: Project) -> Robot:
    return Robot.objects.filter(project=project).first() or Robot(project=project)


def set_robot(actor: User, project: Project, **values: Any) -> Robot:
    """An empty secret keeps the stored one, unless the address changes. No address, no robot."""
    with writing(actor, project, Role.ADMIN) as write:
        robot = robot_of(project)
        if not values.get("secret"):
            is_same = values.get("address", robot.address) == robot.address
            values["secret"] = robot.secret if is_same else ""
        changed = sorted(name for name, new in values.items() if new != getattr(robot, name))
        for name, value in values.items():
            setattr(robot, name, value)
        validate(robot)
        if robot.address and not format_for(robot.address):
            problem = _("This is not the address of a WeCom, DingTalk or Feishu group robot.")
            raise Invalid.field("address", problem)
        if robot.address:
            robot.save()
            unsent_to(robot).update(due_at=timezone.now())
            enqueue("inspections.deliver_notices")
        else:
            Robot.objects.filter(project=project).delete()
        write.log(gettext_noop("Set up the group robot"), [], details={"changed": changed})
    return robot


def unsent_to(robot: Robot) -> QuerySet[Delivery]:
    return undelivered().filter(robot__project=robot.project_id)


def send_trial(actor: User, project: Project) -> None:
    require_role(roles_of(actor, project), [Role.ADMIN])
    if not (robot := robot_of(project)).pk:
        raise Invalid(_("Save the robot's address first."))
    with _turn(robot) as is_ours:
        if not is_ours:
            raise Conflict(_("A message has just been sent. Try again in a few seconds."))
        text = paragraph([_heading(robot, _TRIAL)], _link(project.get_absolute_url()))
        try:
            post_to_chat(robot.address, robot.secret, text)
        except (OSError, ValueError) as error:
            raise Unavailable(_("The trial was not delivered. %s") % describe(error)) from error


def queue_for_robot(notice: Notice) -> None:
    if robot := Robot.objects.filter(project=notice.project_id).only("pk").first():
        wait = DIGEST_WAIT if notice.kind == Notice.Kind.DIGEST else timedelta(0)
        Delivery.objects.create(notice=notice, robot=robot, due_at=timezone.now() + wait)
        enqueue("inspections.deliver_notices")


def deliver_to_robots(due: QuerySet[Delivery]) -> None:
    """One message for each robot, holding as many notices as fit."""
    for robot in Robot.objects.filter(pk__in=due.values("robot")).select_related("project"):
        with _turn(robot) as is_ours:
            waiting = due.filter(robot=robot).select_related("notice")[:_AT_A_TIME]
            if is_ours and waiting:
                _send(robot, *_first_message(robot, list(waiting)))


@contextmanager
def _turn(robot: Robot) -> Iterator[bool]:
    """Whether the robot may be sent to now. It keeps the rate limit across processes.

    Projects that share a group share its limit, and so take turns on the row of the first.
    """
    addresses = Robot.objects.order_by("pk").values_list("pk", "address")  # encrypted in a query
    first = next((pk for pk, address in addresses if address == robot.address), robot.pk)
    row, now = Robot.objects.filter(pk=first), timezone.now()
    is_ours = bool(row.filter(next_at__lte=now).update(next_at=now + _LEASE))
    try:
        yield is_ours
    finally:
        if is_ours:
            row.update(next_at=timezone.now() + PAUSE)


def _first_message(robot: Robot, waiting: Sequence[Delivery]) -> tuple[str, list[Delivery]]:
    """Notices of one title and page, such as the roles' digests, share a paragraph."""
    text, taken = "", list[Delivery]()
    for (title, url), group in groupby(waiting, lambda each: (each.notice.title, each.notice.url)):
        alike = list(group)
        bodies = (each.notice.body.into(robot.language) for each in alike)
        lines = dict.fromkeys(line for body in bodies for line in body.splitlines())
        longer = f"{text}\n\n{paragraph([_heading(robot, title), *lines], _link(url))}".lstrip()
        if taken and len(longer.encode()) > LONGEST_TEXT:
            break
        text, taken = longer, taken + alike
    return text, taken


def _send(robot: Robot, text: str, deliveries: list[Delivery]) -> None:
    try:
        post_to_chat(robot.address, robot.secret, text)
    except (OSError, ValueError) as error:
        for delivery in deliveries:
            note_failure(delivery, error)
    else:
        sent = Delivery.objects.filter(pk__in=[each.pk for each in deliveries])
        sent.update(due_at=None, sent_at=timezone.now(), error="")


def _heading(robot: Robot, title: Text) -> str:
    """It always holds the word SiteQA, for a robot that is secured by a keyword."""
    return f"SiteQA · {robot.project} · {title.into(robot.language)}"


def _link(path: str) -> str:
    site = Channels.current().site_url or settings.SITEQA_URL
    return site.rstrip("/") + path if site and path else ""
