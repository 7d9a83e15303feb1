import pytest

from grader.exams.paper.papers import add_spares, class_papers, spare_papers
from tests.grader.paper.marker import Marker, paper_of, set_exam


@pytest.fixture
def exam(course):
    return set_exam(course, "solid-section", "flanged-section")


@pytest.fixture
def marker(exam, assistant):
    return Marker(assistant, exam)


@pytest.fixture
def spare(exam):
    add_spares(exam, 1)
    return spare_papers(exam)[0]


def test_a_paper_answers_to_any_of_its_codes_and_to_its_student_id(marker, exam, student):
    first, second = paper_of(student, exam).variants
    for code in (f" {first.code[:3]}-{first.code[3:].lower()}", second.code, "00123"):
        assert marker.call(code).url.startswith(marker.url("entry", first.pk))


def test_an_unknown_code_is_refused_in_words(marker):
    assert "No paper of this exam has the code" in marker.call("??").text


def test_saving_leads_through_the_problems_unless_only_one_is_being_marked(marker, exam, student):
    first, second = paper_of(student, exam).variants
    nothing = {"not_attempted": ""}
    assert (
        marker.enter(first, "steps", nothing).url == f"{marker.url('entry', second.pk)}?way=steps"
    )
    assert marker.enter(second, "steps", nothing).url == f"{marker.url('call')}?way=steps"
    page = marker.call(second.code, only=first.item_id).url
    assert marker.client.post(page, nothing).url.startswith(f"{marker.url('call')}?")


def test_a_spare_takes_the_place_of_the_students_own_paper(marker, exam, student, spare):
    own = paper_of(student, exam)
    marker.client.post(marker.call(spare.code).url, {"student": student.pk})
    assert class_papers(exam, [student]) == [spare]
    assert spare_papers(exam) == []
    assert f"was given paper {spare.code}" in marker.call(own.code).text
    marker.enter(spare.variants[0], "steps", {"not_attempted": ""})
    assert exam.grades.get(enrolment=student).points == 0


def test_a_spare_cannot_be_given_twice(marker, exam, student, classmate, spare):
    for each in (student, classmate):
        marker.client.post(marker.url("spare", spare.code), {"student": each.pk})
    assert class_papers(exam, [student, classmate]) == [spare]


@pytest.mark.parametrize(("marked", "spares"), [(False, 1), (True, 0)])
def test_a_spare_can_be_taken_back_until_it_is_marked(marker, exam, student, spare, marked, spares):
    page = marker.url("spare", spare.code)
    marker.client.post(page, {"student": student.pk})
    if marked:
        marker.enter(spare.variants[0], "steps", {"not_attempted": ""})
    marker.client.post(page, {"take_back": ""})
    assert len(spare_papers(exam)) == spares
