from django.urls import include, path

urlpatterns = [
    path("", include("grader.exams.paper.urls")),
]
