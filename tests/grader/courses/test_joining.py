from dataclasses import replace

import pytest
from django.utils import timezone

from grader.courses import joining
from tests.grader.cast import PASSWORD, Visitor, change, signed_in, url
from tests.grader.courses.lists import add, signs_in

JOIN = url("courses:join")


@pytest.fixture
def code(course, instructor):
    signed_in(instructor).post(url("courses:join_code", course), {"new": ""})
    course.refresh_from_db()
    return course.join_code


def join(code, name="Zoë Example", student_id="7", username="zoe", visitor=None):
    data = {"name": name, "student_id": student_id, "username": username}
    data |= {"password": PASSWORD, "again": PASSWORD}
    return (visitor or Visitor()).post(JOIN, data, query_params={"code": code}, follow=True)


def test_a_student_joins_with_the_code_however_it_is_typed(course, code):
    assert "You are in Structures 2" in join(code.lower().replace("-", " ")).text
    assert course.enrolments.students().get().student_id == "7"
    assert signs_in("zoe", PASSWORD)


def test_a_code_that_is_turned_off_lets_nobody_in(course, instructor, code):
    signed_in(instructor).post(url("courses:join_code", course), {"off": ""})
    assert all("No course has that code" in join(typed).text for typed in (code, "-", " "))


def test_someone_signed_in_joins_as_themselves(course, code, outsider):
    join(code, visitor=signed_in(outsider))
    assert course.enrolments.students().get().user == outsider.user


def test_a_listed_student_takes_their_place_once(course, instructor, code):
    add(instructor, "ID,Name,Section\n007,Zoë Example,A", way_in="later")
    assert "in the course already" in join(code, name="Someone Else").text
    assert "Give your student ID too" in join(code, student_id="").text
    join(code, name="zoe example")
    assert "in the course already" in join(code, username="second").text
    place = course.enrolments.students().get()
    assert (place.user.username, place.student_id, place.section.name) == ("zoe", "007", "A")


def test_a_dropped_student_cannot_bring_themselves_back(code, student):
    change(student, dropped_at=timezone.now())
    assert "You were dropped" in join(code, visitor=signed_in(student)).text


def test_one_students_guesses_lock_out_nobody_else_at_that_address(code):
    guesser = Visitor()
    for _ in range(10):
        guesser.get(JOIN, {"code": "wrong"})
    assert guesser.get(JOIN, {"code": code}).status_code == 429
    assert "You are in" in join(code).text


def test_guessing_from_many_browsers_is_stopped_but_the_link_still_works(code, monkeypatch):
    monkeypatch.setattr(
        joining, "WRONG_AT_AN_ADDRESS", replace(joining.WRONG_AT_AN_ADDRESS, most=3)
    )
    statuses = [Visitor().get(JOIN, {"code": "wrong"}).status_code for _ in range(4)]
    assert statuses == [200, 200, 200, 429]
    assert (
        "Join Structures 2"
        in Visitor().get(JOIN, {"code": code, "key": joining.link_key(code)}).text
    )
