"""Stopping a process at a known point, without any hook in the product."""

from contextlib import contextmanager

import psycopg

from tests.support.processes import wait_until


@contextmanager
def table_held(installation, table):
    """Whoever writes to the table waits. Yields a function that returns once somebody does."""
    with psycopg.connect(installation.environment["DATABASE_URL"]) as holder:
        holder.execute(f"LOCK TABLE {table} IN SHARE MODE")
        waiting = f"SELECT 1 FROM pg_locks WHERE relation = '{table}'::regclass AND NOT granted"
        yield lambda: wait_until(
            lambda: holder.execute(waiting).fetchone(), f"a write to {table} waits"
        )


def until_waiting_for_locks(installation, sessions):
    waiting = "SELECT count(*) FROM pg_locks WHERE NOT granted"
    with psycopg.connect(installation.environment["DATABASE_URL"], autocommit=True) as watcher:
        wait_until(lambda: watcher.execute(waiting).fetchone()[0] >= sessions, "they wait")
