from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.http import HttpRequest

from grader.assignments.building import NotPossible


@contextmanager
def reporting(request: HttpRequest, success: str) -> Iterator[None]:
    """Tell the instructor that it was done, or why not."""
    try:
        yield
    except NotPossible as error:
        messages.error(request, str(error))
    else:
        messages.success(request, success)
