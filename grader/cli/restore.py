"""`restore`: a backup, into an installation that holds no data."""

import os
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path

from grader import data_folder
from grader.backups import database
from grader.backups.archive import Refused
from grader.backups.replacing import replacing
from grader.backups.restoring import checked_header, restoring
from grader.cli.installation import run_on

OTHER_KEY = (
    "The secret key here is not the backup's, so everyone must sign in again, "
    "and links that were already sent will not work."
)


def run(options: Namespace) -> int:
    return run_on(options.data, partial(_restore, options.file), "Nothing was restored.")


def _restore(file: Path, folder: Path | None) -> str:
    header = checked_header(file)
    with ExitStack() as held:
        if folder:
            held.enter_context(_holding(folder))
        rows = held.enter_context(restoring(file, header))
        if folder and header.secret_key:
            _keep_key(folder, header.secret_key)
    done = f"Restored {rows:,} rows, as they were at {header.made_at:%Y-%m-%d %H:%M} UTC."
    key = os.environ.get("SECRET_KEY") or (folder and data_folder.stored_secret_key(folder))
    return f"{done}\n{OTHER_KEY}" if header.secret_key not in ("", key) else done


@contextmanager
def _holding(folder: Path) -> Iterator[None]:
    try:
        with data_folder.locked(folder):
            yield
    except data_folder.FolderInUse:
        raise Refused(
            f"A Carryover server is using {folder}. Stop it, or choose another folder with --data."
        ) from None


def _keep_key(folder: Path, key: str) -> None:
    """A key that is there stays, unless it belongs to the empty database that is being replaced."""
    if database.sqlite_file() or not data_folder.stored_secret_key(folder):
        with replacing(folder / data_folder.KEY_FILE) as draft:
            draft.write_text(key)
