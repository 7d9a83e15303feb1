from django.urls import path

from grader.courses.views import details, people

COURSE = "courses/<uuid:course_id>/"
PERSON = COURSE + "people/<uuid:enrolment_id>/"

app_name = "courses"
urlpatterns = [
    path("courses/new/", details.new_course, name="new"),
    path(COURSE + "settings/", details.course_settings, name="settings"),
    path(COURSE + "people/", people.people, name="people"),
    path(COURSE + "people/add/", people.add_people, name="add_people"),
    path(PERSON + "password/", people.new_password, name="new_password"),
    path(PERSON + "drop/", people.drop, name="drop"),
    path(PERSON + "restore/", people.restore, name="restore"),
]
