import pytest
from django.utils import timezone

from grader.submissions.models import Attempt
from tests.grader.cast import ONE_SLIP, RIGHT, Worker, bar_answer, change, set_assignment, work_of
from tests.plugin.fixtures import TEMPLATE_TEXT


def test_each_attempt_may_have_a_fresh_variant(course, student, plugin_method):
    assignment = set_assignment(course, TEMPLATE_TEXT, fresh_variants=True, attempts=2)
    first = work_of(student, assignment)
    assert first.post("next_attempt").url == first.url("work")
    first.hand_in()
    assert "fresh one" in first.submit(first.solution()).json()["error"]
    assert first.post("next_attempt").url == first.post("next_attempt").url
    _, fresh = first.variant.sitting.variants.all()
    assert fresh.digest != first.variant.digest
    second = Worker(student, fresh)
    assert second.hand_in().attempt.number == 2
    assert second.post("next_attempt").url == second.url("work")
    assert "Attempt 1" in first.client.get(assignment.get_absolute_url()).text


@pytest.mark.parametrize(
    ("level", "shown"),
    [("total", 1), ("steps", 2), ("full", 3)],
)
def test_feedback_shows_as_much_as_staff_choose_until_release(assignment, work, level, shown):
    change(assignment, feedback=level)
    submission = work.hand_in(ONE_SLIP)
    signs = ["7.67", "Marks by step", "verdict-wrong"]
    for name in ("sheet", "poll"):
        page = work.get(name, submission).text
        assert [sign for sign in signs if sign in page] == signs[:shown]
        assert "No errors found" not in page
    change(assignment, solutions_released_at=timezone.now())
    assert all(sign in work.get("sheet", submission).text for sign in signs)


def check(work, filled, step="opening"):
    return work.post("steps", step=step, filled=filled).json()


def test_an_opening_check_points_to_the_cell_and_tells_no_value(assignment, work):
    change(assignment, opening_checks=2)
    answer = check(work, ONE_SLIP)
    [report] = answer["steps"]
    [remark] = report["remarks"]
    assert remark["cell"] == [1, 1, 1]
    assert "80" not in str(answer)
    assert answer["note"].startswith("1 check left")
    assert check(work, bar_answer(total="", distance="9"))["steps"][0]["right"]
    assert "Your earlier checks" in work.get("work").text
    assert not Attempt.objects.exists()


def test_opening_checks_run_out_but_a_repeat_or_a_blank_is_free(assignment, work):
    change(assignment, opening_checks=1)
    assert "No check was used" in check(work, work.get("draft").json()["filled"])["error"]
    assert check(work, ONE_SLIP) == check(work, bar_answer("90", total="1"))
    assert check(work, RIGHT) == {"error": "You have used all your checks."}


def test_graded_work_gets_no_check_that_staff_have_not_offered(assignment, work):
    assert "not offered" in check(work, RIGHT)["error"]
    change(assignment, opening_checks=1)
    assert "not offered" in check(work, RIGHT, "position")["error"]
