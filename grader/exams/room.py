"""The whole class as an invigilator sees it, in a constant number of queries."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum
from math import ceil

from django.db.models import Count, Max, Q
from django.utils import timezone

from grader.assignments.models import Assignment, Sitting
from grader.courses.models import Enrolment
from grader.exams.models import Event
from grader.exams.timing import Timetable
from grader.submissions.closing import uncounted
from grader.submissions.models import Draft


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
    graded = exam.sittings.filter(kind=Sitting.Kind.GRADED).annotate(
        refused=Count("events", filter=Q(events__kind=Event.Kind.REFUSED)),
        moved=Count("events", filter=Q(events__kind=Event.Kind.MOVED)),
    )
    sittings = {sitting.enrolment_id: sitting for sitting in graded}
    drafts = Draft.objects.filter(variant__sitting__assignment=exam)
    saved = dict(drafts.values_list("variant__sitting").annotate(Max("saved_at")))
    late = set(uncounted(exam).values_list("variant__sitting", flat=True))
    found = []
    for student in exam.course.enrolments.students().select_related("user").order_by("user__name"):
        held = sittings.get(student.pk)
        sitting = held or Sitting()
        ends = sitting.deadline if sitting.is_running(now) else None
        warnings = {
            "Wrong network": held and held.refused,
            "Moved": held and held.moved,
            "Late work": sitting.pk in late,
        }
        seat = Seat(
            student=student,
            sitting=sitting,
            state=_state(sitting, now),
            minutes_left=whole_minutes(ends - now) if ends else None,
            extra_minutes=whole_minutes(timetable.extra(student)),
            saved_at=saved.get(sitting.pk),
            warnings=[warning for warning, holds in warnings.items() if holds],
        )
        found.append(seat)
    return found


def _state(sitting: Sitting, now: datetime) -> State:
    if sitting.deadline is None:
        return State.ON_PAPER if sitting.started_at else State.NOT_STARTED
    if sitting.finished_at:
        return State.FINISHED
    return State.WORKING if sitting.is_running(now) else State.OUT_OF_TIME
