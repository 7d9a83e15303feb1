"""How fast the cores run during a benchmark. Shared ones slow down when a neighbour is busy."""

import threading
import time
from typing import Self

BEAT_SECONDS = 0.2


class Pulse:
    """Times a short, fixed loop now and then. Waiting for a core does not count."""

    def __enter__(self) -> Self:
        self._times: list[float] = []
        self._over = threading.Event()
        threading.Thread(target=self._beat, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._over.set()

    @property
    def slowed(self) -> float:
        """The share of beats at under two thirds of the speed of the quickest."""
        quickest = min(self._times)
        return sum(each > 1.5 * quickest for each in self._times) / len(self._times)

    def _beat(self) -> None:
        while not self._over.wait(BEAT_SECONDS):
            began, total = time.thread_time(), 0
            for number in range(10_000):
                total ^= number & 7
            self._times.append(time.thread_time() - began)
