"""Running a prepared statement on Django's connection to PostgreSQL, in its transaction.

Django's cursors write the parameters into the SQL, which PostgreSQL must then plan each time, and
psycopg's hand Python's lock to another thread several times in a query. libpq needs one call.
"""

import itertools
import re
import threading
from collections.abc import Sequence
from typing import Any

import psycopg
from psycopg import pq
from psycopg.adapt import PyFormat, Transformer
from psycopg.types.datetime import TimestamptzLoader

Outcome = tuple[list[Any], int]  # the rows, and how many were changed


class _Statement:
    """One text on one connection. PostgreSQL has a plan for each mix of parameters' types."""

    def __init__(self, sql: str, connection: psycopg.Connection[Any]) -> None:
        numbers = itertools.count(1)
        self._text = re.sub("%[s%]", lambda m: "%" if m[0] == "%%" else f"${next(numbers)}", sql)
        context = psycopg.Cursor(connection)
        # Django's own loader of times is slow, and on a connection in UTC it gives the same.
        context.adapters.register_loader("timestamptz", TimestamptzLoader)
        self._adapter = Transformer(context)
        self._names: dict[object, bytes] = {}

    def run(self, link: pq.abc.PGconn, parameters: Sequence[Any]) -> Outcome:
        adapter = self._adapter
        values: Any = adapter.dump_sequence(parameters, [PyFormat.AUTO] * len(parameters))
        if (name := self._names.get(adapter.types)) is None:
            name = b"carryover_%d" % next(_serials)
            _checked(link.prepare(name, self._text.encode(), adapter.types), link)
            self._names[adapter.types] = name
        result = _checked(link.exec_prepared(name, values, adapter.formats), link)
        adapter.set_pgresult(result)
        rows = adapter.load_rows(0, result.ntuples, tuple)
        adapter.set_pgresult(None)
        return rows, result.command_tuples or 0


class _Known(threading.local):
    """The statements of this thread's connection."""

    connection: object = None
    statements: dict[str, _Statement]

    def statement(self, sql: str, connection: psycopg.Connection[Any]) -> _Statement:
        if connection is not self.connection:
            self.connection, self.statements = connection, {}
        if sql not in self.statements:
            self.statements[sql] = _Statement(sql, connection)
        return self.statements[sql]


_serials, _known = itertools.count(), _Known()


def execute(database: Any, sql: str, parameters: Sequence[Any]) -> Outcome:
    database.close_if_health_check_failed()
    database.ensure_connection()
    database.validate_no_broken_transaction()
    connection, link = database.connection, database.connection.pgconn
    with database.wrap_database_errors:
        if not connection.autocommit and link.transaction_status == pq.TransactionStatus.IDLE:
            _checked(link.exec_(b"BEGIN"), link)  # psycopg leaves it until its own first query
        return _known.statement(sql, connection).run(link, parameters)


def _checked(result: pq.abc.PGresult, link: pq.abc.PGconn) -> pq.abc.PGresult:
    if result.status in (pq.ExecStatus.COMMAND_OK, pq.ExecStatus.TUPLES_OK):
        return result
    if link.status == pq.ConnStatus.BAD:
        raise psycopg.OperationalError(result.get_error_message())
    raise psycopg.errors.error_from_result(result)
