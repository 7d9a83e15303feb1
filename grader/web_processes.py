"""Serving from several processes, since Python's lock keeps each to one core."""

import logging
import os
import signal
import threading
import time
from collections.abc import Callable
from typing import NoReturn

RESTART_SECONDS = 1

log = logging.getLogger(__name__)


def in_processes(count: int, serve: Callable[[], object]) -> None:
    """Until interrupted. One that dies is replaced, and all end with this process.

    Call it with no thread running and no connection open.
    """
    watched, lifeline = os.pipe()
    children: set[int] = set()
    try:
        while True:
            while len(children) < count:
                children.add(os.fork() or _child(serve, watched, lifeline))
            children.discard(os.wait()[0])
            log.error("A web process ended, and is being replaced")
            time.sleep(RESTART_SECONDS)
    finally:
        os.close(lifeline)
        for child in children:
            os.waitpid(child, 0)


def _child(serve: Callable[[], object], watched: int, lifeline: int) -> NoReturn:
    def end_with_the_parent() -> None:
        os.read(watched, 1)
        os.kill(os.getpid(), signal.SIGTERM)

    try:
        os.close(lifeline)
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches the parent too
        threading.Thread(target=end_with_the_parent, name="lifeline", daemon=True).start()
        serve()
    except Exception:
        log.exception("A web process failed")
    finally:
        os._exit(0)
