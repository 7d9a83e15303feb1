from playwright.sync_api import expect

from grader.submissions.hand_marks import hand_marks
from problems.generation.library import library
from tests.browser.answer_table import AnswerTable
from tests.browser.pages import follow
from tests.browser.samples import PORTAL
from tests.grader.cast import set_assignment, work_of
from tests.grader.submissions.pictures import picture


def test_a_check_of_the_opening_steps_leads_to_the_wrong_cell(new_page, course, student):
    [beam] = [entry.source for entry in library() if entry.name == "three-span-beam"]
    work = work_of(student, set_assignment(course, beam, opening_checks=2))
    table = AnswerTable.open(new_page(student), work.variant.get_absolute_url())
    table.type("FEM, BC", "9999")
    table.button("Check distribution factors and fixed-end moments").click()
    expect(table.review).to_contain_text("1 thing to put right")
    expect(table.part("checks-note")).to_contain_text("1 check left")
    table.review.get_by_role("button").click()
    table.expect_focus("FEM, BC")


def test_photos_are_marked_by_keyboard_alone(new_page, course, assistant, student, classmate):
    assignment = set_assignment(course, PORTAL)
    part = assignment.items.create(position=2, title="Sketch", points=2, by_hand=True)
    for each in (student, classmate):
        page = new_page(each)
        page.goto(assignment.get_absolute_url())
        follow(page, "Open problem 2")
        photo = {"name": "sketch.jpg", "mimeType": "image/jpeg", "buffer": picture()}
        page.get_by_label("Take or choose a photo").set_input_files(photo)
        follow(page, "Hand in")
    page = new_page(assistant)
    page.goto(assignment.get_absolute_url())
    follow(page, "Mark Sketch", "Start marking (2 waiting)")
    for keys, heading in (
        ("n", "Test Student"),
        ("r1.5\n", "Test Classmate"),
        ("f", "Sketch"),
    ):
        page.keyboard.type(keys)
        expect(page.get_by_role("heading", level=1)).to_have_text(heading)
        page.wait_for_load_state()
    marks = hand_marks(assignment)
    assert [marks[each.pk][part.pk].points for each in (student, classmate)] == [1.5, 2]
