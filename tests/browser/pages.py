"""Getting about the service's pages."""

from playwright.sync_api import expect

from tests.grader.cast import PASSWORD


def follow(page, *names):
    """Click each link or button in turn."""
    for name in names:
        link = page.get_by_role("link", name=name, exact=True)
        link.or_(page.get_by_role("button", name=name, exact=True)).first.click()
        page.wait_for_load_state()


def downloaded(page, name):
    with page.expect_download() as download:
        follow(page, name)
    return download.value.path().read_bytes()


def sign_in(page, username, password=PASSWORD):
    """On the sign-in page."""
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password").fill(password)
    follow(page, "Sign in")
    expect(page.get_by_role("button", name="Sign out")).to_be_visible()
