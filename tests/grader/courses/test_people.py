import pytest
from django.core.exceptions import ValidationError

from grader.accounts.models import User
from grader.courses.enrolling import Person
from grader.courses.models import Course
from grader.courses.people_lines import read_people
from tests.grader.cast import PASSWORD, RIGHT, Visitor, change, signed_in, url


def add(instructor, text, role="student"):
    address = url("courses:add_people", instructor.course)
    return signed_in(instructor).post(address, {"people": text, "role": role})


def test_whoever_makes_a_course_teaches_it(instructor):
    data = {"title": "Frames", "time_zone": "Europe/Berlin", "decimal_mark": ","}
    signed_in(instructor).post(url("courses:new"), data)
    enrolment = Course.objects.get(title="Frames").enrolments.get()
    assert (enrolment.user, enrolment.role) == (instructor.user, "instructor")


@pytest.mark.parametrize(
    "text",
    [
        "00123,Zoë Example,zoe@example.edu",
        "\ufeffStudent ID,Name,E-mail\r\n\r\n00123, Zoë Example , zoe@example.edu\r\n",
        "zoe@example.edu\tZoë\tExample\t00123",
        '"Zoë Example";00123;zoe@example.edu;;',
        "Class list\nID,First name,Surname,Remarks,E Mail\n00123,Zoë,Example,new,zoe@example.edu",
        "00123,Zoë\u00a0Example,zoe@example.edu",
    ],
)
def test_a_line_is_read_however_it_is_laid_out(text):
    assert read_people(text) == [Person("Zoë Example", "00123", "zoe@example.edu")]


def test_every_faulty_line_is_named():
    with pytest.raises(ValidationError) as refusal:
        read_people("1,Test One\n1,Test Two\n3\n4,Test Four,four@")
    assert [message[:7] for message in refusal.value.messages] == ["Line 2:", "Line 3:", "Line 4:"]


def test_a_new_student_can_sign_in_with_what_the_page_shows(instructor):
    response = add(instructor, "00999, Zoë Example")
    [slip] = response.context["sign_ins"]
    assert slip.password in response.text
    assert "no-store" in response["Cache-Control"]
    data = {"username": "00999", "password": slip.password}
    assert "Structures 2" in Visitor().post(url("accounts:sign_in"), data, follow=True).text


def test_adding_a_list_twice_adds_nobody_twice(instructor):
    for _ in range(2):
        add(instructor, "1, Test One\nTest Two\nTest Three, three@example.edu")
    assert instructor.course.enrolments.students().count() == 3


def test_one_who_has_an_account_keeps_it_and_its_password(outsider, student):
    change(student.user, email="student@example.edu")
    [slip] = add(outsider, "Any Name, Student@Example.edu").context["sign_ins"]
    assert (slip.enrolment.user, slip.password) == (student.user, "")


def test_the_same_id_in_another_course_is_not_taken_for_the_same_person(instructor, outsider):
    add(instructor, "7, Test One")
    add(outsider, "7, Test Two")
    assert User.objects.get(name="Test Two").username == "7-2"


def test_an_instructor_resets_a_password_only_if_it_opens_no_other_course(
    course, instructor, student, classmate, outsider
):
    outsider.course.enrolments.create(user=classmate.user)
    for person in (student, classmate):
        signed_in(instructor).post(url("courses:new_password", course, person))
        person.user.refresh_from_db()
    assert not student.user.check_password(PASSWORD)
    assert classmate.user.check_password(PASSWORD)


def test_a_dropped_student_keeps_their_work(course, instructor, student, work):
    submission = work.hand_in(RIGHT)
    signed_in(instructor).post(url("courses:drop", course, student))
    assert work.get("sheet", submission).status_code == 404
    signed_in(instructor).post(url("courses:restore", course, student))
    assert "10 / 10" in work.get("sheet", submission).text


def test_an_instructor_cannot_drop_themselves(course, instructor):
    assert signed_in(instructor).post(url("courses:drop", course, instructor)).status_code == 404
