"""Against Open edX's platform, whose frame on 127.0.0.1 is another site than localhost."""

import os
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pytest
from playwright.sync_api import expect

from grader.gradebook import adjusting
from grader.lms.models import Platform
from tests.grader.cast import ONE_SLIP, PASSWORD, work_of


@pytest.fixture
def open_edx(live_server, transactional_db, settings):
    settings.LMS_ALLOW_PRIVATE_ADDRESSES = True
    command = [sys.executable, "-m", "tests.browser.open_edx", live_server.url]
    alone = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
    root = Path(__file__).parents[2]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True, env=alone, cwd=root
    ) as process:
        try:
            url = process.stdout.readline().strip()
            assert url, "The platform did not start."
            Platform.objects.create(
                name="Open edX",
                issuer=url,
                client_id="client",
                deployment_ids="1",
                login_url=f"{url}/auth",
                token_url=f"{url}/token",
                key_set_url=f"{url}/keys",
            )
            yield url
        finally:
            process.terminate()


def test_picking_launching_and_scores_from_a_frame_on_another_site(
    open_edx, new_page, instructor, assignment
):
    teacher = new_page()
    teacher.goto(f"{open_edx}/course?as=instructor&for=LtiDeepLinkingRequest")
    frame = teacher.frame_locator("iframe")
    frame.get_by_label("Username").fill("instructor")
    frame.get_by_label("Password").fill(PASSWORD)
    frame.get_by_role("button", name="Connect my account").click()
    frame.get_by_role("button", name="Use this course").click()
    frame.get_by_label("Homework 1").check()
    frame.get_by_role("button", name="Add to the LMS").click()
    expect(frame.get_by_text("Linked Homework 1")).to_be_visible()
    assert teacher.context.cookies() == []

    learner = new_page()
    learner.goto(f"{open_edx}/course?as=student")
    with learner.context.expect_page() as opened:
        learner.frame_locator("iframe").get_by_role("button", name="Open Carryover").click()
    expect(opened.value.get_by_role("heading", name="Homework 1")).to_be_visible()
    expect(opened.value.get_by_role("link", name="Test Student")).to_be_visible()

    student = assignment.course.enrolments.students().get()
    work_of(student, assignment).hand_in(ONE_SLIP)
    assert learner.request.get(f"{open_edx}/gradebook").json() == {"student": [7.67, 10]}
    adjusting.override(assignment, student, None, Decimal(9), "Test", instructor.user)
    assert learner.request.get(f"{open_edx}/gradebook").json() == {"student": [9, 10]}
