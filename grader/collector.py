"""Python's garbage collector, set for a process that serves for a long time."""

import gc

YOUNG_OBJECTS = 10_000  # more than most requests make, so that few are looked at before they go


def settle() -> None:
    """Once the code is loaded, which no collection then pauses to look through."""
    gc.freeze()
    gc.set_threshold(YOUNG_OBJECTS, 3, 3)
