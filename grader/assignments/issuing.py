"""Giving each person their own variants."""

import secrets
from collections.abc import Iterator, Sequence

from django.db import transaction
from django.utils import timezone

from grader.assignments.models import Assignment, Item, Sitting, Variant
from grader.courses.models import Enrolment
from grader.records import document
from problems.generation.generator import generate_distinct
from problems.structures.faults import Fault, ProblemError


def sitting_of(assignment: Assignment, person: Enrolment) -> Sitting:
    """A student's graded sitting, or staff's preview, with a variant of every item."""
    kind = Sitting.Kind.PREVIEW if person.is_staff else Sitting.Kind.GRADED
    sitting, _ = assignment.sittings.get_or_create(enrolment=person, kind=kind)
    for item in assignment.items.exclude(variants__sitting=sitting):
        _store(new_variants(item, [sitting]))
    return sitting


def issue_to_class(assignment: Assignment) -> None:
    """Issue variants to every student who has none. Raises ProblemError, and then stores none."""
    students = assignment.course.enrolments.students()
    Sitting.objects.bulk_create(
        [Sitting(assignment=assignment, enrolment=student) for student in students],
        ignore_conflicts=True,
    )
    graded = assignment.sittings.filter(kind=Sitting.Kind.GRADED)
    variants = []
    for item in assignment.items.all():
        variants += new_variants(item, list(graded.exclude(variants__item=item)))
    _store(variants)


def start(sitting: Sitting) -> None:
    if sitting.started_at is None:
        sitting.started_at = timezone.now()
        unstarted = Sitting.objects.filter(pk=sitting.pk, started_at=None)
        unstarted.update(started_at=sitting.started_at)


def new_variants(item: Item, sittings: Sequence[Sitting | None]) -> list[Variant]:
    """Unsaved variants, unlike those already issued. Generating is slow: hold no lock."""
    try:
        return list(_variants(item, sittings))
    except ProblemError as error:
        raise ProblemError(Fault(f"{item.title}: {error}")) from error


def _variants(item: Item, sittings: Sequence[Sitting | None]) -> Iterator[Variant]:
    chance = secrets.SystemRandom()
    versions = list(item.pool.all())
    chance.shuffle(versions)
    shuffled = chance.sample(list(sittings), len(sittings))
    for turn, version in enumerate(versions[: len(sittings)]):
        share = shuffled[turn :: len(versions)]
        issued = item.variants.filter(version=version).values_list("content", flat=True)
        taken = (content["problem"] for content in issued)
        problems = generate_distinct(version.parsed, len(share), secrets.randbits(48), taken)
        for sitting, problem in zip(share, problems, strict=True):
            content = document(problem=dict(problem.data))
            yield Variant(item=item, version=version, sitting=sitting, content=content)


@transaction.atomic
def _store(variants: Sequence[Variant]) -> None:
    """Of two requests that issue to one sitting at once, the first stands."""
    Variant.objects.bulk_create(variants, batch_size=200, ignore_conflicts=True)
