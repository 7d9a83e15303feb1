"""What staff do to one student's grade."""

from decimal import Decimal

from django.db import transaction

from grader.accounts.models import User
from grader.assignments.models import Assignment, Item
from grader.courses.models import Enrolment
from grader.gradebook.grades import Cause, as_stored, lock_grades, settle
from grader.gradebook.models import GradeChange
from grader.records import points_text


@transaction.atomic
def override(
    assignment: Assignment,
    student: Enrolment,
    item: Item | None,
    points: Decimal | None,
    reason: str,
    by: User,
) -> bool:
    """Set one problem's mark, or with no item, the whole grade.

    With no points, lift that override; the result is False if there was none.
    """
    [grade] = lock_grades(assignment, [student.pk])
    assignment = as_stored(assignment)
    subject, out_of = (item.title, item.points) if item else ("Whole grade", assignment.points)
    lifted, _ = grade.overrides.filter(item=item).delete()
    if points is not None:
        grade.overrides.create(item=item, points=points, out_of=out_of, reason=reason)
        note = f"{subject} set to {points_text(points)} / {points_text(out_of)}: {reason}"
    elif lifted:
        note = f"{subject} no longer overridden: {reason}"
    else:
        return False
    settle(assignment, [grade], Cause(GradeChange.Kind.OVERRIDE, by, notes={student.pk: note}))
    return True


@transaction.atomic
def set_excused(
    assignment: Assignment, student: Enrolment, excused: bool, reason: str, by: User
) -> None:
    """An excused student has no grade, and the assignment is left out of their total."""
    grades = lock_grades(assignment, [student.pk])
    settle(as_stored(assignment), grades, Cause(GradeChange.Kind.EXCUSAL, by, reason), excused)
