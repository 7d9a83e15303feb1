from django.conf import settings
from django.contrib import auth
from django.contrib.auth.backends import ModelBackend
from django.contrib.sessions.backends.db import SessionStore
from django.http import JsonResponse
from django.urls import path

from grader import urls
from grader.jobs.models import StoredFile


def bare(request):
    """The yardstick for submitting: it checks a session and inserts one row, as Django comes."""
    session = SessionStore(request.COOKIES.get(settings.SESSION_COOKIE_NAME))
    user = ModelBackend().get_user(session.get(auth.SESSION_KEY))
    if not user or session[auth.HASH_SESSION_KEY] != user.get_session_auth_hash():
        return JsonResponse({}, status=401)
    StoredFile.objects.create(name="bare", size=len(request.body))
    return JsonResponse({}, status=202)


urlpatterns = [path("bare", bare), *urls.urlpatterns]
