"""The words in which each app's `rules.py` says who may open its URLs."""

from collections.abc import Callable
from dataclasses import dataclass

# The student owns the work that URLs name. The outsider teaches another course.
NOBODY = frozenset()
OWNER = frozenset({"student"})
INSTRUCTOR = frozenset({"instructor"})
STAFF = INSTRUCTOR | {"assistant"}
MEMBERS = STAFF | {"student", "classmate"}
ADMINISTRATOR = frozenset({"administrator"})  # in no course
SIGNED_IN = MEMBERS | ADMINISTRATOR | {"outsider", "dropped"}
ANYONE = SIGNED_IN | {"signed out"}


@dataclass(frozen=True)
class Rule:
    allowed: frozenset[str]
    method: str = "GET"  # by which those who are allowed get an answer
    # Makes what the URL names beyond the common scene, and returns those ids by their names.
    ids: Callable = lambda scene: {}
