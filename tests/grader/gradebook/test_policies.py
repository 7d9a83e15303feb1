from datetime import datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest

from grader.assignments.models import Assignment
from grader.assignments.signals import deadlines_changed, settings_changed
from grader.gradebook.grades import update_grade
from grader.submissions.hand_marks import give_mark
from tests.grader.cast import ONE_SLIP, RIGHT, change
from tests.grader.gradebook.staff import grade_of

NEW_YORK = ZoneInfo("America/New_York")
DUE = datetime(2026, 10, 31, 20, tzinfo=NEW_YORK)


@pytest.fixture
def hand_in_at(assignment, work):
    change(assignment, due_at=DUE, late_penalty=10)

    def hand_in_at(moment, filled=RIGHT, **fields):
        change(work.hand_in(filled), created_at=moment, **fields)
        return update_grade(assignment, work.enrolment.pk)

    return hand_in_at


def test_a_day_on_which_the_clocks_change_is_one_day_late(hand_in_at, assignment, work):
    assert hand_in_at(datetime(2026, 11, 1, 19, 30, tzinfo=NEW_YORK)).points == 9
    assert (
        "Marked 10, less 1 for being late." in work.client.get(assignment.get_absolute_url()).text
    )


def test_the_best_attempt_is_the_best_after_penalties(hand_in_at):
    hand_in_at(DUE, ONE_SLIP)
    grade = hand_in_at(DUE + timedelta(days=2, hours=1), RIGHT)
    assert (grade.points, grade.submitted_at) == (Decimal("7.67"), DUE)


def test_an_extension_lifts_the_penalty_and_is_in_the_trail(
    hand_in_at, assignment, student, instructor
):
    hand_in_at(DUE + timedelta(hours=1))
    assignment.extensions.create(enrolment=student, due_at=DUE + timedelta(days=1))
    deadlines_changed.send(
        Assignment,
        assignment=assignment,
        enrolment_ids=[student.pk],
        by=instructor.user,
        reason="Ill",
    )
    last = grade_of(student).changes.first()
    assert (last.before, last.after, last.by, last.reason) == (
        "9 / 10",
        "10 / 10",
        instructor.user,
        "Ill",
    )


def test_a_draft_taken_at_closing_never_displaces_a_better_last_attempt(hand_in_at, assignment):
    change(assignment, counting="last")
    hand_in_at(DUE - timedelta(hours=1), RIGHT)
    assert hand_in_at(DUE, ONE_SLIP, route="deadline").points == 10


def test_the_last_mark_given_by_hand_is_part_of_the_grade(assignment, work, student, assistant):
    work.hand_in(RIGHT)
    sketch = assignment.items.create(position=2, title="Sketch", points=4, by_hand=True)
    for points in (4, 3):
        give_mark(work.variant.sitting, sketch, Decimal(points), "", assistant.user)
    grade = grade_of(student)
    assert (grade.points, grade.possible, grade.changes.first().by) == (13, 14, assistant.user)


def test_settings_that_move_no_grade_leave_no_trace(assignment, work, student, classmate):
    work.hand_in(RIGHT)
    settings_changed.send(Assignment, assignment=assignment)
    assert [(grade.revision, grade.changes.count()) for grade in assignment.grades.all()] == [
        (1, 1)
    ]
