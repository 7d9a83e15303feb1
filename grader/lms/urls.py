from django.urls import include, path

urlpatterns = [
    path("", include("grader.lms.files.urls")),
]
