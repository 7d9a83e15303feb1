"""A list of people typed or pasted into a box, one to a line."""

import csv
import re

from django.core.exceptions import ValidationError
from django.core.validators import validate_email

from grader.courses.enrolling import Person

MOST_PEOPLE = 1000
LONGEST_LINE = 500
_HEADING = re.compile(r"(student|full|first|last)? ?(id|name|number|e-?mail( address)?)", re.I)


def read_people(text: str) -> list[Person]:
    """Raises ValidationError, with every line that is at fault."""
    lines = list(enumerate(text.lstrip("\ufeff").splitlines(), 1))
    if len(lines) > MOST_PEOPLE:
        raise ValidationError(f"Add at most {MOST_PEOPLE} people at a time.")
    people, faults = [], []
    first_seen: dict[str, int] = {}
    for number, line in lines:
        try:
            if person := _person(line):
                _check_unseen(person, number, first_seen)
                people.append(person)
        except ValidationError as error:
            faults.append(f"Line {number}: {error.messages[0]}")
    if faults or not people:
        raise ValidationError(faults or "There is nobody in this list.")
    return people


def _person(line: str) -> Person | None:
    """The parts may come in any order: an address has an @, and an ID has a digit."""
    if len(line) > LONGEST_LINE:
        raise ValidationError("This is too long for one person.")
    separator = next((mark for mark in "\t;" if mark in line), ",")
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    parts = [cell.strip() for cell in cells if cell.strip()]
    if all(_HEADING.fullmatch(part) for part in parts):
        return None
    email = next((part for part in parts if "@" in part), "")
    parts = [part for part in parts if part != email]
    student_id = next((part for part in parts if re.fullmatch(r"\S*\d\S*", part)), "")
    name = " ".join(part for part in parts if part != student_id)
    if not name:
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
