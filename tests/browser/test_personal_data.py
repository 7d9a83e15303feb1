import json
from types import SimpleNamespace
from zipfile import ZipFile

from playwright.sync_api import expect

from grader.accounts.models import User
from tests.grader.cast import ONE_SLIP


def downloaded(page, button):
    with page.expect_download() as download:
        page.get_by_role("button", name=button).click()
    assert download.value.suggested_filename == "carryover-data-test-student.zip"
    return json.loads(ZipFile(download.value.path()).read("data.json"))


def test_a_student_downloads_their_data_and_the_administrator_erases_it(new_page, student, work):
    work.hand_in(ONE_SLIP)
    own = new_page(student)
    own.goto("/")
    own.get_by_role("link", name="Your data").click()
    assert downloaded(own, "Download your data")["grades"][0]["points"] == "7.67"

    user = User.objects.create(username="admin", name="Test Administrator", is_administrator=True)
    page = new_page(SimpleNamespace(user=user))
    page.goto("/accounts/?q=student")
    page.get_by_role("link", name="Test Student").click()
    assert downloaded(page, "Export their data")["grade_changes"]
    page.get_by_role("link", name="Erase this person").click()
    expect(page.get_by_text("1 submission and 0 photos")).to_be_visible()
    page.get_by_label("type their username").fill("student")
    page.get_by_role("button", name="Erase for good").click()
    expect(page.get_by_role("status")).to_contain_text("erased")

    own.reload()
    expect(own.get_by_role("button", name="Sign in")).to_be_visible()
