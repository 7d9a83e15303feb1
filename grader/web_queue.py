"""The order in which the web server takes the requests that wait for a thread.

Threads share one core, so each that runs slows the others. Autosaves are most of a rush, and nobody
waits for them: the browser keeps the work meanwhile. So they give way to submitting.
"""

import itertools
import threading
from collections import Counter, deque
from enum import Enum, auto
from typing import Any, NamedTuple

MOST_AUTOSAVES = 3  # at once; but only one while anything urgent is being served


class Lane(Enum):
    URGENT = auto()
    ORDINARY = auto()
    AUTOSAVE = auto()


def lane_of(address: str) -> Lane:
    """Urgent are the save before a submission, the submission, and the wait for its mark."""
    if address.endswith(("/draft?check", "/submit", "/result")):
        return Lane.URGENT
    return Lane.AUTOSAVE if address.endswith("/draft") else Lane.ORDINARY


class Turn(NamedTuple):
    """One request, as a task for waitress's dispatcher."""

    number: int
    lane: Lane
    channel: Any
    queue: "RequestQueue"

    def service(self) -> None:
        try:
            self.channel.service()
        finally:
            self.queue.finished(self.lane)

    def cancel(self) -> None:
        self.channel.cancel()
        self.queue.serving[self.lane] -= 1


class RequestQueue:
    """In place of the dispatcher's deque. The dispatcher holds `lock` whenever it uses it."""

    def __init__(self, lock: threading.Lock) -> None:
        self.waiting: dict[Lane, deque[Turn]] = {lane: deque() for lane in Lane}
        self.serving: Counter[Lane] = Counter()
        self._lock, self._numbers = lock, itertools.count()

    def __len__(self) -> int:
        """Those held back are left out. The thread that ends an autosave comes back for them."""
        return sum(map(len, self._open()))

    def append(self, channel: Any) -> None:
        lane = lane_of(getattr(channel.requests[0], "request_uri", ""))
        self.waiting[lane].append(Turn(next(self._numbers), lane, channel, self))
        channel.is_queued = True

    def popleft(self) -> Turn:
        lane = self.waiting[Lane.URGENT] or min(self._open(), key=lambda turns: turns[0].number)
        turn = lane.popleft()
        turn.channel.is_queued = False
        self.serving[turn.lane] += 1
        return turn

    def finished(self, lane: Lane) -> None:
        with self._lock:
            self.serving[lane] -= 1

    def _open(self) -> list[deque[Turn]]:
        most = 1 if self.serving[Lane.URGENT] else MOST_AUTOSAVES
        held = Lane.AUTOSAVE if self.serving[Lane.AUTOSAVE] >= most else None
        return [turns for lane, turns in self.waiting.items() if turns and lane is not held]
