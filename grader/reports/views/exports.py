"""Marks as CSV. A student with nothing marked has an empty cell, never 0."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from grader.assignments.lookup import find_assignment
from grader.courses.models import Enrolment
from grader.courses.permissions import STAFF, course_view
from grader.downloads import download
from grader.gradebook.grades import counted_attempts
from grader.gradebook.table import grade_lines, published
from grader.records import points_text
from grader.spreadsheets import Value, csv_bytes

WHO = ("Student ID", "Name", "Username", "E-mail", "Section")


@course_view(STAFF)
def course_csv(request: HttpRequest, viewer: Enrolment) -> HttpResponse:
    assignments = published(viewer.course)
    titles = [f"{each.title} (out of {points_text(each.points)})" for each in assignments]
    rows = [
        [*_who(line.student), *(points for _, points in line.marks), line.total]
        for line in grade_lines(viewer.course, assignments)
    ]
    return download(csv_bytes([[*WHO, *titles, "Total"], *rows]), f"{viewer.course} marks", "csv")


@course_view(STAFF)
def assignment_csv(request: HttpRequest, viewer: Enrolment, assignment_id: UUID) -> HttpResponse:
    assignment = find_assignment(viewer, assignment_id)
    items, possible = list(assignment.items.all()), assignment.points
    counted = counted_attempts(assignment)
    grades = {grade.enrolment_id: grade for grade in assignment.grades.all()}
    titles = [f"Problem {number}" for number in range(1, len(items) + 1)]
    rows: list[list[Value]] = [[*WHO, *titles, "Score", "Out of", "Submitted"]]
    for student in viewer.course.enrolments.students():
        attempts, grade = counted.get(student.pk, {}), grades.get(student.pk)
        marks = [attempts[item.pk].points if item.pk in attempts else None for item in items]
        points, at = (grade.points, grade.submitted_at) if grade else (None, None)
        submitted = timezone.localtime(at).isoformat(" ", "seconds") if at else ""
        rows.append([*_who(student), *marks, points, possible, submitted])
    return download(csv_bytes(rows), f"{assignment} marks", "csv")


def _who(student: Enrolment) -> list[str]:
    user = student.user
    return [student.student_id, user.name, user.username, user.email, str(student.section or "")]
