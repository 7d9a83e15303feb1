"""Joining a course by its code, which needs no mail server."""

from datetime import timedelta

from django.db import transaction
from django.utils.crypto import constant_time_compare, salted_hmac

from grader.accounts.limits import Limit
from grader.accounts.models import User
from grader.accounts.passwords import random_groups
from grader.courses import enrolling
from grader.courses.models import Course, Enrolment, Role
from grader.courses.rosters.headings import folded
from grader.courses.rosters.matching import name_words, same_id

# Only wrong codes count. A class shares an address, so its allowance is far above a class's slips.
WRONG_IN_A_BROWSER = Limit("wrong join codes in a browser", 10, timedelta(minutes=5))
WRONG_AT_AN_ADDRESS = Limit("wrong join codes at an address", 1000, timedelta(minutes=5))
JOINS = Limit("joins of a course", 3000, timedelta(days=1))


class Refused(Exception):
    """The message tells the student what to do."""


class TooManyTries(Refused):
    pass


def new_code() -> str:
    return random_groups(2).upper()


def link_key(code: str) -> str:
    """With it a code cannot have been guessed, so the course's link is never held up."""
    return salted_hmac("join link", code, algorithm="sha256").hexdigest()[:16]


def course_of(typed: str, key: str, browser: str, address: str) -> Course:
    """Raises Refused."""
    letters = folded(typed).upper()
    code = f"{letters[:4]}-{letters[4:]}"
    limits = [(WRONG_IN_A_BROWSER, browser), (WRONG_AT_AN_ADDRESS, address)]
    linked = constant_time_compare(key, link_key(code))
    if not linked and any(limit.reached(who) for limit, who in limits):
        raise TooManyTries("Too many wrong codes. Wait five minutes, or use your course's link.")
    if course := Course.objects.filter(join_code=code).first():
        return course
    for limit, who in limits:
        limit.count(who)
    raise Refused("No course has that code. Check it with your instructor.")


@transaction.atomic
def join(course: Course, user: User, student_id: str) -> Enrolment:
    """`user` may be unsaved, and takes their unused place on the roster. Raises Refused."""
    enrolling.lock(course)
    members = list(course.enrolments.people())
    place = next((each for each in members if each.user_id == user.pk), None)
    if place and not place.dropped_at:
        return place
    place = place or _place_on_roster(members, user.name, student_id)
    if place and place.dropped_at:
        raise Refused("You were dropped from this course. Ask your instructor to restore you.")
    if not JOINS.allows(course.pk):
        raise Refused("Too many people have joined this course today. Tell your instructor.")
    if user._state.adding:
        user.is_demo = any(each.user.is_demo for each in members)
        user.save()
    if place is None:
        return course.enrolments.create(user=user, student_id=student_id)
    # The roster's account is not handed over: its address may let it into other courses.
    unused, place.user = place.user, user
    place.save(update_fields=["user"])
    if not unused.enrolments.exists():
        User.objects.filter(pk=unused.pk).update(is_active=False)
    return place


def _place_on_roster(members: list[Enrolment], name: str, student_id: str) -> Enrolment | None:
    words = name_words(name)
    for each in members:
        if student_id and each.student_id and same_id(each.student_id, student_id):
            if not (_unused(each) and set(words) & set(name_words(each.user.name))):
                raise Refused(
                    "That student ID is in the course already. If it is yours, sign in, "
                    "or give your name as your university has it, or ask your instructor."
                )
            return each
    namesakes = [each for each in members if _unused(each) and name_words(each.user.name) == words]
    if not student_id and any(each.student_id for each in namesakes):
        raise Refused("You seem to be on the class list. Give your student ID too.")
    place = next((each for each in namesakes if not each.student_id), None)
    if place and student_id:
        place.student_id = student_id
        place.save(update_fields=["student_id"])
    return place


def _unused(place: Enrolment) -> bool:
    return place.role == Role.STUDENT and not place.was_staff and place.user.is_newcomer
