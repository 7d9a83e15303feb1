import pytest

from tests.grader.cast import ONE_SLIP, RIGHT, change, member, signed_in, url, work_of


@pytest.fixture(params=["course", "assignment"])
def names(request, course, instructor, assignment):
    zoe = member(course, "zoe", name="Zoë Test", student_id="10")
    emile = member(course, "emile", name="Émile Test", student_id="9")
    member(course, "fay", name="fay Test", student_id="11")
    change(zoe, section=course.sections.create(name="Evening"))
    work_of(zoe, assignment).hand_in(RIGHT)
    work_of(emile, assignment).hand_in(ONE_SLIP)
    records = [course, assignment] if request.param == "assignment" else [course]

    def names(**asked):
        response = signed_in(instructor).get(url(f"gradebook:{request.param}", *records), asked)
        return [line.student.user.username for line in response.context["page"]]

    return names


def test_columns_sort_either_way_with_empty_cells_last(names):
    assert names() == names(sort="no such column", page="x") == ["emile", "fay", "zoe"]
    assert names(sort="id") == ["emile", "zoe", "fay"]
    assert names(sort="total") == ["emile", "zoe", "fay"]
    assert names(sort="-total") == ["zoe", "emile", "fay"]


def test_students_are_found_by_name_id_or_section(names, course):
    assert (
        names(q="test, ZOË") == names(q="10") == names(section=course.sections.get().pk) == ["zoe"]
    )
    assert names(section="none") == ["emile", "fay"]
    assert names(q="nobody") == names(section="not a section") == []


def test_names_in_the_gradebook_stay_text(course, instructor, assignment):
    marked_up = member(course, "markup", name="<i>A</i>", student_id="<i>1")
    change(marked_up, section=course.sections.create(name="<i>B"))
    page = signed_in(instructor).get(url("gradebook:course", course)).text
    assert "&lt;i&gt;A" in page
    assert "<i>" not in page
