import pytest
from django.urls import reverse

from inspections.models.audit import AuditEntry
from inspections.models.foresight import Channels
from inspections.services.foresight.channels import set_channels
from inspections.services.refusals import Forbidden, Invalid

pytestmark = pytest.mark.foresight

ENGLISH = {"accept-language": "en"}


def test_only_the_installations_admin_sets_channels(site, hook, pages_as, api_as):
    with pytest.raises(Forbidden):
        set_channels(site.admin, webhook_url=hook.url)
    assert pages_as(site.admin).get(reverse("channels")).status_code == 403
    assert api_as(site.admin).get(reverse("api-channels-current")).status_code == 403


@pytest.mark.parametrize(
    "address", ["ftp://127.0.0.1:{port}/", "http://a:b@127.0.0.1:{port}/", "words"]
)
def test_an_address_that_will_not_do_is_refused(site, hook, address):
    with pytest.raises(Invalid) as refusal:
        set_channels(site.owner, webhook_url=address.format(port=hook.port))
    assert list(refusal.value.fields) == ["webhook_url"]


def test_a_new_address_gets_a_new_secret(site, hook):
    first = set_channels(site.owner, webhook_url=hook.url).webhook_secret
    assert set_channels(site.owner, webhook_url=hook.url).webhook_secret == first
    assert set_channels(site.owner, webhook_url=hook.url + "2").webhook_secret != first


def test_the_mail_password_is_kept_but_never_shown_or_logged(site, smtp, pages_as, api_as):
    set_channels(site.owner, **smtp.settings, mail_user="qa", mail_password="trowel-77")
    assert set_channels(site.owner, mail_password="").mail_password == "trowel-77"
    assert "trowel" not in pages_as(site.owner).get(reverse("channels")).text
    assert "trowel" not in api_as(site.owner).get(reverse("api-channels-current")).text
    assert "trowel" not in str(list(AuditEntry.objects.values()))
    assert set_channels(site.owner, mail_user="other").mail_password == ""


def test_the_admin_sets_a_webhook_up_and_tries_it(site, hook, pages_as):
    pages = pages_as(site.owner)
    pages.post(
        reverse("channels"), {"webhook_url": hook.url, "mail_port": 465, "mail_security": "tls"}
    )
    tried = pages.post(reverse("channels-trial"), follow=True, headers=ENGLISH).text
    assert "The trial was delivered." in tried
    assert Channels.current().webhook_secret in tried
    hook.status = 404
    assert "HTTP 404" in pages.post(reverse("channels-trial"), follow=True).text


def test_channels_in_the_api(site, hook, api_as):
    api = api_as(site.owner)
    assert api.post(reverse("api-channels-trial")).status_code == 400
    changed = api.patch(reverse("api-channels-current"), {"webhook_url": hook.url}).json()
    assert changed["webhook_secret"].startswith("whsec_")
    assert api.post(reverse("api-channels-trial")).status_code == 204
    assert len(hook.received) == 1


@pytest.mark.parametrize(
    ("host", "offered"), [("localhost:8000", ""), ("qa.lan", "http://qa.lan/")]
)
def test_only_an_address_that_others_can_open_is_offered(site, pages_as, settings, host, offered):
    settings.ALLOWED_HOSTS = ["*"]
    page = pages_as(site.owner).get("/channels/", headers={"Host": host})
    assert page.context["form"].initial["site_url"] == offered
