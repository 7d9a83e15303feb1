"""The list of a person's courses, and each course's front page."""

from django.contrib.auth.decorators import login_required
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache

from grader.assignments.access import access
from grader.assignments.models import Sitting
from grader.courses.models import Enrolment
from grader.courses.permissions import MEMBERS, course_view
from grader.gradebook.models import Grade
from grader.submissions.attention import unmarkable


@never_cache
@login_required
def home(request: HttpRequest) -> HttpResponse:
    enrolments = Enrolment.objects.current().filter(user=request.user.pk).select_related("course")
    context = {"enrolments": enrolments.order_by("-course__created_at")}
    return render(request, "site/home.html", context)


@course_view(MEMBERS)
def course_page(request: HttpRequest, viewer: Enrolment) -> HttpResponse:
    if viewer.is_staff:
        return render(request, "site/course_for_staff.html", _for_staff(viewer))
    return render(request, "site/course.html", {"lines": _for_student(viewer)})


def _for_staff(viewer: Enrolment) -> dict[str, object]:
    course = viewer.course
    students = course.enrolments.students()
    grades = Grade.objects.filter(enrolment__in=students, points__isnull=False)
    marked = dict(grades.values_list("assignment").annotate(Count("pk")))
    assignments = course.assignments.prefetch_related("items")
    return {
        "lines": [(assignment, marked.get(assignment.pk, 0)) for assignment in assignments],
        "students": students.count(),
        "attention": unmarkable(course),
    }


def _for_student(viewer: Enrolment) -> list[dict[str, object]]:
    grades = {grade.assignment_id: grade for grade in viewer.grades.all()}
    sittings = {s.assignment_id: s for s in viewer.sittings.filter(kind=Sitting.Kind.GRADED)}
    lines: list[dict[str, object]] = []
    for assignment in viewer.course.assignments.prefetch_related("items"):
        may = access(assignment, viewer, sittings.get(assignment.pk))
        if may.listed:
            grade = grades.get(assignment.pk)
            mark = grade.points if grade and may.marks else None
            excused = grade is not None and grade.excused
            lines.append({"assignment": assignment, "may": may, "mark": mark, "excused": excused})
    return lines
