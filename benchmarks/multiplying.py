"""Multiplying a class inside PostgreSQL, with all its work. Import it after `django.setup()`."""

from django.db import connection, transaction

from grader.accounts.models import User
from grader.assignments.models import Extension, Sitting, Variant
from grader.courses.models import Enrolment, Role
from grader.exams.models import Event, ExtraTime
from grader.gradebook.models import Fingerprint, Grade, GradeChange, Query, Resemblance, Review
from grader.lms.models import Delivery, Member
from grader.mail.models import Letter
from grader.submissions.models import Attempt, Draft, HandMark, Marking, Submission

COPIED = (
    *(User, Letter, Enrolment, Extension, ExtraTime, Sitting, Event, Variant, Fingerprint, Draft),
    *(Submission, Attempt, Marking, HandMark, Grade, GradeChange, Query, Review, Resemblance),
    *(Member, Delivery),
)
NUMBERED = {"username", "name", "email", "student_id", "lms_username", "code", "subject"}
STUDENTS = {
    User: f"id IN (SELECT user_id FROM {Enrolment._meta.db_table} WHERE role = '{Role.STUDENT}')",
    Enrolment: f"role = '{Role.STUDENT}'",
}


def multiply(times: int) -> None:
    """Every student in the database becomes that many, each with a copy of their rows."""
    with transaction.atomic(), connection.cursor() as cursor:
        # Checking foreign keys would take longer than all the rest. This needs a superuser.
        cursor.execute("SET LOCAL session_replication_role = replica")
        for model in COPIED:
            fields, table = model._meta.concrete_fields, model._meta.db_table
            cursor.execute(
                f"INSERT INTO {table} ({', '.join(map(_name, fields))})"
                f" SELECT {', '.join(_copy(field, times) for field in fields)}"
                f" FROM generate_series(1, {times - 1}) AS copy, {table}"
                f" WHERE {STUDENTS.get(model, 'true')}"
            )
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")


def _name(field) -> str:
    return connection.ops.quote_name(field.column)


def _copy(field, times: int) -> str:
    """A copy's id follows from its original's, so that copies refer to one another."""
    target, number = field.related_model, f"(copy + {times * times})"
    by_staff = target is User and field.name != "user"
    if field.primary_key or (target in COPIED and not by_staff):
        return f"md5({_name(field)}::text || {number})::uuid"
    return f"{number} || {_name(field)}" if field.name in NUMBERED else _name(field)
