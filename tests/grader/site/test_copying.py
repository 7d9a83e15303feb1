from datetime import datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

from django.forms import model_to_dict
from django.utils import timezone

from grader.assignments import building
from grader.assignments.copying import copy_assignments
from grader.assignments.models import Item
from grader.authoring.models import CourseDefaults
from grader.authoring.versions import from_library
from grader.courses.models import Course
from grader.site.copying import copy_course
from problems.generation.library import library
from tests.grader.cast import RIGHT, change, signed_in, url, work_of


def new_york(*parts):
    return datetime(*parts, tzinfo=ZoneInfo("America/New_York"))


def differences(one, other):
    theirs = model_to_dict(other)
    return {name for name, value in model_to_dict(one).items() if value != theirs[name]}


def test_dates_keep_their_time_of_day_across_a_change_of_clocks(course, instructor, assignment):
    change(assignment, opens_at=new_york(2026, 9, 7, 23, 30), due_at=new_york(2026, 11, 9, 17))
    data = {"title": "Structures 2", "term": "Spring", "first_day": "2027-01-18"}
    signed_in(instructor).post(url("site:copy", course), data)
    copy = Course.objects.get(term="Spring").assignments.get()
    assert (copy.opens_at, copy.due_at) == (
        new_york(2027, 1, 18, 23, 30),
        new_york(2027, 3, 22, 17),
    )
    assert copy.closes_at is None


def test_times_keep_their_order_in_the_hour_that_the_clocks_skip(course, assignment):
    change(assignment, opens_at=new_york(2027, 3, 7, 2, 30), due_at=new_york(2027, 3, 7, 3))
    [copy] = copy_assignments([assignment], course, 7).values()
    assert copy.opens_at < copy.due_at


def test_every_setting_is_copied_and_nothing_of_the_class(
    course, instructor, assistant, assignment, work
):
    work.hand_in(RIGHT)
    change(course, decimal_mark=",", join_code="ABCD-EFGH")
    change(assignment, late_penalty=Decimal(5), practice=True, solutions_released_at=timezone.now())
    item = assignment.items.get()
    change(item, wording="Show your working.", voided=True)
    assignment.items.create(position=2, title="Sketch", points=2, by_hand=True, part_of=item)
    assignment.extensions.create(section=course.sections.create(name="A"), extra_attempts=1)
    defaults = CourseDefaults.objects.create(course=course, positive="anticlockwise")

    copy = copy_course(instructor, "Next", "Spring", 0, with_staff=True)
    copied = copy.assignments.get()
    problem, part = copied.items.all()
    assert differences(course, copy) == {"title", "term", "join_code"}
    assert differences(defaults, copy.defaults) == {"course"}
    assert differences(assignment, copied) == {"course", "published_at", "solutions_released_at"}
    assert differences(item, problem) == {"assignment", "pool", "voided"}
    assert part.part_of == problem
    assert problem.pool.get().template == copy.templates.get()
    assert {each.user for each in copy.enrolments.all()} == {instructor.user, assistant.user}
    assert copy.sections.get().name == "A"
    assert not copied.sittings.exists()
    assert not copied.extensions.exists()


def test_a_waived_mistake_counts_again_next_term(course, assignment):
    change(assignment, rubric=assignment.rubric | {"waived": ["transposition"]})
    [copy] = copy_assignments([assignment], course).values()
    assert copy.rubric == assignment.rubric | {"waived": []}


def test_a_copy_can_be_published_and_answered(instructor, student, assignment):
    copy = copy_course(instructor, "Next", "Spring", 0, with_staff=False)
    again = copy.enrolments.create(user=student.user)
    building.publish(copy.assignments.get())
    work = work_of(again, copy.assignments.get())
    assert "10 / 10" in work.get("sheet", work.hand_in(RIGHT)).text


def test_copying_into_a_course_uses_the_templates_that_it_has(course, outsider):
    entry = library()[0]
    theirs = from_library(outsider.course, entry)
    original = course.assignments.create(title="Homework")
    building.add_item(original, [from_library(course, entry)], Decimal(5))
    copy_assignments([original], outsider.course)
    assert Item.objects.get(assignment__course=outsider.course).pool.get() == theirs
