"""Marking a stored submission."""

from dataclasses import replace
from decimal import Decimal

from django.db import transaction

from grader.assignments.rubrics import rubric_for
from grader.records import to_points
from grader.submissions.documents import score_to_json
from grader.submissions.models import Marking, Submission
from grader.submissions.signals import marked
from problems.marking import findings as engine
from problems.marking.documents import marking_from_json, marking_to_json, tolerance_from_json
from problems.marking.rubric import score
from problems.marking.tolerance import Tolerance
from problems.methods.grading import mark

SHORT_ENTRY = "Only the opening steps and final answers of your paper were entered and marked."


def examine(submission: Submission, tolerance: Tolerance) -> engine.Marking:
    """What the marker finds, or what staff found where they marked a paper step by step."""
    if submission.is_judged:
        return marking_from_json(submission.content["findings"])
    found = mark(submission.problem, submission.sheet, tolerance)
    if "ask" in submission.content:
        return replace(found, notes=(SHORT_ENTRY, *found.notes))
    return found


def new_marking(submission: Submission) -> Marking:
    """Mark it by its assignment's present rules, and store nothing. Hold no lock meanwhile."""
    item, problem = submission.variant.item, submission.variant.problem
    rubric, tolerance = item.assignment.rubric, item.assignment.tolerance
    found = examine(submission, tolerance_from_json(tolerance))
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
