from django.urls import path

from grader.mail import views

app_name = "mail"
urlpatterns = [path("password/lost/", views.lost_password, name="lost_password")]
