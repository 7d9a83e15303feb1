import os
import re
import socket
import subprocess
import time
from contextlib import contextmanager
from urllib.request import ProxyHandler, build_opener

SETTINGS = ("CARRYOVER_DATA", "DATABASE_URL", "DJANGO_SETTINGS_MODULE", "PYTHONPATH", "REDIS_URL")


def environment(**settings):
    """That of the tests, less whatever points at their own checkout or database."""
    return {name: value for name, value in os.environ.items() if name not in SETTINGS} | settings


def output_of(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, timeout=600, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@contextmanager
def running(command, log, **options):
    with log.open("w") as file:
        process = subprocess.Popen(command, stdout=file, stderr=subprocess.STDOUT, **options)
    try:
        yield process
    finally:
        process.terminate()
        try:
            process.wait(20)
        except subprocess.TimeoutExpired:
            process.kill()
        print(f"--- {log.name}\n{log.read_text()}")


@contextmanager
def demo_server(program, log, **options):
    """Gives its address."""
    with running([*program, "serve", "--demo", "--port", "0"], log, **options) as server:
        yield announced(server, log, r"http://127\.0\.0\.1:\d+")


def announced(process, log, pattern):
    def look():
        assert process.poll() is None, log.read_text()
        return re.search(pattern, log.read_text())

    return wait_for(look)[0]


def wait_for(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"still waiting after {seconds} s"
        time.sleep(0.2)
    return result


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def fetch(url):
    with build_opener(ProxyHandler({})).open(url, timeout=30) as response:
        return response.read().decode()
