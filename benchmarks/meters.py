"""What a piece of work costs, on Linux: queries, processor time and resident memory."""

import re
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple


class Cost(NamedTuple):
    queries: int
    seconds: float  # of the processor, in this process and in PostgreSQL
    in_database: float
    megabytes: float  # the peak of the whole process, with whatever it already held

    def times(self, factor: float) -> "Cost":
        """Of a job that was stopped early, if it had gone on as it began."""
        queries, seconds, in_database = (each * factor for each in self[:3])
        return Cost(round(queries), seconds, in_database, self.megabytes)


def cost_of(work: Callable[[], object]) -> Cost:
    from django.db import connection

    queries = 0

    def count(execute, *statement):
        nonlocal queries
        queries += 1
        return execute(*statement)

    Path("/proc/self/clear_refs").write_text("5")  # forgets the peak so far
    database, own = _database_seconds(connection), time.process_time()
    with connection.execute_wrapper(count):
        work()
    own, database = time.process_time() - own, _database_seconds(connection) - database
    peak = re.search(r"VmHWM:\s+(\d+)", Path("/proc/self/status").read_text())[1]
    return Cost(queries, own + database, database, int(peak) * 1024 / 1e6)


def _database_seconds(connection) -> float:
    """The server must be on this machine."""
    connection.ensure_connection()
    process = Path(f"/proc/{connection.connection.info.backend_pid}")
    return int((process / "schedstat").read_text().split()[0]) / 1e9
