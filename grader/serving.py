"""Running the service: everything that `carryover serve` does."""

import errno
import os
import signal
import socket
import sys
from contextlib import ExitStack
from pathlib import Path

import django
from django.conf import settings
from django.core.management import call_command
from django.db import DatabaseError, connections
from waitress.server import create_server

from grader import data_folder

THREADS = 8
LARGEST_REQUEST = 32 * 1024 * 1024
LOOPBACK = ("127.0.0.1", "localhost", "::1")
EVERY_ADDRESS = ("0.0.0.0", "::")


class CannotServe(Exception):
    """The message says why, and what to do about it."""


def serve(*, demo: bool, port: int, data: Path | None, host: str = "127.0.0.1") -> int:
    """Serve until interrupted, and return the exit status."""
    try:
        with ExitStack() as held:
            listener = held.enter_context(_listen(host, port))
            _use_folder(data or data_folder.data_folder() / ("demo" if demo else ""), held)
            _set_up(demo, host)
            _run(listener, host)
    except CannotServe as error:
        print(error, file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        pass
    return 0


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family, backlog=1024)
    except (OSError, OverflowError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            cause = f"Port {port} is in use. Stop what is using it, or choose another with --port."
        else:
            cause = f"Cannot listen on {host}, port {port}: {error}"
        raise CannotServe(cause) from error


def _use_folder(folder: Path, held: ExitStack) -> None:
    """A server that is given a database and a secret key keeps nothing on its own disk."""
    folder = folder.expanduser().resolve()
    os.environ["CARRYOVER_DATA"] = str(folder)
    if os.environ.get("DATABASE_URL") and os.environ.get("SECRET_KEY"):
        return
    try:
        held.enter_context(data_folder.locked(folder))
        data_folder.keep_secret_key(folder)
    except data_folder.FolderInUse:
        raise CannotServe(
            f"Another Carryover server is using {folder}. "
            "Stop it, or choose another folder with --data."
        ) from None
    except OSError as error:
        raise CannotServe(f"Cannot keep data in {folder}: {error.strerror}.") from error
    print(f"Data folder: {folder}", flush=True)


def _set_up(demo: bool, host: str) -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "grader.settings")
    if host not in LOOPBACK and not os.environ.get("SITE_URL"):
        os.environ.setdefault("ALLOWED_HOSTS", "*")  # its names on the network are unknown
    django.setup()
    try:
        call_command("migrate", verbosity=0, interactive=False)
        _choose_accounts(demo)
    except DatabaseError as error:
        raise CannotServe(f"Cannot use the database: {error}") from error


def _choose_accounts(demo: bool) -> None:
    """The demo's password is public, so its accounts never work beside real ones."""
    from grader.accounts.models import User
    from grader.site.demo import make_demo

    if demo and User.objects.filter(is_demo=False).exists():
        raise CannotServe(
            "This data holds real accounts. Give the demo its own folder with --data."
        )
    User.objects.filter(is_demo=True).update(is_active=demo)
    if demo:
        make_demo()


def _run(listener: socket.socket, host: str) -> None:
    from grader.jobs import embedded
    from grader.wsgi import application

    server = create_server(
        application,
        sockets=[listener],
        threads=THREADS,
        connection_limit=900,
        asyncore_use_poll=True,
        max_request_body_size=LARGEST_REQUEST,
        # Behind a TLS proxy, Django reads X-Forwarded-Proto; exams read X-Forwarded-For.
        clear_untrusted_proxy_headers=not (settings.HTTPS or settings.TRUSTED_PROXIES),
    )
    if settings.EMBEDDED:
        embedded.start()
    name = "127.0.0.1" if host in EVERY_ADDRESS else f"[{host}]" if ":" in host else host
    _announce(settings.SITE_URL or f"http://{name}:{listener.getsockname()[1]}")
    connections.close_all()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    server.run()


def _announce(address: str) -> None:
    from grader.accounts import installation

    lines = [f"Carryover is running at {address}/"]
    if people := installation.demo_users():
        lines.append("Demo sign-ins (username, password):")
        lines += [f"  {person.username:<17} {installation.DEMO_PASSWORD}" for person in people]
    elif installation.awaits_administrator():
        lines.append("Open it to make the administrator's account.")
        lines.append(f"If you are asked for the setup code, it is {installation.setup_code()}")
    print(*lines, "Press Ctrl+C to stop.", sep="\n", flush=True)
