from django.urls import path

from grader.submissions.views import importing, sheets, submitting, typing, work

WORK = "courses/<uuid:course_id>/work/<uuid:variant_id>/"
SHEET = WORK + "sheets/<uuid:submission_id>/"

app_name = "submissions"
urlpatterns = [
    path(WORK, work.work_page, name="work"),
    path(WORK + "draft", typing.draft, name="draft"),
    path(WORK + "check", typing.check, name="check"),
    path(WORK + "paste", importing.paste, name="paste"),
    path(WORK + "upload", importing.upload, name="upload"),
    path(WORK + "blank.xlsx", importing.blank, name="blank"),
    path(WORK + "submit", submitting.submit, name="submit"),
    path(SHEET + "result", submitting.poll, name="poll"),
    path(SHEET, sheets.sheet_page, name="sheet"),
    path(SHEET + "mark-again/", sheets.mark_again, name="mark_again"),
]
