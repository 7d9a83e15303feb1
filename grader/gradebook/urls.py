from django.urls import path

from grader.gradebook.views import marks

COURSE = "courses/<uuid:course_id>/"
MARKS = COURSE + "assignments/<uuid:assignment_id>/marks/"

app_name = "gradebook"
urlpatterns = [
    path(COURSE + "gradebook/", marks.course_marks, name="course"),
    path(MARKS, marks.assignment_marks, name="assignment"),
    path(MARKS + "<uuid:enrolment_id>/", marks.student_marks, name="student"),
]
