"""What the database holds after a rush, against what its students were told."""

from collections import defaultdict
from uuid import UUID

HANDED_IN = """
SELECT sheet.variant_id, sheet.key, attempt.number, marking.points, pending.failure, grade.points
FROM submissions_submission sheet
JOIN assignments_variant variant ON variant.id = sheet.variant_id
JOIN assignments_sitting sitting ON sitting.id = variant.sitting_id
LEFT JOIN submissions_attempt attempt ON attempt.submission_id = sheet.id
LEFT JOIN submissions_marking marking ON marking.submission_id = sheet.id
LEFT JOIN submissions_pendingmarking pending ON pending.submission_id = sheet.id
LEFT JOIN gradebook_grade grade
    ON grade.enrolment_id = sitting.enrolment_id AND grade.assignment_id = sitting.assignment_id
WHERE marking.is_current OR marking.id IS NULL
"""


def unmarked(stack):
    """How many still wait, leaving out those that were given up."""
    return stack.sql("SELECT count(*) FROM submissions_pendingmarking WHERE failure = ''")[0][0]


def faults(stack, seats, tally):
    """Each student pressed Submit for one table, so has one sheet, one attempt and one outcome."""
    held, keys = defaultdict(list), dict(tally.acknowledged)
    for variant, *row in stack.sql(HANDED_IN):
        held[str(UUID(str(variant)))].append(row)
    found = [
        (seat["variant"], fault)
        for seat in seats
        if (fault := _fault(seat, keys.get(seat["variant"]), held[seat["variant"]]))
    ]
    [(doubled,)] = stack.sql("SELECT count(*) FROM submissions_marking WHERE NOT is_current")
    return found + [(None, "marked twice")] * doubled


def _fault(seat, acknowledged, rows):
    if len(rows) != 1:
        return f"{len(rows)} sheets or current marks"
    [(key, attempt, points, failure, grade)] = rows
    if key != acknowledged or attempt != 1:
        return f"attempt {attempt}, with the key {key} where {acknowledged} was acknowledged"
    if seat.get("crashes"):
        return "" if failure and points is None else "not left for staff"
    if points is None or failure is not None:
        return "not marked"
    if grade != points or (points < 10) != seat["slip"]:
        return f"marked {points} and graded {grade}"
    return ""


def lost_saves(stack, students):
    stored = stack.sql("SELECT variant_id, revision FROM submissions_draft")
    revisions = {str(variant): revision for variant, revision in stored}
    return [
        (student.seat["variant"], "an acknowledged save is lost")
        for student in students
        if revisions.get(student.seat["variant"], 0) < student.revision
    ]
