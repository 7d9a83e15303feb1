"""Carryover's signing keys.

Platforms keep a copy of the key set, so a new key is published before it signs, and an old one
stays for a while after it has stopped.
"""

from datetime import timedelta
from typing import Any

from django.utils import timezone
from pylti1p3.dynamic_registration import generate_key_pair
from pylti1p3.registration import Registration

from grader.lms.models import Platform, ToolKey

NOTICE = timedelta(hours=1)
OVERLAP = timedelta(days=7)


def signing_key() -> ToolKey:
    in_force = ToolKey.objects.filter(signs_from__lte=timezone.now()).order_by("signs_from")
    return in_force.last() or _make(timedelta(0))


def rotate() -> ToolKey:
    signing_key()
    return _make(NOTICE)


def published() -> list[ToolKey]:
    signing_key()
    keys = ToolKey.objects.order_by("signs_from")
    settled = keys.filter(signs_from__lte=timezone.now() - OVERLAP).last()
    return list(keys.filter(signs_from__gte=settled.signs_from) if settled else keys)


def key_set() -> dict[str, Any]:
    return {"keys": [Registration.get_jwk(key.public_pem) for key in published()]}


def registration(platform: Platform) -> Registration:
    """What the library needs in order to sign a message to the platform."""
    key = signing_key()
    made = Registration().set_issuer(platform.issuer).set_client_id(platform.client_id)
    made.set_auth_token_url(platform.token_url).set_auth_audience(platform.audience)
    return made.set_tool_private_key(key.private_pem).set_tool_public_key(key.public_pem)


def _make(after: timedelta) -> ToolKey:
    private, public = generate_key_pair(2048)
    return ToolKey.objects.create(
        private_pem=private, public_pem=public, signs_from=timezone.now() + after
    )
