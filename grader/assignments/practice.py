"""Practice: fresh variants with their solutions, none of which is anybody's graded problem."""

import secrets
from contextlib import suppress

from django.db.models import Q

from grader.assignments.access import access
from grader.assignments.adjusting import essence, item_template
from grader.assignments.issuing import as_variant, sitting_of, store
from grader.assignments.models import Assignment, Item, Sitting, Variant
from grader.courses.models import Enrolment
from problems.generation.generator import generate
from problems.generation.patterns import Dice
from problems.generation.template import Template
from problems.structures.faults import ProblemError

MOST_DRAWS = 30


def practice_variant(item: Item, person: Enrolment) -> Variant | None:
    """None if every problem found is set for marks. Raises ProblemError."""
    own = sitting_of(item.assignment, person).variants.filter(item=item)
    sittings = item.assignment.sittings.filter(enrolment=person, kind=Sitting.Kind.PRACTICE)
    earlier = list(item.variants.filter(sitting__in=sittings).values_list("digest", flat=True))
    halves = {half for variant in own for half in essence(variant.problem)}
    variant = _least_familiar(item, person, halves, set(earlier))
    if variant is None:
        return None
    variant.sitting = sittings.first() or sittings.create(
        assignment=item.assignment, enrolment=person, kind=Sitting.Kind.PRACTICE
    )
    variant.turn = len(earlier) + 1
    store(item, [variant])
    return item.variants.filter(sitting=variant.sitting).last()


def gives_away(variant: Variant, viewer: Enrolment) -> bool:
    """Whether it is the viewer's own graded problem, with a solution that they may not yet see."""
    return _still_secret(variant, viewer, Q(sitting__enrolment=viewer))


def _least_familiar(
    item: Item, person: Enrolment, halves: set[str], earlier: set[str]
) -> Variant | None:
    """Where the template allows, it shares neither structure nor loading with the graded one."""
    pool = [(version, item_template(item, version)) for version in item.pool.all()]
    sitting = sitting_of(item.assignment, person)
    if not access(item.assignment, person, sitting).solution:
        # In other units, a fixed problem has another digest but the same working.
        pool = [(version, template) for version, template in pool if _varies(template)]
    usable: list[tuple[tuple[int, bool], Variant]] = []
    for _ in range(MOST_DRAWS if pool else 0):
        version, template = secrets.choice(pool)
        problem = generate(template, secrets.randbits(48))
        variant = as_variant(item, version, None, problem)
        if _still_secret(variant, person, Q()):
            continue
        familiarity = (len(halves.intersection(essence(problem))), variant.digest in earlier)
        if not any(familiarity):
            return variant
        usable.append((familiarity, variant))
    return min(usable, key=lambda each: each[0])[1] if usable else None


def _varies(template: Template) -> bool:
    dice = Dice(0)
    with suppress(ProblemError):
        template.draft(dice)
    return dice.rolled


def _still_secret(variant: Variant, viewer: Enrolment, whose: Q) -> bool:
    for_marks = Q(sitting=None) | Q(sitting__kind=Sitting.Kind.GRADED)
    twins = Variant.objects.filter(whose, for_marks, digest=variant.digest)
    set_in = Assignment.objects.filter(
        course=viewer.course_id, pk__in=twins.values("item__assignment")
    )
    graded = viewer.sittings.filter(kind=Sitting.Kind.GRADED)
    return not all(
        access(each, viewer, graded.filter(assignment=each).first()).solution for each in set_in
    )
