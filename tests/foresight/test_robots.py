"""Against mocks on loopback that refuse as the three are documented to. No real robot is called."""

import base64
import hashlib
import hmac
import json
from datetime import timedelta
from urllib.parse import parse_qs, urlsplit

import pytest
from django.urls import reverse
from django.utils import timezone

from inspections.models.foresight import Delivery
from inspections.services import projects
from inspections.services.foresight import chats
from inspections.services.foresight.channels import set_channels
from inspections.services.foresight.delivery import deliver_due
from inspections.services.foresight.notices import notify
from inspections.services.foresight.robots import robot_of, set_robot
from inspections.standards.core.text import Text

pytestmark = pytest.mark.foresight

PATHS = {
    "wecom": "/cgi-bin/webhook/send?key=a1",
    "dingtalk": "/robot/send?access_token=a1",
    "feishu": "/open-apis/bot/v2/hook/a1",
}
SECRET = "SEC123"


def signed(key, message):
    return base64.b64encode(
        hmac.new(key.encode(), message.encode(), hashlib.sha256).digest()
    ).decode()


class Group:
    def __init__(self, origin):
        self.origin, self.texts, self.times = origin, [], []

    def answer(self, path, body):
        message, now = json.loads(body), timezone.now().timestamp()
        is_feishu = path == PATHS["feishu"]
        code = self._feishu(message, now) if is_feishu else self._others(path, message, now)
        if not code:
            self.texts.append(
                message["content"]["text"] if is_feishu else message["text"]["content"]
            )
            self.times.append(now)
        return json.dumps({"code" if is_feishu else "errcode": code}).encode()

    def _feishu(self, message, now):
        if message.get("msg_type") != "text":
            return 9499
        if sum(now - at < 1 for at in self.times) >= 5:
            return 11232
        stamp = message.get("timestamp", 0)
        is_signed = message.get("sign") == signed(f"{stamp}\n{SECRET}", "")
        return 0 if is_signed and abs(int(stamp) - now) < 3600 else 19021

    def _others(self, path, message, now):
        if message.get("msgtype") != "text":
            return 40008
        if sum(now - at < 60 for at in self.times) >= 20:
            return 45009
        if path == PATHS["wecom"]:
            return 40058 if len(message["text"]["content"].encode()) > 2048 else 0
        query = parse_qs(urlsplit(path).query)
        stamp = query.get("timestamp", [0])[0]
        is_signed = query.get("sign") == [signed(SECRET, f"{stamp}\n{SECRET}")]
        return 0 if is_signed and abs(int(stamp) / 1000 - now) < 3600 else 310000


@pytest.fixture
def group(hook, monkeypatch, settings):
    settings.SITEQA_URL = "https://qa.example.com"
    mock = Group(f"http://127.0.0.1:{hook.port}")
    on_loopback = {f"{mock.origin}/{url.split('/', 3)[3]}": f for url, f in chats.FORMATS.items()}
    monkeypatch.setattr(chats, "FORMATS", on_loopback)
    hook.answer = mock.answer
    return mock


def connect(site, group, chat="wecom", secret=SECRET):
    set_robot(site.admin, site.project, address=group.origin + PATHS[chat], secret=secret)


def tell(site, title="检验批 A 不合格", body="", kind="failure"):
    notify(site.project, kind, title + body, Text("", title), Text("", body), "/a/")


@pytest.mark.parametrize("chat", PATHS)
def test_each_chat_takes_a_notice_once(site, group, chat):
    connect(site, group, chat)
    tell(site, body="33.9 < 34.5")
    deliver_due()
    deliver_due()
    assert group.texts == [
        "SiteQA · Riverside · 检验批 A 不合格\n33.9 ＜ 34.5\nhttps://qa.example.com/a/"
    ]


@pytest.mark.parametrize(("chat", "code"), [("dingtalk", 310000), ("feishu", 19021)])
def test_a_refusal_is_shown_and_the_notice_follows_the_mend(
    site, group, pages_as, clock, chat, code
):
    connect(site, group, chat, "wrong")
    tell(site)
    deliver_due()
    page = pages_as(site.admin).get(reverse("robot", args=[site.project.pk])).text
    assert (f"code {code}" in page, "wrong" in page, group.texts) == (True, False, [])
    clock(timezone.now() + timedelta(seconds=5))
    connect(site, group, chat)
    deliver_due()
    assert len(group.texts) == 1


def test_a_robot_given_as_the_webhook_is_not_counted_as_delivered(site, group):
    set_channels(site.owner, webhook_url=group.origin + PATHS["wecom"])
    tell(site)
    deliver_due()
    assert "40008" in Delivery.objects.get(sent_at=None).error


def test_projects_that_share_a_group_share_its_rate(site, group, clock):
    other = projects.create_project(site.owner, name="Hillside")
    set_robot(site.owner, other, address=group.origin + PATHS["wecom"])
    connect(site, group)
    for project in (site.project, other):
        notify(project, "failure", "key", Text("", "不合格"))
    deliver_due()
    assert len(group.texts) == 1
    clock(timezone.now() + timedelta(seconds=4))
    deliver_due()
    assert len(group.texts) == 2


@pytest.mark.parametrize("chat", PATHS)
def test_a_flood_of_long_notices_stays_within_the_size_and_the_rate(site, group, clock, chat):
    connect(site, group, chat)
    for number in range(22):
        tell(site, f"批{number}号", "长" * 900)
    start = timezone.now()
    for second in range(0, 88, 2):
        clock(start + timedelta(seconds=second))
        deliver_due()
    assert not Delivery.objects.exclude(attempts=0)
    assert [text.endswith("长…\nhttps://qa.example.com/a/") for text in group.texts] == [True] * 22


def test_the_roles_digests_are_one_message(site, group, clock):
    connect(site, group)
    for body in ("逾期 1\n今日 2", "逾期 1\n待签 3"):
        tell(site, "待办", body, "digest")
        deliver_due()
    clock(timezone.now() + timedelta(minutes=1))
    deliver_due()
    assert group.texts == [
        "SiteQA · Riverside · 待办\n逾期 1\n今日 2\n待签 3\nhttps://qa.example.com/a/"
    ]


@pytest.mark.parametrize(
    ("typed", "sent"),
    [
        (
            '<at user_id="all">x</at> <@all> @所有人',
            '＜at user_id="all"＞x＜/at＞ ＜＠all＞ ＠所有人',
        ),
        ("[sign](https://evil.example/a)", "［sign］(https：／／evil．example/a)"),
        ("evil.\u200bexample 10.0.0.1", "evil．example 10．0.0.1"),
        ("one\nSiteQA", "one SiteQA"),
        ("GB 50204 7.4.1: 33.9 MPa", "GB 50204 7.4.1: 33.9 MPa"),
    ],
)
def test_peoples_text_mentions_nobody_and_links_nowhere(typed, sent):
    assert chats.paragraph([typed]) == sent


@pytest.mark.parametrize(("letters", "cut"), [(2048, False), (2049, True)])
def test_text_is_cut_only_past_2048_bytes(letters, cut):
    text = chats.paragraph(["a" * letters])
    assert (len(text.encode()), text.endswith("…")) == (2048, cut)


def test_the_admin_sets_it_up_tries_it_and_switches_it_off(site, group, pages_as, api_as):
    pages, url = pages_as(site.admin), reverse("robot", args=[site.project.pk])
    for wrong in ("/other", PATHS["wecom"] + "&more=1"):
        form = {"address": group.origin + wrong, "language": "en"}
        assert "is not the address of" in pages.post(url, form).text
    form["address"] = group.origin + PATHS["feishu"]
    pages.post(url, form | {"secret": SECRET})
    pages.post(url, form)
    assert "The trial was delivered." in pages.post(url + "trial/", follow=True).text
    assert "A trial notice" in group.texts[0]

    api, current = api_as(site.admin), reverse("api-robot-current", args=[site.project.pk])
    assert api.get(current).json() == form
    api.patch(current, {"address": ""})
    tell(site)
    assert (robot_of(site.project).pk, Delivery.objects.count()) == (None, 0)
