"""A ZIP that a long job writes a few members at a time, straight into a stored file."""

import io
import zipfile
from collections.abc import Sequence
from pathlib import PurePosixPath
from typing import Any

from django.utils import timezone

from grader.jobs import files
from grader.jobs.models import StoredFile

# What the ZIP's directory needs to know of a member. An entry is these, and then where it ends.
_FACTS = ("filename", "date_time", "CRC", "file_size", "compress_size", "header_offset")
_READABLE = 0o644 << 16

Entry = list[Any]


class _Tail(io.BytesIO):
    """The end of a file, which gives positions as they are in the whole."""

    def __init__(self, start: int) -> None:
        super().__init__()
        self.start = start

    def tell(self) -> int:
        return self.start + super().tell()

    def seek(self, position: int, whence: int = io.SEEK_SET, /) -> int:
        shift = self.start if whence == io.SEEK_SET else 0
        return self.start + super().seek(position - shift, whence)


class ZipSlice:
    """Carries on after `entries`, which the last slice returned. It is safe to repeat."""

    def __init__(self, file: StoredFile, entries: Sequence[Entry]) -> None:
        self._file, self._entries = file, list(entries)
        self._names = {entry[0] for entry in entries}
        self._tail = _Tail(entries[-1][-1] if entries else 0)
        self._archive = zipfile.ZipFile(self._tail, "w")

    def add(self, name: str, content: bytes) -> None:
        """A name that is taken is given a number."""
        path, copy = PurePosixPath(name), 1
        while name in self._names:
            copy += 1
            name = f"{path.stem}-{copy}{path.suffix}"
        self._names.add(name)
        member = _member([name, timezone.localtime().timetuple()[:6]])
        self._archive.writestr(member, content)
        self._entries.append([*(getattr(member, fact) for fact in _FACTS), self._tail.tell()])

    def save(self, *, last: bool) -> list[Entry]:
        """Only the last slice keeps the directory, which lists every slice's members."""
        members = self._tail.getvalue()
        self._archive.filelist[:] = map(_member, self._entries) if last else []
        self._archive.close()
        files.write_from(self._file, self._tail.start, self._tail.getvalue() if last else members)
        return self._entries


def _member(entry: Entry) -> zipfile.ZipInfo:
    member = zipfile.ZipInfo()
    member.compress_type, member.external_attr = zipfile.ZIP_DEFLATED, _READABLE
    for fact, value in zip(_FACTS, entry, strict=False):
        setattr(member, fact, value)
    return member
