"""The compose file's own commands, on PostgreSQL and on a Redis that the test starts."""

import json
import shlex
import socket
import sys
from contextlib import ExitStack
from uuid import uuid4

import psycopg
import pytest
from ruamel.yaml import YAML

from tests.cli.samples import ROOT
from tests.deployment import processes

pytestmark = pytest.mark.deployment

SERVICES = YAML(typ="safe").load(ROOT / "docker-compose.yml")["services"]


class Installation:
    """Starts with the web service alone, and with the demo's sheets waiting to be marked."""

    def __init__(self, folder, database_url, held):
        self.folder, self.database_url, self.held = folder, database_url, held
        self.redis_port = str(processes.free_port())
        redis = ["redis-server", "--bind", "127.0.0.1", "--port", self.redis_port, "--save", ""]
        log = folder / "redis.log"
        server = held.enter_context(processes.running(redis, log, cwd=folder))
        processes.announced(server, log, "Ready to accept")
        self.options = {
            "cwd": folder,
            "env": processes.environment(
                DATABASE_URL=database_url,
                REDIS_URL=f"redis://127.0.0.1:{self.redis_port}/0",
                SECRET_KEY=uuid4().hex,
                PYTHONPATH=str(ROOT),
            ),
        }
        manage = [sys.executable, ROOT / "manage.py"]
        web = processes.demo_server(manage, folder / "web.log", **self.options)
        self.address = held.enter_context(web)

    def command(self, line):
        line = line.replace("$$(hostname)", socket.gethostname()).replace("/tmp/", "./")
        return [sys.executable, "-m", *shlex.split(line)]

    def start(self, service, *more):
        command = [*self.command(SERVICES[service]["command"]), *more]
        log = self.folder / f"{service}.log"
        self.held.enter_context(processes.running(command, log, **self.options))

    def sql(self, statement):
        with psycopg.connect(self.database_url) as connection:
            return [row[0] for row in connection.execute(statement)]

    def waiting(self):
        return self.sql("SELECT submission_id FROM submissions_pendingmarking")

    def points(self):
        return self.sql("SELECT points FROM submissions_marking")


@pytest.fixture
def installation(tmp_path, database_url):
    with ExitStack() as held:
        yield Installation(tmp_path, database_url, held)


def test_sheets_wait_for_a_worker_which_marks_them_and_passes_its_health_check(installation):
    waiting = installation.waiting()
    assert json.loads(processes.fetch(f"{installation.address}/healthz"))["broker"]
    assert waiting
    assert installation.points() == []

    installation.start("marker")
    processes.wait_for(lambda: not installation.waiting())

    assert (len(installation.points()), max(installation.points())) == (len(waiting), 10)
    check = installation.command(SERVICES["marker"]["healthcheck"]["test"])
    assert "pong" in processes.output_of(*check, **installation.options)


def test_beat_has_sheets_marked_whose_messages_redis_lost(installation):
    processes.output_of("redis-cli", "-p", installation.redis_port, "flushall")
    lost = installation.sql("UPDATE submissions_pendingmarking SET offer_at = now() RETURNING 1")
    assert lost

    installation.start("marker")
    installation.start("beat")
    processes.wait_for(lambda: not installation.waiting())

    assert (len(installation.points()), max(installation.points())) == (len(lost), 10)


def test_a_worker_keeps_its_connection_from_one_task_to_the_next(installation):
    [started] = installation.sql("SELECT now()")
    installation.start("marker", "--concurrency", "1")
    processes.wait_for(lambda: not installation.waiting())
    [first_mark] = installation.sql("SELECT min(created_at) FROM submissions_marking")
    opened = installation.sql(
        "SELECT backend_start FROM pg_stat_activity WHERE datname = current_database()"
        " AND (query = 'COMMIT' OR query LIKE '%submissions_%') AND pid <> pg_backend_pid()"
    )
    assert any(started < moment < first_mark for moment in opened)
