"""Structures for the analysis tests."""

import random
from functools import cache
from pathlib import Path

from problems.structures.document import read_document
from tests.problems.random_frames import random_frame, structure_of

CASES = sorted((Path(__file__).parents[2] / "data" / "frames").glob("*.yaml"))


def structure(text):
    return structure_of(read_document(text).data)


def case(name):
    return structure(next(path for path in CASES if path.stem == name).read_text())


def span(load, start="fixed", end="fixed", extra=""):
    """Member AB, 6 long from left to right, with EI = 1000."""
    return structure(f"""
        EI: 1000
        joints: {{A: {{at: [0, 0], support: {start}}}, B: {{at: [6, 0], support: {end}, {extra}}}}}
        members: {{AB: {{}}}}
        loads: [{load}]
    """)


@cache
def random_data():
    return [random_frame(random.Random(seed)) for seed in range(300)]


@cache
def random_structures():
    return [structure_of(data) for data in random_data()]
