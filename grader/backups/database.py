"""What differs between SQLite and PostgreSQL."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.db import connection, transaction


def sqlite_file() -> Path | None:
    return Path(connection.settings_dict["NAME"]) if connection.vendor == "sqlite" else None


@contextmanager
def pointed_at(file: Path) -> Iterator[None]:
    """Use another SQLite database. Afterwards it is closed, and whole in that one file."""
    usual = connection.settings_dict["NAME"]
    connection.close()
    connection.settings_dict["NAME"] = file
    try:
        yield
    finally:
        connection.close()
        connection.settings_dict["NAME"] = usual


@contextmanager
def snapshot() -> Iterator[None]:
    """Everything read inside is as it was at one moment, and no writer is kept waiting."""
    if sqlite_file() is None:
        with long_transaction("ISOLATION LEVEL REPEATABLE READ, READ ONLY"):
            yield
        return
    # `atomic` would begin IMMEDIATE, and hold the only lock for writing.
    connection.cursor().execute("BEGIN DEFERRED")
    try:
        yield
    finally:
        connection.rollback()


@contextmanager
def long_transaction(mode: str) -> Iterator[None]:
    """On PostgreSQL, free of the time limits that suit a page."""
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(f"SET TRANSACTION {mode}")
        cursor.execute("SET LOCAL statement_timeout = 0")
        cursor.execute("SET LOCAL idle_in_transaction_session_timeout = 0")
        yield
