"""Django's sessions and its backend, with the two queries of every request prepared."""

from datetime import datetime
from typing import Any
from uuid import UUID

from django.contrib.auth.backends import ModelBackend
from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.db.models import QuerySet
from django.utils import timezone

from grader import prepared
from grader.accounts.models import User


class SessionStore(db.SessionStore):
    def _get_session_from_db(self) -> Session | None:
        session = prepared.first(_session(self.session_key, timezone.now()))
        if session is None:
            self._session_key = None
        return session


class Backend(ModelBackend):
    def get_user(self, user_id: Any) -> User | None:
        return prepared.first(_active_user(user_id))


@prepared.select
def _session(key: str | None, now: datetime) -> QuerySet[Session]:
    return Session.objects.filter(session_key=key, expire_date__gt=now)


@prepared.select
def _active_user(pk: UUID) -> QuerySet[User]:
    return User.objects.filter(pk=pk, is_active=True)
