"""The templates from which a course's problems can be chosen: its own, and the library's."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from django.db.models import OuterRef, Q, Subquery

from grader.authoring.models import ProblemTemplate, TemplateVersion
from grader.authoring.versions import from_library
from grader.courses.models import Course
from problems.drawing.shapes import Figure
from problems.generation.generator import generate
from problems.generation.library import LibraryEntry, library
from problems.generation.template import read_template
from problems.methods.registry import get_method
from problems.structures.faults import ProblemError


@dataclass(frozen=True)
class Book:
    key: str
    held: LibraryEntry | TemplateVersion

    @staticmethod
    def key_of(template: ProblemTemplate) -> str:
        return template.library_name or str(template.pk)

    @property
    def method(self) -> str:
        return self.held.method

    @property
    def heading(self) -> str:
        in_library = isinstance(self.held, LibraryEntry)
        return get_method(self.method).title if in_library else "This course's templates"

    @property
    def label(self) -> str:
        return self.held.title + ("" if isinstance(self.held, LibraryEntry) else " (this course's)")

    @property
    def figures(self) -> list[Figure]:
        return _picture(self.held.source)

    def version(self, course: Course) -> TemplateVersion:
        return from_library(course, self.held) if isinstance(self.held, LibraryEntry) else self.held


def shelf(course: Course, in_use: Sequence[TemplateVersion] = ()) -> list[Book]:
    """Each at its latest version. A template `in_use` is there even if it has been archived."""
    newest = TemplateVersion.objects.filter(template=OuterRef("template")).order_by("-number")
    versions = TemplateVersion.objects.filter(
        Q(template__archived_at=None, template__library_name="")
        | Q(template__in=[version.template_id for version in in_use]),
        template__course=course,
        number=Subquery(newest.values("number")[:1]),
    )
    built_in = {entry.name: Book(entry.name, entry) for entry in library()}
    own = [Book(Book.key_of(v.template), v) for v in versions.select_related("template")]
    own = sorted((book for book in own if book.key not in built_in), key=lambda book: book.label)
    return [*own, *built_in.values()]


@lru_cache(maxsize=256)
def _picture(source: str) -> list[Figure]:
    try:
        sample = generate(read_template(source), 0)
    except ProblemError:
        return []
    return [part for part in sample.method.question(sample) if isinstance(part, Figure)][:1]
