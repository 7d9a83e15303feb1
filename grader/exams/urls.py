from django.urls import include, path

from grader.exams.views import editing, invigilating, sitting

COURSE = "courses/<uuid:course_id>/"
EXAM = COURSE + "assignments/<uuid:assignment_id>/exam/"

online = [
    path(COURSE + "exams/new/", editing.new, name="new"),
    path(EXAM + "settings/", editing.edit, name="edit"),
    path(EXAM + "extra-time/", editing.extra_time, name="extra_time"),
    path(EXAM + "release-marks/", editing.release_marks, name="release_marks"),
    path(EXAM + "invigilate/", invigilating.invigilate, name="invigilate"),
    path(EXAM + "timeline/<uuid:enrolment_id>/", invigilating.timeline_page, name="timeline"),
    path(EXAM, sitting.exam_page, name="exam"),
    path(EXAM + "start/", sitting.start, name="start"),
    path(EXAM + "finish/", sitting.finish, name="finish"),
    path(EXAM + "clock", sitting.clock, name="clock"),
]

urlpatterns = [
    path("", include((online, "exams"))),
    path("", include("grader.exams.paper.urls")),
]
