from django.urls import path

from grader.lms.files import views

FILES = "courses/<uuid:course_id>/gradebook/lms-files/"

urlpatterns = [
    path(FILES, views.files_page, name="files"),
    path(FILES + "export/", views.export_file, name="export_file"),
    path(FILES + "fill/", views.fill_file, name="fill_file"),
]
