"""Whether an item can give everyone a problem of their own."""

from collections import defaultdict
from collections.abc import Sequence
from math import ceil
from uuid import UUID

from grader.assignments.adjusting import item_template
from grader.assignments.models import Item, Variant
from problems.generation.generator import survey
from problems.generation.likeness import Signature, signature

USUAL_CLASS = 30  # stands in for a class that has not yet enrolled
BARELY_ENOUGH = (
    "It has barely enough variants, so some students share a structure or a loading. "
    "Give its spans and loads more values."
)


def shortages(item: Item, drawn: Sequence[Variant]) -> list[str]:
    """Why some students' problems would be alike. One fixed problem for everyone is allowed.

    A survey takes as long as issuing, so it is spared where `drawn` already shows enough.
    """
    signatures: dict[UUID, list[Signature]] = defaultdict(list)
    for variant in drawn:
        signatures[variant.version_id].append(signature(variant.content["problem"]))
    pool = list(item.pool.all())
    students = item.assignment.course.enrolments.students().count()
    share = ceil((students or USUAL_CLASS) / len(pool))
    reasons = []
    for version in pool:
        if students and _all_differ(signatures[version.pk]):
            continue
        found = survey(item_template(item, version), share)
        if found.reason or (students and not found.fixed):
            reasons.append(f"{version}: {found.reason or BARELY_ENOUGH}")
    return reasons


def _all_differ(signatures: Sequence[Signature]) -> bool:
    return all(len(set(half)) == len(half) for half in zip(*signatures, strict=True))
