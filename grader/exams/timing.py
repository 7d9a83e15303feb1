"""Each student's deadline: the earlier of time limit and closing, plus their extra time."""

from collections.abc import Collection
from datetime import UTC, datetime, timedelta
from decimal import Decimal

from django.db import transaction
from django.utils import timezone

from grader.accounts.models import User
from grader.assignments.building import NotPossible
from grader.assignments.deadlines import Deadlines
from grader.assignments.models import Assignment, Sitting
from grader.courses.models import Enrolment
from grader.exams.models import Event, ExtraTime

MARKS_OUT = "The marks are released, so nobody can go back in. Hold them back first."


class Timetable:
    """Everyone's time at one exam, from two queries."""

    def __init__(self, exam: Assignment) -> None:
        self.exam, self._terms = exam, Deadlines([exam])
        self._extra = {each.enrolment_id: each for each in exam.extra_times.all()}

    def extra_time(self, student: Enrolment) -> ExtraTime:
        """Unsaved if they have none."""
        none = ExtraTime(assignment=self.exam, enrolment=student)
        return self._extra.setdefault(student.pk, none)

    def extra(self, student: Enrolment) -> timedelta:
        held = self._extra.get(student.pk)
        return held.beyond(self.exam.time_limit) if held else timedelta()

    def deadline(self, student: Enrolment, started_at: datetime) -> datetime:
        by_limit = started_at.astimezone(UTC) + timedelta(minutes=self.exam.time_limit)
        closes_at = self._terms.of(self.exam, student).closes_at or by_limit
        return min(by_limit, closes_at.astimezone(UTC)) + self.extra(student)


def locked(exam: Assignment) -> Assignment:
    """As it now stands. Starts and changes of time take turns, so that none misses another."""
    return Assignment.objects.select_for_update(no_key=True).get(pk=exam.pk)


@transaction.atomic
def set_extra_time(
    exam: Assignment, student: Enrolment, factor: Decimal, minutes: int, by: User
) -> None:
    """It replaces what they had, apart from any that invigilators added."""
    exam = locked(exam)
    given = {"factor": factor, "minutes": minutes}
    exam.extra_times.update_or_create(enrolment=student, defaults=given)
    _retime(exam, by, "Extra time was set")


@transaction.atomic
def add_for_all(exam: Assignment, minutes: int, by: User) -> int:
    """Returns how many gain by it: not those who chose to finish, or ran out too long ago."""
    exam, now, more = locked(exam), timezone.now(), timedelta(minutes=minutes)
    begun = {sitting.enrolment_id: sitting for sitting in _begun(exam)}
    since = now if exam.shows_marks else now - more
    students = [
        student
        for student in exam.course.enrolments.students()
        if student.pk not in begun or begun[student.pk].is_running(since)
    ]
    _add(exam, students, more)
    _retime(exam, by, f"{minutes} min added for everyone")
    return len(students)


@transaction.atomic
def add_for_one(exam: Assignment, student: Enrolment, minutes: int, by: User) -> None:
    """One who has finished is let back in; one whose time is up has the minutes from now."""
    exam, now, more = locked(exam), timezone.now(), timedelta(minutes=minutes)
    reason = f"{minutes} min added"
    for sitting in _begun(exam, enrolment=student):
        if sitting.started_at and not sitting.is_running(now):
            if exam.shows_marks:
                raise NotPossible(MARKS_OUT)
            more += max(timedelta(), now - Timetable(exam).deadline(student, sitting.started_at))
            reason = f"Let back in, with {reason}"
            Sitting.objects.filter(pk=sitting.pk).update(finished_at=None)
    _add(exam, [student], more)
    _retime(exam, by, reason)


@transaction.atomic
def on_times_changed(
    assignment: Assignment, by: User | None = None, reason: str = "", **_: object
) -> None:
    if assignment.is_exam:
        _retime(locked(assignment), by, reason or "The exam's settings changed")


def _add(exam: Assignment, students: Collection[Enrolment], more: timedelta) -> None:
    timetable = Timetable(exam)
    extras = [timetable.extra_time(student) for student in students]
    for extra in extras:
        extra.added += more
    ExtraTime.objects.bulk_create(
        extras, update_conflicts=True, update_fields=["added"], unique_fields=["id"]
    )


def _retime(exam: Assignment, by: User | None, reason: str) -> None:
    """Nobody who may have seen their marks is let back in, and no past deadline is rewritten."""
    timetable, now = Timetable(exam), timezone.now()
    moved, events = [], []
    for sitting in _begun(exam, finished_at=None):
        deadline = timetable.deadline(sitting.enrolment, sitting.started_at or now)
        reopens = deadline > now and not exam.shows_marks
        if deadline != sitting.deadline and (sitting.is_running(now) or reopens):
            sitting.deadline = max(deadline, now)
            moved.append(sitting)
            detail = f"{reason[:200]}. {ends_at(sitting)}"
            events.append(Event(sitting=sitting, kind=Event.Kind.RETIMED, detail=detail, by=by))
    Sitting.objects.bulk_create(  # the time that bulk_update takes grows as the square of the class
        moved, update_conflicts=True, update_fields=["deadline"], unique_fields=["id"]
    )
    Event.objects.bulk_create(events)


def ends_at(sitting: Sitting) -> str:
    ends = timezone.localtime(sitting.deadline, sitting.assignment.course.zone)
    return f"Time ends at {ends:%H:%M:%S %Z}."


def _begun(exam: Assignment, **conditions: object) -> list[Sitting]:
    """Locked, so that no draft is closed on a deadline that is about to move."""
    begun = exam.sittings.filter(deadline__isnull=False, **conditions)
    return list(begun.select_for_update(of=["self"], no_key=True).select_related("enrolment"))
