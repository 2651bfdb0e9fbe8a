"""The tablet app in Chromium, and a server whose connection a test can spoil."""

import io
import random
import re
import threading
from contextlib import contextmanager
from wsgiref.simple_server import WSGIRequestHandler

from django.core.servers.basehttp import ThreadedWSGIServer
from django.core.wsgi import get_wsgi_application
from PIL import Image
from playwright.sync_api import expect

from tests.support.browser import QUIET, TABLET, log_in

PATIENCE = 40_000  # ms


class _Quiet(WSGIRequestHandler):
    def log_message(self, *_arguments):
        pass


class Server:
    def __init__(self):
        self.down = False
        self.loses_replies = False
        self.meeting = None  # a barrier, at which sync requests wait for each other
        self.syncs = 0  # that reached the product
        self.served = []  # (path, bytes on the wire)
        self._product = get_wsgi_application()

    def __call__(self, environ, start_response):
        if self.down:
            start_response("502 Bad Gateway", [("Content-Type", "text/plain")])
            return [b"down"]
        is_sync = environ["PATH_INFO"].endswith("/sync/")
        if is_sync and (meeting := self.meeting):
            meeting.wait(PATIENCE / 1000)
            self.meeting = None
        response = self._product(environ, start_response)
        try:
            body = b"".join(response)
        finally:
            response.close()
        self.syncs += is_sync
        self.served.append((environ["PATH_INFO"], len(body)))
        return [body[:5] if is_sync and self.loses_replies else body]

    @contextmanager
    def running(self, port=0):
        listener = ThreadedWSGIServer(("127.0.0.1", port), _Quiet)
        listener.daemon_threads = False  # so that closing it waits for requests under way
        listener.RequestHandlerClass.timeout = 5
        listener.set_app(self)
        self.port = listener.server_port
        self.address = f"http://localhost:{self.port}"
        threading.Thread(target=listener.serve_forever, args=[0.02]).start()
        try:
            yield self
        finally:
            listener.shutdown()
            listener.server_close()


class Tablet:
    """A browser with a profile on disk, so that it can be closed and opened again."""

    def __init__(self, chromium, executable, profile, address, arguments=(), **options):
        self.address, self.errors, self.requests = address, [], []
        self._launch = lambda **more: chromium.launch_persistent_context(
            profile,
            executable_path=executable,
            args=[*QUIET, "--no-proxy-server", *arguments],
            **({"viewport": TABLET, "has_touch": True, "locale": "en"} | options | more),
        )
        expect.set_options(timeout=PATIENCE)
        self.start()

    def start(self, **options):
        self.context = self._launch(**options)
        self.context.set_default_timeout(PATIENCE)
        self.context.on("weberror", lambda event: self.errors.append(event.error.stack))
        self.context.on("request", lambda request: self.requests.append(request.url))
        self.page = self.context.pages[0]

    def close(self):
        self.context.close()

    def log_in(self, user, **details):
        log_in(self.page, self.address, user.username, **details)
        self.open()
        expect(self.page.get_by_text(user.name).first).to_be_visible()

    def open(self, place=""):
        self.page.goto(f"{self.address}/tablet/{place and '#'}{place}")
        expect(self.unsent).to_be_visible()

    def reload(self):
        """The page has loaded before the app has read its database and can take keys."""
        self.page.reload()
        expect(self.unsent).to_be_visible()

    def wait_until_installed(self):
        self.page.evaluate("navigator.serviceWorker.ready.then(() => true)")

    def take_offline(self, lot):
        self.page.locator(".card", has_text=lot.name).get_by_role("button").click()
        expect(self.heading).to_have_text(lot.name)

    def go(self, screen, **parameters):
        """As a link would, with no load of the page."""
        self.call("routes.js", "(routes, given) => routes.go(...given)", [screen, parameters])

    def step(self, lot, item, member=None, **parameters):
        self.go("measure", lot=lot.pk, item=item, member=member, **({"by": "item"} | parameters))

    def call(self, module, function, given=None):
        """Run a function on one of the app's own modules."""
        return self.page.evaluate(
            f"""async ([name, given]) => {{
                const main = document.querySelector("script[type=module]").src;
                return ({function})(await import(new URL(name, main)), given);
            }}""",
            [module, given],
        )

    def offline(self, offline=True):
        self.context.set_offline(offline)

    def tap(self, name):
        page = self.page
        button = page.get_by_role("button", name=name, exact=True)
        button.or_(page.get_by_role("link", name=name, exact=True)).first.tap()

    def pad(self, keys):
        for key in keys:
            self.page.tap(f'.pad [data-key="{key}"]')

    def type(self, *numbers):
        """As a caliper does: each number, then Enter, with no pause."""
        self.page.keyboard.type("".join(f"{number}\n" for number in numbers))

    def measure(self, lot, item, member, number, *, another=False):
        """One entry, waiting until the screen calls it saved."""
        self.step(lot, item, member)
        self.type(number)
        if another:
            self.tap("No: this is another point")
        expect(self.last).to_contain_text(f"Saved · {number} mm{member} · ")

    def field(self, name):
        return self.page.locator(f'[data-field="{name}"]')

    def choose_file(self, button, name, data):
        with self.page.expect_file_chooser() as chooser:
            button.click()
        chooser.value.set_files({"name": name, "mimeType": "image/jpeg", "buffer": data})

    def add_photo(self, data):
        self.choose_file(self.last.get_by_role("button", name="Photo"), "photo.jpg", data)
        self.tap("Keep the photo")

    def send_now(self):
        self.call("data/sender.js", "(sender) => sender.sendNow()")

    def expect_unsent(self, count):
        expect(self.unsent).to_have_text(re.compile(f"^{count} unsent" if count else "^All sent"))

    def expect_text(self, text):
        expect(self.page.get_by_text(text).first).to_be_visible()

    @property
    def unsent(self):
        return self.page.locator(".unsent")

    @property
    def member(self):
        return self.page.locator(".member select")

    @property
    def last(self):
        return self.page.locator(".last")

    @property
    def heading(self):
        return self.page.locator("h1")


def photo(seed=0, size=(2400, 1800)):
    """A camera's JPEG: large, and unlike any other seed's."""
    blotches = Image.frombytes("RGB", (40, 30), random.Random(seed).randbytes(3600))
    file = io.BytesIO()
    blotches.resize(size).save(file, "JPEG", quality=95)
    return file.getvalue()
