"""Running one piece of work in a process of its own, under caps on memory and processor time."""

import os
import pickle
import resource
import signal
from collections.abc import Callable
from pathlib import Path
from typing import Any

MOST_MEGABYTES = 600  # of address space, beyond what the process starts with
MOST_SECONDS = 40


class Failed(Exception):
    pass


def capped(work: Callable[[], Any]) -> tuple[Any, float]:
    """The result, and the peak of resident memory in MB. Raises Failed."""
    reading, writing = os.pipe()
    resident = _megabytes("VmRSS")
    if not (child := os.fork()):
        try:
            _work_and_answer(work, writing, resident)
        finally:
            os._exit(0)
    os.close(writing)
    with open(reading, "rb") as pipe:
        answer = pipe.read()
    _, status = os.waitpid(child, 0)
    if os.WIFSIGNALED(status):
        raise Failed(f"stopped by {signal.Signals(os.WTERMSIG(status)).name}")
    result, peak = pickle.loads(answer)
    if isinstance(result, Failed):
        raise result
    return result, peak


def _work_and_answer(work: Callable[[], Any], writing: int, resident: float) -> None:
    space = int((_megabytes("VmSize") + MOST_MEGABYTES) * 1e6)
    resource.setrlimit(resource.RLIMIT_AS, (space, space))
    resource.setrlimit(resource.RLIMIT_CPU, (MOST_SECONDS, MOST_SECONDS + 1))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    # A fork does not count their pages until it uses them.
    libraries = resident - _megabytes("VmRSS")
    try:
        result = work()
    except Exception as error:
        result = Failed(repr(error)[:200])
    with open(writing, "wb") as pipe:
        pickle.dump((result, _megabytes("VmHWM") + libraries), pipe)


def _megabytes(name: str) -> float:
    return int(Path("/proc/self/status").read_text().split(f"{name}:")[1].split()[0]) * 1024 / 1e6
