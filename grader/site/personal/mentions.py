"""Taking a person's name out of what was written on other people's records."""

import re
from collections.abc import Collection
from uuid import UUID

from django.db.models import Model

from grader.accounts.models import User
from grader.assignments.models import Extension
from grader.courses.models import Enrolment
from grader.exams.models import Event
from grader.gradebook.models import GradeChange, Override, Query, Regrade, Review
from grader.lms.models import Context, Platform
from grader.submissions.models import HandMark, Marking

IN_ITS_PLACE = "[erased]"
SHORTEST_ID = 5  # a shorter one is likelier to be a number or a word that means something else

_OF_SHEET = "submission__variant__item__assignment__course"
# Free text, and the way from its record to the course.
REMARKS: tuple[tuple[type[Model], str, str], ...] = (
    (Extension, "reason", "assignment__course"),
    (Marking, "reason", _OF_SHEET),
    (HandMark, "comment", "item__assignment__course"),
    (Override, "reason", "grade__assignment__course"),
    (GradeChange, "reason", "grade__assignment__course"),
    (Regrade, "reason", "assignment__course"),
    (Query, "question", _OF_SHEET),
    (Query, "answer", _OF_SHEET),
    (Review, "note", _OF_SHEET),
    (Event, "detail", "sitting__assignment__course"),
    (Context, "sync_report", "course"),
    (Platform, "trouble", "contexts__course"),
)


def names_of(person: User) -> set[str]:
    """The words that can only mean them, in their courses."""
    places = list(person.enrolments.all())
    ids = {person.username, person.email}
    ids.update(text for place in places for text in (place.student_id, place.lms_username))
    ids.update(person.lms_identities.values_list("subject", flat=True))
    names = {text for text in ids if len(text) >= SHORTEST_ID and not text.isalpha()}
    if len(person.name.split()) > 1:
        names.add(person.name)
    others = Enrolment.objects.filter(course__in=[place.course_id for place in places])
    shared = others.exclude(user=person).values_list("user__name", "user__email", "student_id")
    taken = {text.casefold() for texts in shared for text in texts}
    return {name for name in names if name.casefold() not in taken}


def strike_out(names: Collection[str], courses: Collection[UUID]) -> None:
    if not names:
        return
    either = "|".join(map(_pattern, sorted(names, key=len, reverse=True)))
    mention = re.compile(rf"(?<![\w@])(?<!\w[.-])(?:{either})(?![\w@]|[.-]\w)", re.IGNORECASE)
    for model, field, course in REMARKS:
        longest = getattr(model._meta.get_field(field), "max_length", None)
        rows = model._default_manager.filter(**{f"{course}__in": courses})
        texts = rows.exclude(**{field: ""}).order_by().values_list("pk", field)
        for pk, text in [row for row in texts.iterator() if mention.search(row[1])]:
            struck = mention.sub(IN_ITS_PLACE, text)[:longest]
            model._default_manager.filter(pk=pk).update(**{field: struck})


def _pattern(name: str) -> str:
    return r"\s+".join(map(re.escape, name.split()))
