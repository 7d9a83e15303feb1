import pytest

from grader.gradebook import queries
from grader.gradebook.models import Query
from tests.grader.cast import ONE_SLIP, change, member, signed_in, url, work_of
from tests.grader.gradebook.staff import OTHER_END, WRONG_END, grade_of


def ask(work, sheet, cell=None, question="Is this not right?"):
    line, column = sheet.marking.found.errors[0].places[0].cell
    data = {"cell": cell or f"{line}:{column}", "question": question}
    return work.client.post(work.url("gradebook:ask", sheet), data)


@pytest.fixture
def sheet(work):
    return work.hand_in(WRONG_END)


def test_queries_are_grouped_by_mistake_and_answered_together(
    course, instructor, assignment, work, sheet
):
    ask(work, sheet)
    for name, filled in (("alike", WRONG_END), ("unlike", ONE_SLIP)):
        other = work_of(member(course, name), assignment)
        ask(other, other.hand_in(filled))
    staff, queue = signed_in(instructor), url("gradebook:queue", course)
    page = staff.get(queue)
    groups = page.context["groups"]
    assert [(g.topic, len(g.queries)) for g in groups] == [
        ("Lever arm measured from the other end", 2),
        ("Moments of the loads", 1),
    ]
    assert f"?waive={OTHER_END}" in page.text
    staff.post(queue, {"query": [q.pk for q in groups[0].queries], "answer": "<i>Measure from A"})
    assert len(staff.get(queue).context["groups"]) == 1
    for shown in (sheet, assignment):
        assert "&lt;i&gt;Measure from A" in work.client.get(shown.get_absolute_url()).text


def test_an_answer_may_change_the_mark_but_only_the_first_answer_stands(
    course, instructor, assistant, student, work, sheet
):
    ask(work, sheet)
    address = url("gradebook:answer", course, Query.objects.get())
    signed_in(assistant).post(address, {"answer": "The figure was unclear", "points": "9"})
    late = signed_in(instructor).post(address, {"answer": "No", "points": "1"})
    assert "answered meanwhile" in late.text
    assert (grade_of(student).points, Query.objects.get().answered_by) == (9, assistant.user)


def test_a_refused_query_keeps_its_words(work, sheet, monkeypatch):
    ask(work, sheet)
    monkeypatch.setattr(queries, "MOST_OPEN", 1)
    for cell, why in ((None, "already asked"), ("99:x", "Choose one"), ("0:0", "are waiting")):
        page = ask(work, sheet, cell, "My own words").text
        assert why in page
        assert "My own words" in page
    assert Query.objects.count() == 1


def test_asking_shows_no_more_than_the_student_may_see(assignment, work, sheet):
    assert "verdict-wrong" in work.get("gradebook:ask", sheet).text
    change(assignment, feedback="total")
    assert "wrong" not in work.get("gradebook:ask", sheet).text.replace("mark is wrong", "")
    assert ask(work, sheet).status_code == 302
    assert "Lever arm" not in work.client.get(sheet.get_absolute_url()).text
    change(assignment, shows_marks=False)
    assert work.get("gradebook:ask", sheet).status_code == 404


def test_staff_viewing_as_a_student_leave_nothing_in_the_queue(
    course, instructor, student, work, sheet
):
    ask(work, sheet)
    change(student, stands_in_for=instructor)
    assert not signed_in(instructor).get(url("gradebook:queue", course)).context["groups"]
