"""The whole class as an invigilator sees it, in a constant number of queries."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum
from math import ceil

from django.db.models import Max
from django.utils import timezone

from grader.assignments.models import Assignment, Sitting
from grader.courses.models import Enrolment
from grader.exams.models import Event
from grader.exams.timing import Timetable
from grader.submissions.closing import uncounted
from grader.submissions.models import Draft

WARNINGS = {Event.Kind.REFUSED: "Wrong network", Event.Kind.MOVED: "Moved"}


class State(StrEnum):
    NOT_STARTED = "Not started"
    WORKING = "Working"
    FINISHED = "Finished"
    OUT_OF_TIME = "Out of time"
    ON_PAPER = "On paper"


@dataclass(frozen=True)
class Seat:
    student: Enrolment
    sitting: Sitting
    state: State
    minutes_left: int | None
    extra_minutes: int
    saved_at: datetime | None
    warnings: list[str]


def whole_minutes(time: timedelta) -> int:
    return ceil(time / timedelta(minutes=1))


def seats(exam: Assignment) -> list[Seat]:
    now, timetable = timezone.now(), Timetable(exam)
    graded = exam.sittings.filter(kind=Sitting.Kind.GRADED)
    events = Event.objects.filter(sitting__assignment=exam, kind__in=[*WARNINGS])
    noted = set(events.values_list("sitting", "kind"))
    sittings = {sitting.enrolment_id: sitting for sitting in graded}
    drafts = Draft.objects.filter(variant__sitting__assignment=exam)
    saved = dict(drafts.values_list("variant__sitting").annotate(Max("saved_at")))
    late = set(uncounted(exam).values_list("variant__sitting", flat=True))
    found = []
    for student in exam.course.enrolments.students().select_related("user").order_by("user__name"):
        sitting = sittings.get(student.pk) or Sitting()
        ends = sitting.deadline if sitting.is_running(now) else None
        warnings = [words for kind, words in WARNINGS.items() if (sitting.pk, kind) in noted]
        seat = Seat(
            student=student,
            sitting=sitting,
            state=_state(sitting, now),
            minutes_left=whole_minutes(ends - now) if ends else None,
            extra_minutes=whole_minutes(timetable.extra(student)),
            saved_at=saved.get(sitting.pk),
            warnings=[*warnings, "Late work"] if sitting.pk in late else warnings,
        )
        found.append(seat)
    return found


def _state(sitting: Sitting, now: datetime) -> State:
    if sitting.deadline is None:
        return State.ON_PAPER if sitting.started_at else State.NOT_STARTED
    if sitting.finished_at:
        return State.FINISHED
    return State.WORKING if sitting.is_running(now) else State.OUT_OF_TIME
