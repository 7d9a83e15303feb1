"""Every URL, as every kind of visitor. An app states its rules in tests/grader/<app>/rules.py."""

import pytest
from django.db import transaction
from django.urls import reverse

from tests.grader.access_rules import ANYONE, SIGNED_IN
from tests.grader.cast import Visitor, signed_in
from tests.grader.every_url import ROUTES, RULES, ids_for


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
