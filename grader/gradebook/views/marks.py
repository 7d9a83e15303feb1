"""Marks as staff see them: a course, an assignment, one student."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from grader.assignments.lookup import find_assignment
from grader.assignments.models import Sitting
from grader.courses.models import Enrolment
from grader.courses.permissions import STAFF, course_view
from grader.gradebook.grades import counted_attempts
from grader.gradebook.progress import progress
from grader.gradebook.table import grade_lines, published
from grader.submissions.attention import needing_attention


@course_view(STAFF)
def course_marks(request: HttpRequest, viewer: Enrolment) -> HttpResponse:
    assignments = published(viewer.course)
    context = {
        "assignments": assignments,
        "lines": grade_lines(viewer.course, assignments),
        "possible": sum(assignment.points for assignment in assignments) or None,
    }
    return render(request, "gradebook/course.html", context)


@course_view(STAFF)
def assignment_marks(request: HttpRequest, viewer: Enrolment, assignment_id: UUID) -> HttpResponse:
    assignment = find_assignment(viewer, assignment_id)
    items = list(assignment.items.all())
    counted = counted_attempts(assignment)
    grades = {grade.enrolment_id: grade for grade in assignment.grades.all()}
    sittings = assignment.sittings.filter(kind=Sitting.Kind.GRADED).exclude(started_at=None)
    started = set(sittings.values_list("enrolment", flat=True))
    lines = [
        {
            "student": student,
            "grade": grades.get(student.pk),
            "started": student.pk in started,
            "attempts": [counted.get(student.pk, {}).get(item.pk) for item in items],
        }
        for student in viewer.course.enrolments.students()
    ]
    context = {
        "assignment": assignment,
        "items": items,
        "lines": lines,
        "attention": needing_attention(viewer.course).filter(variant__item__assignment=assignment),
    }
    return render(request, "gradebook/assignment.html", context)


@course_view(STAFF)
def student_marks(
    request: HttpRequest, viewer: Enrolment, assignment_id: UUID, enrolment_id: UUID
) -> HttpResponse:
    assignment = find_assignment(viewer, assignment_id)
    student = get_object_or_404(viewer.course.enrolments, pk=enrolment_id)
    context = {
        "assignment": assignment,
        "student": student,
        "progress": progress(assignment, student, viewer),
    }
    return render(request, "gradebook/student.html", context)
