from django.urls import include, path

app_name = "lms"
urlpatterns = [
    path("", include("grader.lms.files.urls")),
]
