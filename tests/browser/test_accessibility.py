"""axe-core on every page that has an address, as staff and as a student see it."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.urls import reverse

from tests.grader.cast import Visitor, signed_in
from tests.grader.every_url import RULES, ids_for

WCAG_21_AA = {
    "runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"],
    "resultTypes": ["violations"],
}
VISITORS = ("instructor", "student", "administrator", "signed out")


def pages_of(who, scene):
    """Each page is left to the last of its visitors, unless both staff and students may open it."""
    member = getattr(scene, who, None)
    client = signed_in(member) if member else Visitor()
    for name, rule in sorted(RULES.items()):
        only_theirs = who in ("instructor", "student") or "student" not in rule.allowed
        public = "signed out" in rule.allowed
        if rule.method == "GET" and who in rule.allowed and (not member if public else only_theirs):
            address = reverse(name, kwargs=ids_for(name, scene))
            response = client.get(address)
            html = response.get("Content-Type", "").startswith("text/html")
            if response.status_code == 200 and html and b"<html" in response.content:
                yield address


@pytest.mark.parametrize("who", VISITORS)
def test_no_page_breaks_wcag_or_overflows_a_phone(who, new_page, scene):
    page, axe = new_page(getattr(scene, who, None)), Axe()
    found, visited = {}, 0
    for address in pages_of(who, scene):
        visited += 1
        page.set_viewport_size({"width": 1280, "height": 900})
        page.goto(address)
        faults = [
            f"{violation['id']} at {violation['nodes'][0]['target']}"
            for violation in axe.run(page, options=WCAG_21_AA).response["violations"]
        ]
        page.set_viewport_size({"width": 360, "height": 740})
        if page.evaluate("document.documentElement.scrollWidth") > 360:
            faults.append("wider than a phone")
        if faults:
            found[address] = faults
    assert visited
    assert found == {}
