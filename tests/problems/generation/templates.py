from textwrap import dedent

import pytest

from problems.generation.generator import generate
from problems.generation.template import read_template
from problems.structures.faults import ProblemError


def template(text):
    """Lines count from the first of `text`, after any blank one that opens it."""
    return read_template(dedent(text).strip() + "\nmethod: any-keys\n")


def variants(text, count=60):
    read = template(text)
    return [generate(read, seed).data for seed in range(count)]


def variant(text):
    return variants(text, 1)[0]


def fault(text):
    with pytest.raises(ProblemError) as caught:
        variant(text)
    return caught.value.faults[0]
