"""How far one student has got with an assignment."""

from dataclasses import dataclass
from decimal import Decimal
from uuid import UUID

from grader.assignments.access import Access, access
from grader.assignments.models import Assignment, Item, Sitting
from grader.courses.models import Enrolment
from grader.gradebook.grades import counted_attempts
from grader.submissions.history import Entry, history


@dataclass(frozen=True)
class ItemProgress:
    item: Item
    attempts: list[Entry]
    points: Decimal | None
    counted_id: UUID | None


@dataclass(frozen=True)
class Progress:
    """It holds no mark that the viewer may not see."""

    may: Access
    points: Decimal | None
    items: list[ItemProgress]


def progress(assignment: Assignment, student: Enrolment, viewer: Enrolment) -> Progress:
    sitting = assignment.sittings.filter(enrolment=student, kind=Sitting.Kind.GRADED).first()
    may = access(assignment, viewer, sitting)
    variants = {variant.item_id: variant for variant in sitting.variants.all()} if sitting else {}
    grade, counted = None, {}
    if may.marks:
        grade = assignment.grades.filter(enrolment=student).first()
        counted = counted_attempts(assignment, student.pk).get(student.pk, {})
    items = []
    for item in assignment.items.all() if may.question else ():
        variant, best = variants.get(item.pk), counted.get(item.pk)
        attempts = history(variant, may) if variant else []
        points, counted_id = (best.points, best.submission_id) if best else (None, None)
        items.append(ItemProgress(item, attempts, points, counted_id))
    return Progress(may, grade.points if grade else None, items)
