"""The demo course. Its people are placeholders, and are plainly named so."""

from decimal import Decimal
from uuid import uuid4

from django.contrib.auth.hashers import make_password
from django.db import transaction

from grader.accounts.installation import DEMO_PASSWORD
from grader.accounts.models import User
from grader.assignments import building
from grader.assignments.issuing import sitting_of, start
from grader.assignments.models import Assignment
from grader.authoring.versions import from_library
from grader.courses.enrolling import create_course
from grader.courses.models import Course, Enrolment
from grader.submissions import submitting
from problems.generation.library import library

INSTRUCTOR = "demo-instructor"
STUDENTS = 3
ASSIGNMENTS = {
    "Continuous beams": ("two-span-beam", "overhang"),
    "Frames": ("no-sway-frame", "sway-portal"),
}
INSTRUCTIONS = "Show your working. Any valid route earns full marks, and a slip costs only once."


@transaction.atomic
def make_demo() -> None:
    """Does nothing the second time, so that what was tried in the demo is still there."""
    if User.objects.filter(username=INSTRUCTOR).exists():
        return
    instructor = _user(INSTRUCTOR, "Demo Instructor", can_create_courses=True)
    course = create_course(Course(title="Structural Analysis (demo)"), instructor).course
    students = [
        course.enrolments.create(
            user=_user(f"demo-student{number}", f"Demo Student {number}"),
            student_id=f"DEMO{number:03}",
        )
        for number in range(1, STUDENTS + 1)
    ]
    assignments = [_assignment(course, title, names) for title, names in ASSIGNMENTS.items()]
    _hand_in_worked_solutions(assignments[0], students[-1])


def _user(username: str, name: str, *, can_create_courses: bool = False) -> User:
    return User.objects.create(
        username=username,
        name=name,
        password=make_password(DEMO_PASSWORD),
        can_create_courses=can_create_courses,
        is_demo=True,
    )


def _assignment(course: Course, title: str, names: tuple[str, ...]) -> Assignment:
    assignment = course.assignments.create(title=title, instructions=INSTRUCTIONS, attempts=5)
    entries = {entry.name: entry for entry in library()}
    for name in names:
        building.add_item(assignment, [from_library(course, entries[name])], Decimal(10))
    building.publish(assignment)
    return assignment


def _hand_in_worked_solutions(assignment: Assignment, student: Enrolment) -> None:
    """So that the gradebook has marked sheets to lead to."""
    sitting = sitting_of(assignment, student)
    start(sitting)
    for variant in sitting.variants.all():
        sheet = variant.problem.method.solve(variant.problem).sheet
        submitting.count(submitting.receive(variant, sheet, uuid4().hex, student.user))
