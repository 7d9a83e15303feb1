from django.urls import include, path

from grader.lms.views import administration, course, launching

COURSE = "courses/<uuid:course_id>/lms/"
CONTEXT = COURSE + "<uuid:context_id>/"
COLUMN = COURSE + "columns/<uuid:column_id>/"

app_name = "lms"
urlpatterns = [
    # Platforms store these addresses, so they never change.
    path("lti/login/", launching.login, name="login"),
    path("lti/launch/", launching.launch, name="launch"),
    path("lti/pick/", launching.launch, name="pick"),
    path("lti/keys.json", administration.key_set, name="key_set"),
    path("lti/canvas.json", administration.canvas_configuration, name="canvas"),
    path("lti/register/<str:secret>/", administration.register, name="register"),
    path("lti/step/", launching.step, name="step"),
    path("lms/", administration.platforms, name="platforms"),
    path("lms/new/", administration.platform, name="new_platform"),
    path("lms/<uuid:platform_id>/", administration.platform, name="platform"),
    path(
        "lms/invitations/<uuid:invitation_id>/withdraw/", administration.withdraw, name="withdraw"
    ),
    path("lms/keys/rotate/", administration.rotate_key, name="rotate_key"),
    path(COURSE, course.overview, name="course"),
    path(CONTEXT + "roster/", course.sync_roster, name="sync_roster"),
    path(CONTEXT + "columns/", course.add_column, name="add_column"),
    path(CONTEXT + "unlink/", course.unlink, name="unlink"),
    path(COLUMN, course.deliveries, name="deliveries"),
    path(COLUMN + "resend/", course.resend, name="resend"),
    path(COLUMN + "stop/", course.stop_sending, name="stop_sending"),
    path("", include("grader.lms.files.urls")),
]
