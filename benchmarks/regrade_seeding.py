"""What `benchmarks.regrade` has done in the database, by `Stack.call`."""

from django.db import connection

from benchmarks.simulated_course import hand_in_for_all
from grader.assignments.models import Assignment
from grader.gradebook.regrading.rules import outdated_sheets
from grader.submissions.models import Submission
from tests.grader.cast import change, url
from tests.stack.seeding import make_class


def marked_class(students: int, sheets: int) -> dict:
    group = make_class(students, "sway-portal", attempts=None)
    assignment = Assignment.objects.get(pk=group["assignment"])
    hand_in_for_all(assignment, sheets, mark_each=True)
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")
    return group | {"regrade": url("gradebook:regrade", assignment.course, assignment)}


def change_rules(assignment: str, **changes: dict) -> None:
    stored = Assignment.objects.get(pk=assignment)
    change(stored, **{name: getattr(stored, name) | new for name, new in changes.items()})


def left_behind(assignment: str) -> int:
    """Sheets that have no mark by the present rules."""
    unmarked = Submission.objects.exclude(markings__is_current=True).count()
    return unmarked + outdated_sheets(Assignment.objects.get(pk=assignment))
