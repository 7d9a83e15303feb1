"""Every URL, as every kind of visitor. An app states its rules in tests/grader/<app>/rules.py."""

from importlib import import_module
from pathlib import Path
from types import SimpleNamespace

import pytest
from django.db import transaction
from django.urls import URLResolver, get_resolver, reverse
from django.utils import timezone

from grader.accounts.models import User
from tests.grader.access_rules import ANYONE, SIGNED_IN
from tests.grader.cast import ONE_SLIP, Visitor, change, member, signed_in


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


@pytest.fixture
def scene(course, instructor, assistant, student, classmate, outsider, assignment, work):
    administrator = User.objects.create(username="administrator", is_administrator=True)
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


def visit(scene, who, method, address):
    """Whatever the visit changes is undone."""
    with transaction.atomic():
        visitor = signed_in(getattr(scene, who)) if who in SIGNED_IN else Visitor()
        response = visitor.generic(method, address)
        transaction.set_rollback(True)
    return response


def refuses(response):
    asks_to_sign_in = response.get("Location", "").startswith(
        f"{reverse('accounts:sign_in')}?next="
    )
    return asks_to_sign_in or response.status_code in (401, 403, 404, 405)


def test_every_url_has_a_stated_rule_and_every_rule_a_url():
    assert sorted(ROUTES) == sorted(RULES)


@pytest.mark.parametrize("name", sorted(RULES))
def test_a_url_answers_those_whom_its_rule_allows_and_nobody_else(name, scene):
    rule, ids = RULES[name], ids_for(name, scene)
    address = reverse(name, kwargs=ids)
    for who in sorted(rule.allowed):
        response = visit(scene, who, rule.method, address)
        assert not refuses(response), f"{who} was refused"
        assert response.status_code < 500
    for who in sorted(ANYONE - rule.allowed):
        for method in ("GET", "POST"):
            assert refuses(visit(scene, who, method, address)), f"{who} got in by {method}"
    if "course_id" in ids and len(ids) > 1:
        borrowed = reverse(name, kwargs={**ids, "course_id": scene.outsider.course_id})
        assert refuses(visit(scene, "outsider", rule.method, borrowed)), "reached from elsewhere"
