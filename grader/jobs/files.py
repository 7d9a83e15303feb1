"""Files kept in the database, in chunks, so that none is ever whole in memory."""

from collections.abc import Iterator
from datetime import timedelta
from io import BytesIO
from typing import IO

from django.db import transaction
from django.http import StreamingHttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header

from grader.jobs.models import StoredFile

CHUNK_BYTES = 512 * 1024


def create(name: str, content_type: str, keep_for: timedelta | None = None) -> StoredFile:
    expires_at = None if keep_for is None else timezone.now() + keep_for
    return StoredFile.objects.create(name=name, content_type=content_type, expires_at=expires_at)


@transaction.atomic
def store(
    source: IO[bytes], name: str, content_type: str, keep_for: timedelta | None = None
) -> StoredFile:
    file = create(name, content_type, keep_for)
    _append(file, source)
    return file


@transaction.atomic
def write_from(file: StoredFile, start: int, content: bytes) -> None:
    """Replace the end of a file. `start` must be where an earlier write ended."""
    file.chunks.filter(start__gte=start).delete()
    file.size = start
    _append(file, BytesIO(content))


def _append(file: StoredFile, source: IO[bytes]) -> None:
    while content := source.read(CHUNK_BYTES):
        file.chunks.create(start=file.size, content=content)
        file.size += len(content)
    file.save(update_fields=["size"])


def chunks(file: StoredFile) -> Iterator[bytes]:
    start = 0
    while start < file.size:
        content = bytes(file.chunks.get(start=start).content)
        start += len(content)
        yield content


def file_response(file: StoredFile) -> StreamingHttpResponse:
    headers = {
        "Content-Length": str(file.size),
        "Content-Disposition": content_disposition_header(True, file.name),
    }
    return StreamingHttpResponse(chunks(file), content_type=file.content_type, headers=headers)
