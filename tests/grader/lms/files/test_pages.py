import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.grader.cast import change, member, set_assignment, signed_in, url
from tests.grader.lms.files.samples import SAMPLES, enrol_class
from tests.plugin.fixtures import PROBLEM_TEXT

MOODLE = SAMPLES["moodle-export.csv"]
EXPORTS = {
    "canvas": [
        "Student,ID,SIS User ID,SIS Login ID,Section,Homework 1",
        "    Points Possible,,,,,10",
        "Thị Mai Nguyễn,,2045518,tnguyen,,EX",
        "Zoë Álvarez-Núñez,,0012345,zalvarez,,7.25",
    ],
    "moodle": [
        "First name,Last name,ID number,Email address,Homework 1",
        "Zoë,Álvarez-Núñez,0012345,zalvarez@example.edu,7.25",
    ],
    "blackboard": [
        '"Last Name","First Name","Username","Student ID","Homework 1"',
        '"Álvarez-Núñez","Zoë","zalvarez","0012345","7.25"',
    ],
    "brightspace": [
        "OrgDefinedId,Username,Homework 1 Points Grade,End-of-Line Indicator",
        "0012345,zalvarez,7.25,#",
    ],
}


@pytest.fixture(autouse=True)
def students(course, assignment):
    return enrol_class(course, assignment, ["7.25", "excused", None, None])


def upload(by, data, name="grades.csv"):
    file = SimpleUploadedFile(name, data)
    return signed_in(by).post(url("lms:files", by.course), {"file": file})


def download(by, page, **changes):
    data = {**page.context["form"].data, "packed": page.context["packed"], "download": ""}
    return signed_in(by).post(url("lms:fill_file", by.course), data | changes)


def exported(by, **asked):
    response = signed_in(by).get(url("lms:export_file", by.course), asked)
    return response.content.decode("utf-8-sig").splitlines()


@pytest.mark.parametrize("lms", EXPORTS)
def test_a_new_file_has_the_form_that_its_lms_imports(lms, instructor):
    assert exported(instructor, lms=lms) == EXPORTS[lms]


def test_titles_that_an_lms_would_drop_merge_or_run_are_changed(course, instructor):
    for title in ("Homework 1", "Final Score (2)", "=1+1"):
        last = set_assignment(course, PROBLEM_TEXT, title=title)
    headings = exported(instructor, lms="canvas")[0]
    assert headings.endswith(",Homework 1,2. Homework 1,Final-Score [2],'=1+1")
    assert exported(instructor, lms="canvas", assignment=last.pk)[0].endswith("Section,'=1+1")


def test_students_whom_an_lms_could_not_find_are_named(course, instructor, students):
    change(students[0], lms_username="")
    page = signed_in(instructor).get(url("lms:files", course))
    assert [(lms.name, who) for lms, who in page.context["unknown"]] == [
        ("Blackboard", students[:1])
    ]


def test_a_download_comes_back_filled_in_its_own_form(instructor):
    data = SAMPLES["blackboard-ultra-export.xls"]
    response = download(instructor, upload(instructor, data, "gc.xls"))
    assert response.content.decode("utf-16") == data.decode("utf-16").replace("8.50", "7.25")
    assert 'filename="gc-filled.xls"' in response["Content-Disposition"]


def test_moodles_maximum_can_be_typed(instructor, assignment):
    page = upload(instructor, MOODLE)
    assert "does not say what this column is out of" in page.text
    response = download(instructor, page, **{f"out-of-{assignment.pk}": "100"})
    assert response.content == MOODLE.replace(b"8.50", b"72.5")


def test_held_back_marks_bring_a_warning(instructor, assignment):
    change(assignment, shows_marks=False)
    assert "held back from students" in upload(instructor, MOODLE).text


def test_a_download_needs_one_column_for_each_chosen_assignment(course, instructor, assignment):
    other = set_assignment(course, PROBLEM_TEXT, title="Quiz 1")
    page = upload(instructor, MOODLE)
    ours, others = f"column-{assignment.pk}", f"column-{other.pk}"
    assert "Homework 1 has this column" in download(instructor, page, **{others: "6"}).text
    assert "Choose a column" in download(instructor, page, **{ours: "", others: ""}).text


def test_a_file_that_cannot_be_read_is_refused_with_the_reason(course, instructor):
    assert "This is a PDF" in upload(instructor, b"%PDF-1.7").text
    damaged = download(instructor, upload(instructor, MOODLE), packed="cut short")
    assert damaged.url == url("lms:files", course)


def test_more_students_take_no_more_queries(course, instructor):
    def queries():
        with CaptureQueriesContext(connection) as made:
            assert upload(instructor, MOODLE).context["outcomes"]
        return len(made)

    queries()
    before = queries()
    for number in range(5):
        member(course, f"more{number}")
    assert queries() == before
