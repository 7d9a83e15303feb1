"""Whether this installation still waits for its administrator, and who may become that."""

from django.conf import settings
from django.db.models import Q
from django.http import HttpRequest
from django.utils.crypto import salted_hmac

from grader.accounts.models import User

DEMO_PASSWORD = "try-carryover"


def awaits_administrator() -> bool:
    return not User.objects.filter(
        Q(is_administrator=True) | Q(is_demo=True, is_active=True)
    ).exists()


def setup_code() -> str:
    """Printed when the server starts, so that a passer-by cannot claim a new installation."""
    return salted_hmac("first-run", "setup code", algorithm="sha256").hexdigest()[:12]


def needs_setup_code(request: HttpRequest) -> bool:
    """Behind a proxy, which SITE_URL implies, every visitor seems to be at the server itself."""
    return bool(settings.SITE_URL) or request.META.get("REMOTE_ADDR") not in ("127.0.0.1", "::1")


def demo_users() -> list[User]:
    """Those who sign in with DEMO_PASSWORD. There are none unless the demo is being served."""
    users = User.objects.filter(is_demo=True, is_active=True, username__startswith="demo-")
    return list(users.order_by("username"))
