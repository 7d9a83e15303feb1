from django.urls import path

from grader.authoring.views import browsing, editing, keeping

PROBLEMS = "courses/<uuid:course_id>/problems/"
TEMPLATE = "courses/<uuid:course_id>/templates/<slug:key>/"

app_name = "authoring"
urlpatterns = [
    path(PROBLEMS, browsing.templates, name="templates"),
    path(PROBLEMS + "defaults/", keeping.course_defaults, name="defaults"),
    path(PROBLEMS + "new/", editing.new, name="new"),
    path(PROBLEMS + "import/", editing.upload, name="import"),
    path(PROBLEMS + "write/", editing.write, name="write"),
    path(PROBLEMS + "drawing/", editing.drawing, name="drawing"),
    path(TEMPLATE, browsing.preview, name="template"),
    path(TEMPLATE + "picture.svg", browsing.picture, name="picture"),
    path(TEMPLATE + "supply/", browsing.variants, name="supply"),
    path(TEMPLATE + "export/", keeping.export, name="export"),
    path(TEMPLATE + "edit/", editing.edit, name="edit"),
    path(TEMPLATE + "copy/", editing.copy, name="copy"),
    path(TEMPLATE + "history/", keeping.history, name="history"),
    path(TEMPLATE + "restore/", keeping.restore, name="restore"),
    path(TEMPLATE + "archive/", keeping.archive, name="archive"),
    path(TEMPLATE + "follow/", keeping.follow, name="follow"),
]
