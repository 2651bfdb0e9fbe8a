"""Child processes that a test starts, waits for and kills."""

import os
import signal
import socket
import subprocess
import time
from contextlib import contextmanager, suppress

PATIENCE = 180  # seconds; reached only when something is wrong


def wait_until(condition, what, patience=PATIENCE, pause=0.05):
    """Returns the condition's first true value."""
    deadline = time.monotonic() + patience
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Gave up waiting until {what}")
        time.sleep(pause)
    return value


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Process:
    """Runs in a process group of its own, so that a kill takes its children too."""

    def __init__(self, command, log, **options):
        self.log = log
        with log.open("wb") as output:
            self._child = subprocess.Popen(
                [str(part) for part in command],
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
                start_new_session=True,
                **options,
            )

    @property
    def output(self):
        return self.log.read_text(encoding="utf-8", errors="replace")

    @property
    def pid(self):
        return self._child.pid

    @property
    def is_running(self):
        return self._child.poll() is None

    def wait_for(self, words):
        def said_them():
            ended = not self.is_running
            if ended and words not in self.output:
                raise RuntimeError(f"{self._child.args} ended:\n{self.output}")
            return words in self.output

        wait_until(said_them, f"{self.log} says {words!r}")
        return self

    def send(self, which):
        self._child.send_signal(which)

    def send_to_family(self, which):
        """To it and to all its descendants, which under PostgreSQL leave its process group."""
        family = [self.pid]
        for pid in family:
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGSTOP)  # or it might start another meanwhile
            children = subprocess.run(["pgrep", "-P", str(pid)], capture_output=True).stdout
            family += map(int, children.split())
        for pid in family:
            with suppress(ProcessLookupError):
                os.kill(pid, which)

    @contextmanager
    def frozen(self):
        """It keeps its connections open and answers nothing, as behind a broken switch."""
        self.send_to_family(signal.SIGSTOP)
        try:
            yield
        finally:
            self.send_to_family(signal.SIGCONT)

    def stop(self, how=signal.SIGTERM):
        """Returns the exit status."""
        self.send(how)
        return self._child.wait(PATIENCE)

    def kill(self):
        if self.is_running:
            if os.name == "posix":
                with suppress(ProcessLookupError):
                    os.killpg(self._child.pid, signal.SIGKILL)
            self._child.kill()
            self._child.wait()
