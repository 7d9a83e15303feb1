"""A large course of simulated students, written in bulk. Import it after `django.setup()`."""

import random
from dataclasses import replace
from decimal import Decimal
from uuid import uuid4

from django.db import transaction
from django.utils import timezone

from grader.accounts.models import User
from grader.assignments.issuing import issue_to_class
from grader.assignments.models import Assignment, Variant
from grader.courses.models import Course, Enrolment, Role
from grader.gradebook.grades import Cause, students_with_work, update_grades
from grader.gradebook.models import Grade
from grader.submissions.documents import sheet_to_json
from grader.submissions.marking import new_marking
from grader.submissions.models import Attempt, Marking, Submission
from problems.generation.library import library
from problems.sheets.numbers import read_entry
from problems.sheets.sheet import NOWHERE, Sheet
from tests.grader.cast import member, set_assignment


@transaction.atomic
def with_grades(students: int, assignments: int) -> Enrolment:
    """The instructor of a new course, in which every student has a random grade for everything."""
    chance, tag = random.Random(0), uuid4().hex[:6]
    course = Course.objects.create(title="Simulated course")
    sections = [course.sections.create(name=f"Section {letter}") for letter in "ABCD"]
    users = [User(username=f"{tag}-{n}", name=f"Simulated Student {n:04}") for n in range(students)]
    people = [
        Enrolment(course=course, user=user, student_id=f"{n:06}", section=chance.choice(sections))
        for n, user in enumerate(User.objects.bulk_create(users))
    ]
    Enrolment.objects.bulk_create(people)
    for number in range(1, assignments + 1):
        set_work = course.assignments.create(
            title=f"Homework {number}", published_at=timezone.now()
        )
        set_work.items.create(position=1, title="Sketch", points=10, by_hand=True)
        Grade.objects.bulk_create(
            Grade(
                assignment=set_work,
                enrolment=each,
                points=Decimal(chance.randrange(1001)) / 100,
                possible=10,
            )
            for each in people
        )
    return member(course, f"{tag}-instructor", Role.INSTRUCTOR, name="Demo Instructor")


def with_sheets(course: Course, template: str, attempts: int) -> Assignment:
    """Each student hands in their own variant's solution with one slip, `attempts` times over."""
    [entry] = [entry for entry in library() if entry.name == template]
    assignment = set_assignment(course, entry.source, published=False, title=entry.title)
    issue_to_class(assignment)
    assignment.published_at = timezone.now()
    assignment.save()
    chance = random.Random(0)
    variants = Variant.objects.filter(item__assignment=assignment).select_related(
        "item__assignment"
    )
    with transaction.atomic():
        for pk in list(variants.values_list("pk", flat=True)):
            _hand_in(variants.get(pk=pk), attempts, chance)
        update_grades(assignment, students_with_work(assignment), Cause())
    return assignment


def _hand_in(variant: Variant, attempts: int, chance: random.Random) -> None:
    sheet = _slipped(variant.problem.method.solve(variant.problem).sheet, chance)
    content = sheet_to_json(sheet)
    sheets = [Submission(variant=variant, key=str(n), content=content) for n in range(attempts)]
    Submission.objects.bulk_create(sheets)
    Attempt.objects.bulk_create(
        Attempt(submission=each, variant=variant, number=n) for n, each in enumerate(sheets, 1)
    )
    marking = new_marking(sheets[0])
    names = ("marker_version", "tolerance", "rubric", "findings", "scores", "points", "flagged")
    same = {name: getattr(marking, name) for name in names}
    Marking.objects.bulk_create(Marking(submission=each, **same) for each in sheets)


def _slipped(sheet: Sheet, chance: random.Random) -> Sheet:
    rows = [list(row) for row in sheet.rows]
    numbers = [
        (row, at, value)
        for row in rows
        for at, text in enumerate(row)
        if (value := read_entry(text, NOWHERE).value)
    ]
    row, at, value = chance.choice(numbers)
    row[at] = f"{chance.choice([-1, 2]) * value:g}"
    return replace(sheet, rows=tuple(map(tuple, rows)))
