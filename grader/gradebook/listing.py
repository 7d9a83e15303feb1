"""Searching, filtering by section and sorting any list of students, as a page's address asks."""

import unicodedata
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from django.http import QueryDict

from grader.courses.models import Course, Enrolment

LineT = TypeVar("LineT")
NO_SECTION = "none"


def folded(text: str) -> str:
    """So that "zoe" finds Zoë, and Émile sorts among the E's."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


STUDENT_KEYS: dict[str, Callable[[Enrolment], Any]] = {
    "name": lambda student: folded(student.user.name),
    "id": lambda student: _natural(student.student_id),
    "section": lambda student: _natural(student.section.name if student.section else ""),
}


def _natural(text: str) -> tuple[int, str] | None:
    """Puts 9 before 10."""
    return (len(text) if text.isdigit() else 0, folded(text)) if text else None


class Listing:
    def __init__(self, course: Course, asked: QueryDict | Mapping[str, str]) -> None:
        self.course = course
        self.search = str(asked.get("q", "")).strip()[:200]
        self.section = str(asked.get("section", ""))
        self.sort = str(asked.get("sort") or "name")

    @property
    def is_filtered(self) -> bool:
        return bool(self.search or self.section)

    def students(self) -> list[Enrolment]:
        """By name."""
        students = filter(self.includes, self.course.enrolments.students())
        return sorted(students, key=STUDENT_KEYS["name"])

    def includes(self, student: Enrolment) -> bool:
        if self.section and self.section != str(student.section_id or NO_SECTION):
            return False
        if not self.search:
            return True
        user = student.user
        known_by = folded(f"{user.name} {user.username} {user.email} {student.student_id}")
        return all(word in known_by for word in folded(self.search).replace(",", " ").split())

    def ordered(
        self,
        lines: Iterable[LineT],
        student: Callable[[LineT], Enrolment],
        keys: Mapping[str, Callable[[LineT], Any]],
    ) -> list[LineT]:
        """Whichever way a column is sorted, its empty cells come last."""
        name = self.sort.removeprefix("-")
        of_student = STUDENT_KEYS.get(name, STUDENT_KEYS["name"])
        key = keys.get(name) or (lambda line: of_student(student(line)))
        keyed = [(key(line), line) for line in lines]
        filled = [pair for pair in keyed if pair[0] is not None]
        filled.sort(key=lambda pair: pair[0], reverse=self.sort.startswith("-"))
        return [line for _, line in filled] + [line for value, line in keyed if value is None]
