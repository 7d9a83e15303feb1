"""Hashing passwords, and making the first ones."""

import secrets
from collections.abc import Mapping
from typing import Any

from django.contrib.auth.hashers import Argon2PasswordHasher
from django.http import HttpRequest

UNMISTAKABLE = "abcdefghjkmnpqrstuvwxyz23456789"


class Hasher(Argon2PasswordHasher):
    """Argon2id in 19 MB. At Django's 100 MB, a class signing in together exhausts the memory."""

    time_cost = 2
    memory_cost = 19 * 1024
    parallelism = 1


def new_password() -> str:
    """One that can be copied from a slip of paper."""
    return "-".join("".join(secrets.choice(UNMISTAKABLE) for _ in range(4)) for _ in range(3))


def attempted_username(request: HttpRequest, credentials: Mapping[str, Any] | None) -> str:
    """Names are matched in any case, so failures are counted in any case too."""
    return str((credentials or request.POST).get("username") or "").strip().lower()
