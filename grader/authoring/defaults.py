"""A template as its course sets it: in the course's units, sign convention and route."""

from functools import lru_cache

from grader.authoring.models import CourseDefaults, TemplateVersion
from grader.courses.models import Course
from problems.generation.defaults import Defaulted, Defaults, with_defaults
from problems.generation.template import Template, read_template


def template_for(version: TemplateVersion, course: Course) -> Template:
    """What the course's variants are drawn from."""
    return setting_of(version, course).template


def setting_of(version: TemplateVersion, course: Course) -> Defaulted:
    """The template, with what the instructor should know of how the defaults fared."""
    defaults = defaults_of(course)
    if defaults == Defaults() or not version.template.follows_defaults:
        return Defaulted(version.parsed)
    return defaulted(version.source, defaults)


def defaults_of(course: Course) -> Defaults:
    stored = CourseDefaults.objects.filter(course=course).first()
    if stored is None:
        return Defaults()
    return Defaults(stored.units, stored.positive, stored.options.get("methods", {}))


@lru_cache(maxsize=128)
def defaulted(source: str, defaults: Defaults) -> Defaulted:
    """Raises ProblemError."""
    return with_defaults(read_template(source), defaults)
