"""Adding people to a course, and giving them sign-ins without mail."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import count

from django.contrib.auth.hashers import make_password
from django.db import transaction
from django.db.models.functions import Lower
from django.utils.text import slugify

from grader.accounts.models import User
from grader.accounts.passwords import random_groups
from grader.courses.models import Course, Enrolment, Role


@dataclass(frozen=True)
class Person:
    name: str
    student_id: str = ""
    email: str = ""


@dataclass(frozen=True)
class SignIn:
    """`password` is shown once and never stored. It is empty for one who already had an account."""

    enrolment: Enrolment
    password: str


def create_course(course: Course, instructor: User) -> Enrolment:
    with transaction.atomic():
        course.save()
        return course.enrolments.create(user=instructor, role=Role.INSTRUCTOR)


def enrol(by: Enrolment, people: Iterable[Person], role: Role = Role.STUDENT) -> list[SignIn]:
    """Add those who are not in the course, and bring back any who were dropped."""
    added = (_enrol(by, person, role) for person in people)
    return [sign_in for sign_in in added if sign_in]


def may_reset_password(by: Enrolment, user: User) -> bool:
    """Whoever sets a password can use it, so it must open no course that is not theirs already."""
    if user == by.user or user.is_administrator:
        return False
    if by.user.is_administrator:
        return True
    taught = by.user.enrolments.current().filter(role=Role.INSTRUCTOR).values("course")
    return not user.may_create_courses and not user.enrolments.exclude(course__in=taught).exists()


def reset_password(enrolment: Enrolment) -> SignIn:
    password = random_groups(3)
    enrolment.user.set_password(password)
    enrolment.user.has_issued_password = True
    enrolment.user.save(update_fields=["password", "has_issued_password"])
    return SignIn(enrolment, password)


def _enrol(by: Enrolment, person: Person, role: Role) -> SignIn | None:
    course, password = by.course, ""
    user = _known_user(course, person)
    if user is None:
        password = random_groups(3)
        user = User(
            name=person.name,
            email=person.email,
            password=make_password(password),  # slow, so outside the transaction
            has_issued_password=True,
            can_create_courses=role == Role.INSTRUCTOR,
            is_demo=by.user.is_demo,
        )
    with transaction.atomic():
        if password:
            user.username = _free_username(person)
            user.save()
        enrolment, made = course.enrolments.get_or_create(
            user=user, defaults={"role": role, "student_id": person.student_id}
        )
        if not made and enrolment.dropped_at is None:
            return None
        course.enrolments.filter(pk=enrolment.pk).update(dropped_at=None, role=role)
    return SignIn(enrolment, password)


def _known_user(course: Course, person: Person) -> User | None:
    """An ID alone names a person within one course; elsewhere the name must agree too."""
    users = User.objects.order_by("created_at")
    matches = []
    if person.student_id:
        matches.append(
            users.filter(enrolments__course=course, enrolments__student_id=person.student_id)
        )
    if person.email:
        matches.append(users.alias(address=Lower("email")).filter(address=person.email.lower()))
    if person.student_id:
        matches.append(users.filter(enrolments__student_id=person.student_id, name=person.name))
    elif not person.email:
        matches.append(users.filter(enrolments__course=course, name=person.name))
    return next(filter(None, (match.first() for match in matches)), None)


def _free_username(person: Person) -> str:
    wanted = person.email or person.student_id or slugify(person.name) or "student"
    wanted = User.normalize_username(wanted)[:240]
    names = (wanted if number == 1 else f"{wanted}-{number}" for number in count(1))
    return next(name for name in names if not User.objects.filter(username=name).exists())
