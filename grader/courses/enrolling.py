"""Changes to a course's people."""

from django.db import transaction
from django.utils import timezone

from grader.accounts.models import User
from grader.courses.models import Course, Enrolment, Role


def create_course(course: Course, instructor: User) -> Enrolment:
    with transaction.atomic():
        course.save()
        return course.enrolments.create(user=instructor, role=Role.INSTRUCTOR)


def lock(course: Course) -> None:
    """Until the transaction ends, nobody else imports into the course or joins it."""
    Course.objects.select_for_update(no_key=True).get(pk=course.pk)


def correct(user: User, name: str, email: str, by: User) -> None:
    """Ask `Custody.may_manage` first."""
    if (name, email) != (user.name, user.email):
        if email.lower() != user.email.lower():
            user.keyholder = by
        user.name, user.email = name, email
        user.save(update_fields=["name", "email", "keyholder"])


def drop(person: Enrolment) -> None:
    person.dropped_at = person.dropped_at or timezone.now()
    person.save(update_fields=["dropped_at"])


def restore(person: Enrolment) -> None:
    person.dropped_at = None
    person.save(update_fields=["dropped_at"])
