"""The short form of `benchmarks/faults.py`, with the sweep and the claims hurried."""

import json
import sys

import pytest

from tests.cli.samples import ROOT
from tests.deployment.processes import (
    announced,
    environment,
    fetch,
    free_port,
    output_of,
    running,
    wait_for,
)
from tests.stack import faults, servers

pytestmark = pytest.mark.deployment


def test_no_fault_loses_or_doubles_a_submission_or_puts_an_answer_in_the_logs():
    with servers.production(STACK_FAULTS="1", STACK_HURRIES="1", LOG_LEVEL="INFO") as stack:
        group = stack.call("tests.stack.seeding:make_class", students=56, attempts=1)

        outcome = faults.endure(stack, group, spread=1, every=4)

        assert outcome.faults == []
        assert outcome.waves[faults.kill_the_web_process].errors
        wait_for(lambda: json.loads(fetch(f"{stack.address}/healthz"))["status"] == "ok")
        assert "work is being held" in stack.servers["web"].log.read_text()  # by no request
        logs = "".join(stack.servers[name].log.read_text() for name in ("web", "marker", "worker"))

    events = [json.loads(line) for line in logs.splitlines() if line.startswith("{")]
    assert {"Received", "Marked", "A submission could not be marked"} <= {
        event["message"] for event in events
    }
    poisoned = group["seats"][0]
    [finals] = [table["rows"][0] for table in poisoned["filled"] if table["block"] == "finals"]
    for secret in (stack.settings["SECRET_KEY"], poisoned["session"], repr(finals["cells"])[1:-1]):
        assert secret not in logs


LOSING_REDIS = """
import contextlib, subprocess, sys
from kombu.common import ignore_errors
from grader.celery import app

connection = app.connection_for_read()
app.control.mailbox.Node("worker").listen(connection.default_channel, callback=print)
queue = connection.SimpleQueue("held")
queue.put("never acknowledged")
queue.get(timeout=30)
with contextlib.suppress(TimeoutError):
    connection.drain_events(timeout=0.1)
subprocess.run(["redis-cli", "-p", sys.argv[1], "shutdown", "nosave"], check=True)
with contextlib.suppress(Exception):
    connection.collect()
ignore_errors(connection, connection.close)
print("ready to reconnect")
"""


def test_a_worker_can_clear_up_after_losing_redis_while_it_holds_a_message(tmp_path):
    """The steps are those of Celery's consumer, in which any other error ends the worker."""
    port, log = str(free_port()), tmp_path / "redis.log"
    redis = ["redis-server", "--bind", "127.0.0.1", "--port", port, "--save", ""]
    with running(redis, log, cwd=tmp_path) as server:
        announced(server, log, "Ready to accept")
        settings = environment(REDIS_URL=f"redis://127.0.0.1:{port}/0", TMPDIR=str(tmp_path))
        printed = output_of(sys.executable, "-c", LOSING_REDIS, port, cwd=ROOT, env=settings)
    assert "ready to reconnect" in printed
