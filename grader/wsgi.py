"""The WSGI application."""

import os

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.signals import request_started
from django.core.wsgi import get_wsgi_application

from grader.connections import look_over

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "grader.settings")
if not settings.LASTING_SECRET_KEY:
    raise ImproperlyConfigured(settings.NO_SECRET_KEY)

application = get_wsgi_application()
request_started.connect(look_over)
