import html
import re

import pytest

from tests.grader.cast import RIGHT, change, signed_in, url, work_of
from tests.grader.gradebook.staff import WRONG_END


@pytest.fixture
def sheets(assignment, work, classmate):
    """The student put their mistake right, and the classmate did not."""
    return (
        work.hand_in(WRONG_END),
        work.hand_in(RIGHT),
        work_of(classmate, assignment).hand_in(WRONG_END),
    )


@pytest.fixture
def bars(course, assistant, assignment, sheets):
    """Each bar's name, and which of the sheets it leads to."""
    staff = signed_in(assistant)

    def behind(address):
        page = staff.get(html.unescape(address)).text
        return [at for at, sheet in enumerate(sheets) if sheet.get_absolute_url() in page]

    def bars(**asked):
        page = staff.get(url("reports:insight", course, assignment), asked).text
        links = re.findall(r'<a href="([^"]*bar=[^"]*)" aria-label="([^"]*)"', page)
        return {name: behind(address) for address, name in links}

    return bars


def test_each_bar_leads_to_the_sheets_that_show_it(bars):
    assert bars() == {
        "70 to under 80 %: 1 student": [2],
        "90 to 100 %: 1 student": [1],
        "Lever arm measured from the other end: 1 sheet": [2],
        "Moments of the loads: 0.67 points · 1 sheet": [2],
        "Position of the resultant: 0.5 points · 1 sheet": [2],
    }


def test_first_attempts_show_mistakes_that_were_later_put_right(bars):
    assert bars(attempts="first")["Lever arm measured from the other end: 2 sheets"] == [0, 2]


def test_charts_can_be_of_one_section(bars, course, student):
    change(student, section=course.sections.create(name="Evening"))
    assert bars(section=student.section_id) == {"90 to 100 %: 1 student": [1]}
