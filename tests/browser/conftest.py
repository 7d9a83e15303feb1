"""Chromium against the live service. Any console error or CSP violation fails the test.

`page` is a signed-out tab; `new_page(enrolment)` opens another browser, signed in.
`open_table(source)` sets a problem and opens the student's table for it; `table` is that for a
sway portal. A module that overrides `device` gets another screen.
"""

import os
import shutil

import pytest
from django.conf import settings
from django.db import connections
from playwright.sync_api import expect, sync_playwright

from grader.assignments.models import Variant
from tests.browser.answer_table import AnswerTable
from tests.browser.samples import PORTAL
from tests.browser.watch import Watch
from tests.grader.cast import set_assignment, signed_in, work_of

BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
PATIENCE = 15_000


@pytest.fixture(scope="package")
def browser():
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("Chromium is not on PATH, so the browser tests cannot run.")
    expect.set_options(timeout=PATIENCE)
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # Playwright keeps an event loop in this thread, which Django takes for asynchronous code.
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        chromium = playwright.chromium.launch(executable_path=path)
        yield chromium
        chromium.close()
        connections.close_all()


@pytest.fixture
def device():
    return {"viewport": {"width": 1280, "height": 900}}


@pytest.fixture
def watch():
    watch = Watch()
    yield watch
    assert watch.unexpected() == []


@pytest.fixture
def new_page(browser, live_server, transactional_db, device, watch):
    contexts = []

    def new_page(enrolment=None):
        context = browser.new_context(base_url=live_server.url, **device)
        contexts.append(context)
        context.set_default_timeout(PATIENCE)
        watch.follow(context)
        if enrolment:
            context.add_cookies([{**session_cookie(enrolment), "url": live_server.url}])
        return context.new_page()

    yield new_page
    for context in contexts:
        context.close()


def session_cookie(enrolment):
    name = settings.SESSION_COOKIE_NAME
    return {"name": name, "value": signed_in(enrolment).cookies[name].value}


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture
def open_table(new_page, course, student):
    def open_table(source):
        issued = work_of(student, set_assignment(course, source)).variant
        return AnswerTable.open(new_page(student), issued.get_absolute_url())

    return open_table


@pytest.fixture
def table(open_table):
    return open_table(PORTAL)


@pytest.fixture
def variant(table, student):
    """The student's variant behind `table`."""
    return Variant.objects.get(sitting__enrolment=student)
