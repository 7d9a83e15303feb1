"""How hard the fuzz tests try. `FUZZ=100` runs each 100 times as long, on new inputs."""

import os
import signal
from contextlib import contextmanager
from functools import wraps

from hypothesis import HealthCheck, given, settings

TIMES = int(os.environ.get("FUZZ", "0"))
HANG_SECONDS = 30  # of processor time, on one input


class Hang(BaseException):
    """No reader's `except Exception` may take it for a damaged file."""


@contextmanager
def watched():
    def stop(*_):
        raise Hang

    before = signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, HANG_SECONDS)
    try:
        yield
    except Hang as hang:
        raise AssertionError("It hangs.") from hang
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)


def fuzz(examples, **strategies):
    def decorate(test):
        @wraps(test)
        def guarded(*args, **kwargs):
            with watched():
                test(*args, **kwargs)

        return settings(
            max_examples=examples * (TIMES or 1),
            derandomize=not TIMES,
            database=None,
            deadline=None,
            suppress_health_check=list(HealthCheck),
        )(given(**strategies)(guarded))

    return decorate
