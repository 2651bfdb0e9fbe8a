"""The two ways of running the product, each on real components that are started for the run."""

import sqlite3
import tempfile
from argparse import ArgumentParser
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Any

import psycopg

from tests.support.installation import Installation
from tests.support.services import Postgres, Redis

OFFICE, COMPANY = "office", "company"


def in_each_setup(run: Callable[[str], bool], about: str | None, arguments: Sequence[str]) -> int:
    """A benchmark's `main`, where `run` says whether a set-up met the targets."""
    parser = ArgumentParser(description=about)
    parser.add_argument("--setup", choices=[OFFICE, COMPANY], help="default: each in turn")
    chosen = parser.parse_args(arguments).setup
    met = [run(setup) for setup in ([chosen] if chosen else [OFFICE, COMPANY])]
    return int(not all(met))


@contextmanager
def installed(setup: str) -> Iterator[Installation]:
    """An office has SQLite alone; a company has PostgreSQL and Redis. Both sync every commit."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="siteqa-bench-")))
        environment = {"SITEQA_BACKUPS_KEPT": "0"}
        if setup == COMPANY:
            environment["DATABASE_URL"] = stack.enter_context(Postgres(fsync=True)).new_database()
            environment["REDIS_URL"] = stack.enter_context(Redis()).url
        installation = stack.enter_context(Installation(folder, **environment))
        installation.create_admin()
        yield installation


def connect(installation: Installation) -> Any:
    """Straight to its database, to watch without loading the server."""
    if url := installation.environment.get("DATABASE_URL"):
        return psycopg.connect(url, autocommit=True)
    return sqlite3.connect(installation.home / "siteqa.sqlite3")


def database_size(installation: Installation) -> int:
    query = "SELECT page_count * page_size FROM pragma_page_count(), pragma_page_size()"
    if "DATABASE_URL" in installation.environment:
        query = "SELECT pg_database_size(current_database())"
    with closing(connect(installation)) as database:
        return database.execute(query).fetchone()[0]


def evaluating(module: str, code: str) -> list[str]:
    """The command that runs code, with a module of this package, inside an installation."""
    return [
        "shell",
        "--no-imports",
        "--command",
        f"from benchmarks.support.{module} import *; {code}",
    ]


def call(installation: Installation, module: str, code: str) -> str:
    return installation.run(*evaluating(module, code))
