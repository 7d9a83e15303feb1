"""The folder in which an installation without a database server keeps everything."""

import os
import secrets
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

PACKAGE = Path(__file__).resolve().parent
IN_CHECKOUT = not (PACKAGE / "templates").is_dir()
KEY_FILE = "secret.key"


class FolderInUse(Exception):
    """Another server has this data folder."""


def data_folder() -> Path:
    if chosen := os.environ.get("CARRYOVER_DATA"):
        return Path(chosen)
    return PACKAGE.parent / "data" if IN_CHECKOUT else Path.home() / ".carryover"


def stored_secret_key(folder: Path) -> str:
    try:
        return (folder / KEY_FILE).read_text().strip()
    except OSError:
        return ""


def keep_secret_key(folder: Path) -> None:
    """Make the folder's key, unless it has one."""
    if not stored_secret_key(folder):
        path = folder / KEY_FILE
        path.touch(mode=0o600)
        path.write_text(secrets.token_urlsafe(50))


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Hold the folder. The system lets go when the process ends, however it ends."""
    folder.mkdir(parents=True, exist_ok=True, mode=0o700)
    with (folder / "server.lock").open("a") as file:
        try:
            _lock(file)
        except OSError as error:
            raise FolderInUse from error
        yield


def _lock(file: IO[str]) -> None:
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
