"""Adding versions to a course's templates."""

from django.db import transaction

from grader.accounts.models import User
from grader.authoring.models import ProblemTemplate, TemplateVersion
from grader.courses.models import Course
from problems.generation.library import LibraryEntry
from problems.generation.template import read_template


def add_version(template: ProblemTemplate, source: str, author: User | None) -> TemplateVersion:
    """The latest version, if it has this source, or else a new one. Raises ProblemError."""
    latest = template.versions.last()
    if latest and latest.source == source:
        return latest
    parsed = read_template(source)
    with transaction.atomic():
        ProblemTemplate.objects.select_for_update().get(pk=template.pk)
        return template.versions.create(
            number=template.versions.count() + 1,
            title=parsed.title,
            method=parsed.method,
            source=source,
            author=author,
        )


def from_library(course: Course, entry: LibraryEntry) -> TemplateVersion:
    """The course keeps its own copy, so that an upgrade changes no assignment."""
    template, _ = course.templates.get_or_create(library_name=entry.name)
    return add_version(template, entry.source, None)
