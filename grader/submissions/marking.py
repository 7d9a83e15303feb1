"""Marking a stored submission."""

from decimal import Decimal

from django.db import transaction

from grader.assignments.rubrics import rubric_for
from grader.records import to_points
from grader.submissions.documents import score_to_json
from grader.submissions.models import Marking, Submission
from grader.submissions.signals import marked
from problems.marking.documents import marking_to_json, tolerance_from_json
from problems.marking.rubric import score
from problems.methods.grading import mark


def new_marking(submission: Submission) -> Marking:
    """Mark it by its assignment's present rules, and store nothing. Hold no lock meanwhile."""
    item, problem = submission.variant.item, submission.variant.problem
    rubric, tolerance = item.assignment.rubric, item.assignment.tolerance
    found = mark(problem, submission.sheet, tolerance_from_json(tolerance))
    scored = score(found, rubric_for(rubric, problem.method.name))
    return Marking(
        submission=submission,
        marker_version=problem.method.version,
        tolerance=tolerance,
        rubric=rubric,
        findings=marking_to_json(found),
        scores=score_to_json(scored),
        points=to_points(Decimal(str(scored.total)) * item.points),
        flagged=bool(found.flags),
    )


@transaction.atomic
def make_current(marking: Marking) -> None:
    submission = marking.submission
    Submission.objects.select_for_update().values("pk").get(pk=submission.pk)
    submission.markings.filter(is_current=True).update(is_current=False)
    marking.is_current = True
    marking.save()
    marked.send(Marking, submission=submission)
