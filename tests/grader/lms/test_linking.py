from datetime import timedelta

import pytest
from django.utils import timezone

from grader.courses.models import Course
from grader.lms.vocabulary import CLAIM, DEEP_LINKING
from tests.grader.cast import change
from tests.grader.lms.browsing import Launcher
from tests.grader.lms.fake import LEARNER, TEACHER

NEW_COURSE = {"title": "Next year", "time_zone": "America/New_York", "decimal_mark": "."}


@pytest.fixture
def teacher(lms, platform, instructor):
    platform.identities.create(subject="tess", user=instructor.user)
    return Launcher(lms)


def pick(browser, role=TEACHER):
    asked = {
        "deep_link_return_url": f'{browser.lms.url}/return?a="b"',
        "accept_types": ["ltiResourceLink"],
        "accept_presentation_document_targets": ["iframe"],
        "accept_multiple": True,
        "data": "opaque",
    }
    claims = browser.lms.claims("tess", role) | {
        CLAIM + "message_type": "LtiDeepLinkingRequest",
        DEEP_LINKING + "deep_linking_settings": asked,
    }
    return browser.arrive(browser.signed(claims, target="lms:pick"))


def test_a_new_teacher_makes_a_course_from_the_lms(lms, platform):
    browser = Launcher(lms)
    page = browser.answer(browser.launch("tess", TEACHER), "new account")
    assert page.context["new"]["title"].value() == "Structures in the LMS"
    response = browser.answer(page, "new course", **NEW_COURSE)
    course = Course.objects.get(enrolments__user=browser.user, enrolments__role="instructor")
    assert response["Location"] == course.get_absolute_url()


def test_a_teacher_links_only_a_course_of_their_own(teacher, course, outsider, platform):
    page = teacher.launch("tess", TEACHER)
    assert teacher.answer(page, "own course", course=outsider.course_id).context["own"].errors
    teacher.answer(page, "own course", course=course.pk)
    assert platform.contexts.get().course == course


def test_picking_needs_no_cookie_and_answers_with_a_signed_link(teacher, context, assignment, lms):
    page = teacher.answer(pick(teacher), "pick", assignments=[assignment.pk])
    assert not teacher.cookies
    assert b"?a=&quot;b&quot;" in page.content
    answer = lms.verified(page.context["fields"]["JWT"], lms.url)
    [item] = answer[DEEP_LINKING + "content_items"]
    assert answer[DEEP_LINKING + "data"] == "opaque"
    assert item["custom"] == {"assignment": str(assignment.pk)}
    assert item["lineItem"]["scoreMaximum"] == 10
    assert context.columns.get().url == ""
    teacher.launch("tess", TEACHER, assignment=assignment)
    assert context.columns.get().url == lms.column_url


def test_a_student_cannot_pick(teacher, context):
    assert "Only the course's staff" in pick(teacher, LEARNER).context["why"]


def test_a_bare_link_is_given_its_assignment_once(teacher, context, assignment, lms):
    teacher.answer(teacher.launch("tess", TEACHER), "choose", assignments=assignment.pk)
    assert Launcher(lms).launch("ada")["Location"] == assignment.get_absolute_url()
    assert context.columns.get().assignment == assignment


def test_a_copied_course_copies_its_assignments_and_old_links_find_them(
    teacher, context, assignment
):
    change(assignment, due_at=timezone.now())
    for year in (1, 2):
        history = f"copy-{year - 1},course-1"
        custom = {CLAIM + "custom": {"context_history": history, "assignment": str(assignment.pk)}}
        page = teacher.launch("tess", TEACHER, f"copy-{year}", **custom)
        response = teacher.answer(page, "new course", copy="on", days=364, **NEW_COURSE)
        copy = context.platform.contexts.get(lms_id=f"copy-{year}").course.assignments.get()
        assert response["Location"] == copy.get_absolute_url()
        assert abs(copy.due_at - assignment.due_at - timedelta(364 * year)) <= timedelta(hours=1)


def test_naming_anothers_course_or_assignment_copies_and_opens_nothing(lms, context, assignment):
    browser = Launcher(lms)
    custom = {CLAIM + "custom": {"context_history": "course-1", "assignment": str(assignment.pk)}}
    page = browser.answer(browser.launch("eve", TEACHER, "other", **custom), "new account")
    response = browser.answer(page, "new course", copy="on", **NEW_COURSE)
    made = browser.user.enrolments.get().course
    assert not made.assignments.exists()
    assert response["Location"] == made.get_absolute_url()
