import pytest
from django.utils import timezone

from grader.assignments.models import Variant
from tests.grader.assignments.staff import post
from tests.grader.cast import ONE_SLIP, Worker, change, set_assignment, work_of
from tests.plugin.fixtures import PROBLEM_TEXT, TEMPLATE_TEXT

pytestmark = pytest.mark.usefixtures("plugin_method")


def practise(student, assignment):
    page = post(student, "practise", assignment, assignment.items.get())
    work = page.context.get("work")
    return Worker(student, work.variant) if work else None


def test_practice_is_endless_shows_its_solution_and_counts_for_nothing(course, student):
    assignment = set_assignment(course, TEMPLATE_TEXT, practice=True, attempts=1, shows_marks=False)
    graded = work_of(student, assignment)
    rounds = [practise(student, assignment) for _ in range(4)]
    assert len({each.variant.digest for each in [graded, *rounds]}) == 5
    assert "Worked solution" in rounds[0].get("work").text
    assert [rounds[0].hand_in().marking.points for _ in range(2)] == [10, 10]
    assert not assignment.grades.exclude(points=None).exists()
    assert "Worked solution" not in graded.get("work").text
    assert graded.hand_in().attempt.number == 1


def test_practice_is_closed_unless_it_is_offered(course, student):
    assignment = set_assignment(course, TEMPLATE_TEXT, practice=True)
    begun = practise(student, assignment)
    change(assignment, practice=False)
    assert post(student, "practise", assignment, assignment.items.get()).status_code == 404
    assert begun.get("work").status_code == 404


def test_a_fixed_problem_is_practised_only_while_its_solution_is_out(assignment, student):
    change(assignment, practice=True)
    assert practise(student, assignment) is None
    change(assignment, solutions_released_at=timezone.now())
    work = practise(student, assignment)
    [report] = work.post("steps", step="position", filled=ONE_SLIP).json()["steps"]
    assert report["summary"] == "No new errors, but it rests on one in an earlier step."
    change(assignment, solutions_released_at=None)
    assert work.get("work").status_code == 404


def test_practice_is_never_the_problem_of_a_classmate_or_of_another_assignment(
    course, student, classmate
):
    def lengths(values):
        return PROBLEM_TEXT.replace("length: 10", "length: L") + f"variables: {{L: {values}}}\n"

    assignment = set_assignment(course, lengths([10, 11, 12]), practice=True)
    [free] = {10, 11, 12} - {each.problem.subject.length for each in Variant.objects.all()}
    assert practise(student, assignment).variant.problem.subject.length == free
    set_assignment(course, lengths([free]) + "given: [total_force]\n")
    assert practise(student, assignment) is None
