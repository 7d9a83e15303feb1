"""The forms of the variants that this process has lately served."""

import threading
from collections import OrderedDict
from collections.abc import Callable
from functools import lru_cache
from uuid import UUID

from problems.sheets.form import Block

Form = tuple[Block, ...]


class RecentForms:
    def __init__(self, most: int) -> None:
        self._most, self._lock = most, threading.Lock()
        self._forms: OrderedDict[UUID, Form] = OrderedDict()

    def of(self, variant_id: UUID, build: Callable[[], Form]) -> Form:
        with self._lock:
            form = self._forms.pop(variant_id, None)
        if form is None:
            form = tuple(map(_shared, build()))
        with self._lock:
            self._forms[variant_id] = form
            if len(self._forms) > self._most:
                self._forms.popitem(last=False)
        return form


@lru_cache(maxsize=1000)
def _shared(block: Block) -> Block:
    """Most of a class have equal blocks, which are then held once."""
    return block
