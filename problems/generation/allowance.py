"""A bound on fruitless searching, since one draw of a large structure can take a second."""

import time


class Allowance:
    """Of the thread's own processor time, so that a busy machine allows as much work."""

    def __init__(self, seconds: float) -> None:
        self._end = time.thread_time() + seconds

    @property
    def spent(self) -> bool:
        return time.thread_time() > self._end
