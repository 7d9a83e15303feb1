"""Hashing passwords, and making the first ones."""

import secrets
from collections.abc import Mapping, Sequence
from typing import Any

from django.contrib.auth.hashers import Argon2PasswordHasher, PBKDF2PasswordHasher, make_password
from django.http import HttpRequest

from grader.accounts.models import User

UNMISTAKABLE = "abcdefghjkmnpqrstuvwxyz23456789"


class Hasher(Argon2PasswordHasher):
    """Argon2id in 19 MB. At Django's 100 MB, a class signing in together exhausts the memory."""

    time_cost = 2
    memory_cost = 19 * 1024
    parallelism = 1


class SlipHasher(PBKDF2PasswordHasher):
    """Quick, for a whole class at once, and only for passwords that are 59 random bits.

    Django hashes the password again, with `Hasher`, at the first sign-in.
    """

    algorithm = "slip_pbkdf2_sha256"
    iterations = 2000


def random_groups(count: int) -> str:
    """Groups of four characters, which can be copied from a slip of paper."""
    return "-".join("".join(secrets.choice(UNMISTAKABLE) for _ in range(4)) for _ in range(count))


def issue_passwords(users: Sequence[User], by: User) -> list[str]:
    """They are shown once, and never stored."""
    passwords = [random_groups(3) for _ in users]
    for user, password in zip(users, passwords, strict=True):
        user.password = make_password(password, hasher=SlipHasher())
        user.has_issued_password, user.keyholder = True, by
    User.objects.bulk_update(users, ["password", "has_issued_password", "keyholder"], 200)
    return passwords


def attempted_username(request: HttpRequest, credentials: Mapping[str, Any] | None) -> str:
    """Names are matched in any case, so failures are counted in any case too."""
    return str((credentials or request.POST).get("username") or "").strip().lower()
