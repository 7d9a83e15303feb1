from django.urls import path

from grader.reports.views import exports, feedback, insight

COURSE = "courses/<uuid:course_id>/"
ASSIGNMENT = COURSE + "assignments/<uuid:assignment_id>/"
CSV, XLSX = {"extension": "csv"}, {"extension": "xlsx"}

app_name = "reports"
urlpatterns = [
    path(COURSE + "marks.csv", exports.course_marks, CSV, name="course_csv"),
    path(COURSE + "marks.xlsx", exports.course_marks, XLSX, name="course_xlsx"),
    path(ASSIGNMENT + "marks.csv", exports.assignment_marks, CSV, name="assignment_csv"),
    path(ASSIGNMENT + "marks.xlsx", exports.assignment_marks, XLSX, name="assignment_xlsx"),
    path(ASSIGNMENT + "insight/", insight.insight_page, name="insight"),
    path(ASSIGNMENT + "insight/sheets/", insight.examples, name="examples"),
    path(ASSIGNMENT + "feedback/", feedback.all_feedback, name="all_feedback"),
    path(
        ASSIGNMENT + "marks/<uuid:enrolment_id>/feedback.pdf",
        feedback.student_feedback,
        name="student_feedback",
    ),
    path(
        COURSE + "work/<uuid:variant_id>/sheets/<uuid:submission_id>/feedback.pdf",
        feedback.feedback,
        name="feedback",
    ),
]
