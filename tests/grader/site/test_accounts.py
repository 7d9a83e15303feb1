from types import SimpleNamespace

import pytest

from grader.accounts.models import User
from tests.grader.cast import PASSWORD, change, signed_in, url
from tests.grader.courses.lists import signs_in


@pytest.fixture
def administrator(db):
    user = User.objects.create(username="admin", name="Test Admin", is_administrator=True)
    return signed_in(SimpleNamespace(user=user))


@pytest.mark.parametrize("more", [{}, {"is_administrator": "on"}])
def test_the_administrator_adds_someone_who_can_make_courses(administrator, more):
    data = {"name": "Test Lecturer", "email": "Lecturer@example.edu", **more}
    password = administrator.post(url("site:accounts"), data).context["password"]
    assert signs_in("lecturer@example.edu", password)
    user = User.objects.get(name="Test Lecturer")
    assert (user.may_create_courses, user.is_administrator) == (True, bool(more))
    assert "has an account" in administrator.post(url("site:accounts"), data).text


def test_an_account_needs_a_username_or_an_address(administrator):
    assert "Give a username" in administrator.post(url("site:accounts"), {"name": "Test"}).text


def test_with_mail_a_new_instructor_is_invited(administrator, settings, mailoutbox):
    settings.EMAIL_URL = "memorymail://"
    administrator.post(url("site:accounts"), {"name": "Test", "email": "new@example.edu"})
    assert "/password/choose/" in mailoutbox[0].body


def test_an_administrator_cannot_give_up_their_own_rights(administrator):
    administrator.post(url("site:account", User.objects.get()), {"name": "Renamed"})
    assert User.objects.get(is_administrator=True, is_active=True).name == "Renamed"


def test_an_account_that_is_switched_off_cannot_sign_in(administrator, student):
    administrator.post(url("site:account", student.user), {"name": "Test Student"})
    assert not signs_in("student", PASSWORD)


def test_rights_are_not_given_to_a_password_that_an_instructor_knows(
    administrator, instructor, assistant
):
    change(assistant.user, keyholder=instructor.user)
    data = {"name": "Test Assistant", "is_active": "on", "is_administrator": "on"}
    password = administrator.post(url("site:account", assistant.user), data).context["password"]
    assert (signs_in("assistant", PASSWORD), signs_in("assistant", password)) == (False, True)


def test_the_icon_is_where_browsers_look(client):
    assert client.get("/favicon.ico").content.startswith(b"\0\0\1\0")
