"""Putting one grade into one column of the LMS's gradebook."""

import math
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Any

from grader.gradebook.models import Grade
from grader.lms import vocabulary
from grader.lms.failures import Failure, Kind
from grader.lms.models import LONGEST_URL, Column
from grader.lms.services import Services, extended

_SCORE = "application/vnd.ims.lis.v1.score+json"
_RESULTS = "application/vnd.ims.lis.v2.resultcontainer+json"
_COLUMN = "application/vnd.ims.lis.v2.lineitem+json"
_COLUMNS = "application/vnd.ims.lis.v2.lineitemcontainer+json"
_CANVAS_SUBMISSION = "https://canvas.instructure.com/lti/submission"


def share_of(grade: Grade) -> float | None:
    """None where there is no score to give."""
    return (
        float(grade.points / grade.possible)
        if grade.points is not None and grade.possible
        else None
    )


def send(services: Services, column: Column, subject: str, grade: Grade, stamp: datetime) -> None:
    """Raises Failure. A grade without points clears the LMS's."""
    score = _score(grade, stamp, column.context.product) | {"userId": subject}
    try:
        services.post(vocabulary.SCORE, extended(column.url, "scores"), _SCORE, score)
    except Failure as failure:
        if failure.kind != Kind.STALE or not _holds(services, column, subject, grade):
            raise


def locate(services: Services, column: Column) -> None:
    """Finds the address of a column whose link nobody has opened. Raises Failure."""
    url, assignment = column.context.columns_url, column.assignment
    listed = _entries(services, vocabulary.READ_COLUMNS, url, _COLUMNS) if url else ()
    ids = {assignment.pk, *assignment.lms_ancestors.values_list("original_id", flat=True)}
    names = [str(pk) for pk in ids]
    found = next((each for each in listed if each.get("resourceId") in names), None)
    if url and not found and column.may_create:
        wanted = {
            "label": assignment.title,
            "scoreMaximum": float(assignment.points),
            "resourceId": str(assignment.pk),
        }
        found = services.post(vocabulary.MAKE_COLUMNS, url, _COLUMN, wanted)
    address = found.get("id") if isinstance(found, dict) else None
    if not isinstance(address, str) or not 0 < len(address) <= LONGEST_URL:
        raise Failure(
            Kind.PASSING,
            "The LMS has no column for this assignment yet. Check that its link there is saved "
            "and takes grades, then open the link once.",
        )
    column.url = address
    Column.objects.filter(pk=column.pk, url="").update(url=address)


def _score(grade: Grade, stamp: datetime, product: str) -> dict[str, Any]:
    score: dict[str, Any] = {"timestamp": _text(stamp)}
    canvas: dict[str, Any] = {"new_submission": False}  # or each post would use up an attempt
    if grade.points is None or not grade.possible:
        score |= {"activityProgress": "Initialized", "gradingProgress": "NotReady"}
    else:
        score |= {"activityProgress": "Completed", "gradingProgress": "FullyGraded"}
        score |= {"scoreGiven": float(grade.points), "scoreMaximum": float(grade.possible)}
        if grade.submitted_at:
            score["submission"] = {"submittedAt": _text(grade.submitted_at)}
            canvas["submitted_at"] = _text(grade.submitted_at)
    return score | {_CANVAS_SUBMISSION: canvas} if product == "canvas" else score


def _holds(services: Services, column: Column, subject: str, grade: Grade) -> bool:
    """Whether the LMS has this score already, perhaps rescaled."""
    url = extended(column.url, "results", user_id=subject)
    try:
        results = list(_entries(services, vocabulary.READ_RESULTS, url, _RESULTS))
    except Failure:
        return False
    theirs = next((each for each in results if str(each.get("userId")) == subject), {})
    given, share = theirs.get("resultScore"), share_of(grade)
    if given is None or share is None:
        return given is None and share is None
    return math.isclose(float(given), share * float(theirs.get("resultMaximum") or 1), abs_tol=1e-4)


def _entries(services: Services, scope: str, url: str, media_type: str) -> Iterator[dict[str, Any]]:
    for page in services.pages(scope, url, media_type):
        if isinstance(page, list):
            yield from (each for each in page if isinstance(each, dict))


def _text(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat(timespec="milliseconds")
