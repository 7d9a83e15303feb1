from django.urls import path

from grader.reports.views import exports, feedback

COURSE = "courses/<uuid:course_id>/"

app_name = "reports"
urlpatterns = [
    path(COURSE + "marks.csv", exports.course_csv, name="course_csv"),
    path(
        COURSE + "assignments/<uuid:assignment_id>/marks.csv",
        exports.assignment_csv,
        name="assignment_csv",
    ),
    path(
        COURSE + "work/<uuid:variant_id>/sheets/<uuid:submission_id>/feedback.pdf",
        feedback.feedback,
        name="feedback",
    ),
]
