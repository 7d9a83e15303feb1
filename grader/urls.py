from django.urls import include, path

urlpatterns = [
    path("", include("grader.submissions.urls")),  # the busiest, so tried first
    path("", include("grader.accounts.urls")),
    path("", include("grader.jobs.urls")),
    path("", include("grader.mail.urls")),
    path("", include("grader.courses.urls")),
    path("", include("grader.authoring.urls")),
    path("", include("grader.assignments.urls")),
    path("", include("grader.gradebook.urls")),
    path("", include("grader.reports.urls")),
    path("", include("grader.exams.urls")),
    path("", include("grader.lms.urls")),
    path("", include("grader.site.urls")),
]
