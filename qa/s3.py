"""An S3-compatible file store. It needs the `s3` extra."""

import errno
import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Semaphore
from typing import Any

from boto3.exceptions import Boto3Error
from boto3.s3.transfer import TransferConfig
from botocore import exceptions
from botocore.config import Config
from django.core.files import File
from storages.backends import s3

from .storage import StoreUnavailable

log = logging.getLogger(__name__)

TIMEOUT = 10  # seconds without a byte, twice: a store that has just started has taken 14
REST = 15  # seconds for which a store that did not answer is not asked again
AT_ONCE = 3  # calls in a process, so that a hung store leaves the server most of its threads
STUCK = 3  # seconds in which none of those calls has ended; then no other waits for its turn
_SILENCE = (exceptions.ConnectionError, exceptions.HTTPClientError)


class S3Storage(s3.S3Storage):
    """Fails as a disk does, and soon, so that services have one kind of error to handle."""

    client_config: Config

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self._resting_until = self._last_turn = 0.0
        self._turns = Semaphore(AT_ONCE)
        self.transfer_config = TransferConfig(num_download_attempts=1)  # or 5 more time-outs
        own = Config(
            connect_timeout=TIMEOUT,
            read_timeout=TIMEOUT,
            retries={"total_max_attempts": 2, "mode": "standard"},
            # By default uploads are `aws-chunked`, which not every store reads.
            request_checksum_calculation="when_required",
            response_checksum_validation="when_required",
        )
        self.client_config = self.client_config.merge(own)

    @contextmanager
    def _turn(self) -> Iterator[None]:
        now = time.monotonic()
        patience = max(0, self._last_turn + STUCK - now)
        if now < self._resting_until or not self._turns.acquire(timeout=patience):
            raise StoreUnavailable("no answer")
        self._last_turn = time.monotonic()
        try:
            yield
        except (Boto3Error, exceptions.BotoCoreError, exceptions.ClientError) as error:
            log.error("The S3 store failed: %s", error)
            cause = getattr(error, "last_exception", error)
            if isinstance(cause, _SILENCE):
                self._resting_until = time.monotonic() + REST
            raise _as_os_error(cause) from error
        finally:
            self._turns.release()

    def _open(self, name: str, mode: str = "rb") -> "File[Any]":
        with self._turn():
            file = super()._open(name, mode)
            file.seek(0)  # downloads it, which would otherwise fail at the first read
            return file

    def _save(self, name: str, content: "File[Any]") -> str:
        with self._turn():
            return super()._save(name, content)

    def delete(self, name: str) -> None:
        with self._turn():
            super().delete(name)

    def exists(self, name: str) -> bool:
        with self._turn():
            return super().exists(name)

    def size(self, name: str) -> int:
        with self._turn():
            return super().size(name)

    def listdir(self, name: str) -> tuple[list[str], list[str]]:
        with self._turn():
            return super().listdir(name)


def _as_os_error(error: Exception) -> OSError:
    if not isinstance(error, exceptions.ClientError):
        return StoreUnavailable(type(error).__name__)
    code = error.response["Error"]["Code"]
    # A store answers 500 for an object whose bytes it has lost.
    is_of_one_file = error.response["ResponseMetadata"]["HTTPStatusCode"] == 500
    return OSError(errno.EIO, code) if is_of_one_file else StoreUnavailable(code)
