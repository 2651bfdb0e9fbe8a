"""Each part of an installation, as a process that the soak can kill, pause and restart."""

import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from tests.support.installation import ROOT, Installation
from tests.support.processes import Process, free_port
from tests.support.services import Postgres, Redis, Seaweed, Service

from .setups import COMPANY

KILL, PAUSE, RESTART = FAULTS = ("kill", "pause", "restart")
WEB, DATABASE, STORE, MAIL, WEBHOOK = "web server", "PostgreSQL", "S3", "mail", "webhook"


@dataclass
class Part:
    start: Callable[[], Process]
    stop_signal: int = signal.SIGTERM

    def __post_init__(self) -> None:
        self.process = self.start()

    def suffer(self, fault: str, seconds: float) -> None:
        """Returns when the part is back. A restart is an orderly stop, and a start at once."""
        if fault == PAUSE:
            with self.process.frozen():
                time.sleep(seconds)
            return
        if fault == KILL:
            self.kill()
            time.sleep(seconds)
        else:
            self.process.stop(self.stop_signal)
        self.process = self.start()

    def kill(self) -> None:
        if self.process.is_running:
            self.process.send_to_family(signal.SIGKILL)
            self.process.kill()


@dataclass
class Rig:
    installation: Installation
    parts: dict[str, Part]
    ports: dict[str, int]

    @property
    def address(self) -> str:
        return f"http://127.0.0.1:{self.ports[WEB]}"

    def received_by(self, receiver: str) -> list[str]:
        ids = self.installation.folder / f"{receiver}.ids"
        return ids.read_text().split() if ids.exists() else []


@contextmanager
def rigged(setup: str, folder: Path) -> Iterator[Rig]:
    with ExitStack() as stack:
        parts: dict[str, Part] = {}
        ports = {name: free_port() for name in (WEB, MAIL, WEBHOOK)}

        def add(name: str, start: Callable[[], Process], stop_signal: int = signal.SIGTERM) -> None:
            parts[name] = Part(start, stop_signal)
            stack.callback(parts[name].kill)

        def add_service(name: str, service: Service, stop_signal: int = signal.SIGTERM) -> None:
            stack.callback(service.remove)
            add(name, lambda: service.start() or service.process, stop_signal)

        def receiver(kind: str) -> Process:
            arguments = [kind, ports[kind], folder / f"{kind}.ids"]
            command = [sys.executable, "-m", "tests.support.receivers", *arguments]
            return Process(command, folder / f"{kind}.log", cwd=ROOT).wait_for("Listening")

        add_service(STORE, store := Seaweed())
        environment = store.environment | {"SITEQA_BACKUPS_KEPT": "0"}
        if setup == COMPANY:
            add_service(DATABASE, postgres := Postgres(fsync=True), signal.SIGINT)
            add_service("Redis", redis := Redis())
            environment |= {"DATABASE_URL": postgres.new_database(), "REDIS_URL": redis.url}
        installation = Installation(folder, **environment)
        installation.create_admin()
        add(MAIL, lambda: receiver(MAIL))
        add(WEBHOOK, lambda: receiver(WEBHOOK))
        add(WEB, lambda: installation.serve(port=ports[WEB]))
        if setup == COMPANY:
            add("verdict worker", lambda: installation.start("worker"))
            add("bulk worker", lambda: installation.start("worker", "--queue", "bulk"))
            add("beat", lambda: installation.start("beat"))
        yield Rig(installation, parts, ports)
