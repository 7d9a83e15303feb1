"""The web server, with an application that stands in for the service."""

import os
import signal
import socket
import subprocess
import sys
import threading
from contextlib import ExitStack, closing
from http.client import HTTPConnection

import psutil
import pytest

from grader import web_server
from grader.web_queue import MOST_AUTOSAVES, Lane
from tests.deployment.processes import wait_for

FORKING = """
import os, signal
from grader.web_processes import in_processes
signal.signal(signal.SIGTERM, signal.default_int_handler)
try:
    in_processes(2, lambda: (os.write(1, b"%d\\n" % os.getpid()), signal.pause()))
except KeyboardInterrupt:
    pass
"""


@pytest.fixture
def held(monkeypatch):
    """A server with one thread, which answers nothing until it is let go."""
    monkeypatch.setattr(web_server, "THREADS", 1)
    monkeypatch.setattr(web_server, "MOST_KEPT_ALIVE", 2)

    def application(environ, start):
        server.paths.append(environ["PATH_INFO"])
        server.let_go.wait(30)
        start("200 OK", [("Content-Length", "0")])
        return []

    def ask(path):
        connection = stack.enter_context(closing(HTTPConnection(*listener.getsockname(), 30)))
        connection.request("GET", path)
        return connection

    listener = socket.create_server(("127.0.0.1", 0))
    server = web_server.web_server(application, listener)
    server.paths, server.let_go, server.ask = [], threading.Event(), ask
    loop = threading.Thread(target=server.run, daemon=True)
    loop.start()
    with ExitStack() as stack:
        yield server
    server.task_dispatcher.shutdown()
    server.trigger.pull_trigger(server.close)
    loop.join(30)


def test_submissions_pass_the_requests_that_wait_and_keep_their_own_order(held):
    asked = [held.ask("/first")]
    wait_for(lambda: held.paths)
    for path in ("/a/draft", "/b/submit", "/c/", "/d/draft?check"):
        asked.append(held.ask(path))
        wait_for(lambda: len(held.task_dispatcher.queue) == len(asked) - 1)
    held.let_go.set()
    assert [each.getresponse().status for each in asked] == [200] * 5
    assert held.paths == ["/first", "/b/submit", "/d/draft", "/a/draft", "/c/"]


@pytest.mark.parametrize(("first", "saving"), [("/first", MOST_AUTOSAVES), ("/submit", 1)])
def test_autosaves_leave_threads_free_and_are_all_served_in_the_end(held, first, saving):
    held.task_dispatcher.set_thread_count(8)
    queue, asked = held.task_dispatcher.queue, [held.ask(first)]
    wait_for(lambda: held.paths)
    asked += [held.ask("/draft") for _ in range(8)]
    wait_for(lambda: len(queue.waiting[Lane.AUTOSAVE]) == 8 - saving)
    asked.append(held.ask("/page"))
    wait_for(lambda: "/page" in held.paths)
    assert queue.serving[Lane.AUTOSAVE] == saving
    held.let_go.set()
    assert [each.getresponse().status for each in asked] == [200] * 10


def test_only_a_few_connections_are_kept_alive(held):
    held.let_go.set()
    assert [held.ask("/").getresponse().will_close for _ in range(3)] == [False, False, True]


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere there is one process")
@pytest.mark.parametrize("ending", ["SIGTERM", "SIGKILL"])
def test_a_process_that_dies_is_replaced_and_none_outlives_the_first(ending):
    with subprocess.Popen([sys.executable, "-c", FORKING], stdout=subprocess.PIPE) as parent:
        try:
            first, second = (int(parent.stdout.readline()) for _ in range(2))
            os.kill(first, signal.SIGKILL)
            third = int(parent.stdout.readline())
            assert {child.pid for child in psutil.Process(parent.pid).children()} == {second, third}
        finally:
            parent.send_signal(signal.Signals[ending])
        assert parent.communicate(timeout=30)[0] == b""  # it ends when all have closed the pipe
