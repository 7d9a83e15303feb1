import json
from datetime import UTC, datetime
from decimal import Decimal

import pytest

from grader.assignments import building
from grader.assignments.models import Assignment, Variant
from grader.authoring.versions import add_version
from tests.grader.assignments.staff import post
from tests.grader.cast import member, set_assignment, signed_in, url, work_of
from tests.plugin.fixtures import PROBLEM_TEXT, TEMPLATE_TEXT

SETTINGS = {"title": "Frames", "attempts": 2, "counting": "best", "solution_release": "staff"}

pytestmark = pytest.mark.usefixtures("plugin_method")


def test_times_are_read_in_the_courses_zone(instructor):
    post(instructor, "new", **SETTINGS, due_at="2026-10-31T20:00")
    assert Assignment.objects.get().due_at == datetime(2026, 11, 1, 0, 0, tzinfo=UTC)


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ({"due_at": "2026-03-02T10:00", "closes_at": "2026-03-01T10:00"}, "cannot close before"),
        ({"opens_at": "2026-03-02T10:00", "due_at": "2026-03-01T10:00"}, "must open before"),
        ({"opens_at": "9999-12-31T23:59"}, "Check the year"),
        ({"late_penalty": 10}, "needs a due time"),
        ({"late_penalty": 101, "due_at": "2026-03-02T10:00"}, "less than or equal to 100"),
        ({"attempts": 0}, "at least one attempt"),
        ({"solution_release": "closing"}, "Give a closing time"),
    ],
)
def test_settings_that_contradict_themselves_are_refused(instructor, fault, words):
    assert words in post(instructor, "new", **SETTINGS | fault).text
    assert not Assignment.objects.exists()


def test_an_empty_assignment_cannot_be_published(course, instructor):
    empty = set_assignment(course, published=False)
    assert "Add a problem before you publish" in post(instructor, "publish", empty).text


def test_publishing_gives_each_student_a_different_variant(course):
    for number in range(8):
        member(course, f"student{number}")
    set_assignment(course, TEMPLATE_TEXT)
    assert len({json.dumps(variant.content) for variant in Variant.objects.all()}) == 8


def test_a_latecomer_is_issued_one_variant_and_keeps_it(course):
    assignment = set_assignment(course, TEMPLATE_TEXT)
    visitor = signed_in(member(course, "latecomer"))
    address = url("assignments:open_item", course, assignment, assignment.items.get())
    assert visitor.get(address).url == visitor.get(address).url
    assert Variant.objects.count() == 1


def test_a_pool_is_shared_out_evenly(course, student, classmate):
    pool = [add_version(course.templates.create(), text, None) for text in [TEMPLATE_TEXT] * 2]
    assignment = set_assignment(course, published=False)
    building.add_item(assignment, pool, Decimal(10))
    building.publish(assignment)
    assert {variant.version for variant in Variant.objects.all()} == set(pool)


def test_editing_a_template_changes_no_issued_problem(course, work):
    version = work.variant.version
    edited = add_version(version.template, PROBLEM_TEXT.replace("length: 10", "length: 20"), None)
    assert edited.number == 2
    assert Variant.objects.get().problem.subject.length == 10
    with pytest.raises(TypeError, match="cannot be changed"):
        version.save()


def test_a_template_that_gives_no_variant_stops_publishing(course, instructor, student):
    barren = set_assignment(course, TEMPLATE_TEXT + "require: [L > 99]\n", published=False)
    assert "could not be made" in post(instructor, "publish", barren).text
    assert Assignment.objects.get().published_at is None


def test_once_a_student_has_started_nothing_can_be_taken_away(instructor, assignment, work):
    work.get("work")
    assert "A student has started" in post(instructor, "withdraw", assignment).text
    post(instructor, "remove_item", assignment, work.variant.item)
    post(instructor, "delete", assignment)
    assert work.get("work").status_code == 200


def test_an_unstarted_assignment_can_be_withdrawn_and_deleted(instructor, assignment, work):
    work_of(instructor, assignment).hand_in()
    post(instructor, "withdraw", assignment)
    assert work.get("work").status_code == 404
    post(instructor, "delete", assignment)
    assert not Assignment.objects.exists()
