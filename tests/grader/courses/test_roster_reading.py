import io
from contextlib import suppress

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.courses.rosters.reading import Person, read_roster
from problems.sheets.sheet import SheetError
from tests.grader.courses.lists import LMS_FILES

ZOE = Person("Zoë Example", "00123", "zoe@example.edu")


@pytest.mark.parametrize("file", sorted(LMS_FILES.glob("*-export*")), ids=lambda file: file.name)
def test_each_lms_download_gives_its_four_students(file):
    roster = read_roster(file.read_bytes(), file.name)
    assert {person.name: person.student_id for person in roster.people} == {
        "Zoë Álvarez-Núñez": "0012345",
        "Thị Mai Nguyễn": "2045518",
        "Seán O'Connor": "0098761",
        "Łukasz Żółć": "",
    }
    logins = {
        person.username or person.email.removesuffix("@example.edu") for person in roster.people
    }
    assert logins == {"zalvarez", "tnguyen", "soconnor", "lzolc"}
    assert {person.section for person in roster.people} <= {"", "CS101-A"}
    assert not any(line.is_fault for line in roster.left_out)
    assert all(p.name.split()[-1] in "".join(roster.rows[p.line - 1]) for p in roster.people)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_the_id_and_the_name_survive_any_encoding(encoding):
    roster = read_roster("00123,Zoë Example\r\n".encode(encoding))
    assert roster.people == [Person("Zoë Example", "00123")]


@pytest.mark.parametrize(
    "text",
    [
        "00123,Zoë Example,zoe@example.edu",
        "00123 Zoë Example <zoe@example.edu>",
        "\ufeffStudent ID,Name,E-mail\r\n\r\n00123, Zoë Example , zoe@example.edu\r\n",
        "zoe@example.edu\tZoë\tExample\t00123",
        '"Example, Zoë";00123;zoe@example.edu;;',
        "Class list\nID,First name,Surname,Remarks,E Mail\n00123,Zoë,Example,new,zoe@example.edu",
        "00123,Zoe\u0308\u00a0Example,zoe@example.edu",
        "Matrikelnummer;Name;Vorname;E-Mail-Adresse\n00123;Example;Zoë;zoe@example.edu",
        'No.,Student #,Name,Preferred name,Email\n1,"=""00123""",Zoë Example,Zo,zoe@example.edu',
        "ID,Name,Email\n00123,Zoë Example,zoe@example.edu\nPrinted 1 May",
        "Name,ID,Email,Quiz\nZoë Example,00123,zoe@example.edu,8\nTotal,,,8",
    ],
)
def test_a_line_is_read_however_it_is_laid_out(text):
    assert read_roster(text).people == [ZOE]


def test_a_workbook_is_read():
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in (
        ["Class list"],
        [],
        ["Student No", "Name"],
        ["00123", "Test One"],
        [456, "Test Two"],
    ):
        book.active.append(row)
    book.save(saved)
    people = read_roster(saved.getvalue(), "list.xlsx").people
    assert people == [Person("Test One", "00123"), Person("Test Two", "456")]


def test_every_faulty_line_is_named_and_the_rest_are_read():
    roster = read_roster(
        "ID,Name,Email\n1,Test One\n1,Test Two\n1.2E+11,Test Three\n4,Test Four,x@"
    )
    assert [(line.line, line.is_fault) for line in roster.left_out] == [
        (n, True) for n in (3, 4, 5)
    ]
    assert roster.people == [Person("Test One", "1")]


def test_teachers_and_withdrawn_students_are_passed_over():
    text = "ID,Name,Role,Status\n1,A A,Student,Enrolled\n2,B B,Teacher,\n3,C C,Student,Withdrawn"
    assert [person.student_id for person in read_roster(text).people] == ["1"]


def test_unknown_headings_are_not_taken_for_a_student():
    people = read_roster("Tunnus,Nimi\n1,Test One\n2,Test Two").people
    assert [person.student_id for person in people] == ["1", "2"]


@settings(max_examples=150, deadline=None)
@given(
    st.lists(st.sampled_from(["ID", "Name", "SIS Login ID", "a@b.co", "7", "Zoë", *',;\t\n"@<\0 ']))
)
def test_any_text_is_read_or_refused(pieces):
    with suppress(SheetError):
        assert all(str(person) for person in read_roster("".join(pieces)).people)
