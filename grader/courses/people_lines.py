"""A list of people typed or pasted into a box, one to a line."""

import csv
import re

from django.core.exceptions import ValidationError
from django.core.validators import validate_email

from grader.courses.enrolling import Person

MOST_PEOPLE = 1000
LONGEST_LINE = 500
_HEADING = re.compile(
    r"(student|full|first|last|given|family|sur)?[ _-]?(id|name|number|e[ _-]?mail( address)?)",
    re.I,
)


def read_people(text: str) -> list[Person]:
    """Raises ValidationError, with every line that is at fault."""
    people, faults = [], []
    first_seen: dict[str, int] = {}
    for number, parts in _rows(text).items():
        try:
            person = _person(parts)
            _check_unseen(person, number, first_seen)
            people.append(person)
        except ValidationError as error:
            faults.append(f"Line {number}: {error.messages[0]}")
    if len(people) > MOST_PEOPLE:
        raise ValidationError(f"Add at most {MOST_PEOPLE} people at a time.")
    if faults or not people:
        raise ValidationError(faults[:20] or "There is nobody in this list.")
    return people


def _rows(text: str) -> dict[int, list[str]]:
    """By line. Under headings, only the columns that they name as part of a person are kept."""
    rows: dict[int, list[str]] = {}
    wanted: list[int] = []
    for number, line in enumerate(text.lstrip("\ufeff").splitlines(), 1):
        cells = _cells(line, number)
        if headed := [at for at, cell in enumerate(cells) if _HEADING.fullmatch(cell)]:
            if not wanted:  # a line of one cell above the headings is a title
                rows = {above: parts for above, parts in rows.items() if len(parts) > 1}
            wanted = headed
        elif parts := [c for at, c in enumerate(cells) if c and (not wanted or at in wanted)]:
            rows[number] = parts
    return rows


def _cells(line: str, number: int) -> list[str]:
    if len(line) > LONGEST_LINE:
        raise ValidationError(f"Line {number}: This is too long for one person.")
    separator = next((mark for mark in "\t;" if mark in line), ",")
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    return [" ".join(cell.split()) for cell in cells]


def _person(parts: list[str]) -> Person:
    """The parts may come in any order: an address has an @, and an ID has a digit."""
    email = next((part for part in parts if "@" in part), "")
    parts = [part for part in parts if part != email]
    student_id = next((part for part in parts if re.fullmatch(r"\S*\d\S*", part)), "")
    name = " ".join(part for part in parts if part != student_id)
    if not any(letter.isalpha() for letter in name):
        raise ValidationError("There is no name.")
    if len(name) > 200 or len(student_id) > 64 or len(email) > 254:
        raise ValidationError("The name, ID or address is too long.")
    if email:
        validate_email(email)
    return Person(name, student_id, email)


def _check_unseen(person: Person, number: int, first_seen: dict[str, int]) -> None:
    for key in [key for key in (person.student_id, person.email.lower()) if key] or [person.name]:
        if first_seen.setdefault(key, number) != number:
            raise ValidationError(f"{key} is on line {first_seen[key]} too.")
