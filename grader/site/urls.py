from django.urls import path

from grader.site.views import assignment, dashboards, health

COURSE = "courses/<uuid:course_id>/"

app_name = "site"
urlpatterns = [
    path("", dashboards.home, name="home"),
    path("healthz", health.health, name="health"),
    path(COURSE, dashboards.course_page, name="course"),
    path(
        COURSE + "assignments/<uuid:assignment_id>/", assignment.assignment_page, name="assignment"
    ),
]
