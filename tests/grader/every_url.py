"""Every URL with its rule, and a course in which each of them leads somewhere."""

from importlib import import_module
from pathlib import Path
from types import SimpleNamespace

from django.urls import URLResolver, get_resolver
from django.utils import timezone

from grader.accounts.models import User
from tests.grader.cast import ONE_SLIP, change, member


def routes(resolver, prefix="", names=()):
    for entry in resolver.url_patterns:
        found = (*names, *entry.pattern.regex.groupindex)
        if isinstance(entry, URLResolver):
            yield from routes(entry, f"{entry.namespace}:" if entry.namespace else prefix, found)
        else:
            yield f"{prefix}{entry.name}", found


ROUTES = dict(routes(get_resolver()))
RULES = {
    f"{file.parent.name}:{name}": rule
    for file in Path(__file__).parent.glob("*/rules.py")
    for name, rule in import_module(f"tests.grader.{file.parent.name}.rules").RULES.items()
}


def set_scene(course, instructor, assistant, student, classmate, outsider, assignment, work):
    administrator = User.objects.create(
        username="administrator", name="Test Administrator", is_administrator=True
    )
    dropped = member(course, "dropped")
    change(dropped, dropped_at=timezone.now())
    return SimpleNamespace(
        course=course,
        instructor=instructor,
        assistant=assistant,
        student=student,
        classmate=classmate,
        outsider=outsider,
        dropped=dropped,
        administrator=SimpleNamespace(user=administrator),
        assignment=assignment,
        item=work.variant.item,
        variant=work.variant,
        submission=work.hand_in(ONE_SLIP),
    )


def ids_for(name, scene):
    common = ("course", "assignment", "item", "variant", "submission")
    ids = {f"{kind}_id": getattr(scene, kind).pk for kind in common}
    ids |= {"enrolment_id": scene.student.pk, **RULES[name].ids(scene)}
    return {key: ids[key] for key in ROUTES[name]}
