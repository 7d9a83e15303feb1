"""Giving and removing extensions, and telling those who keep the grades."""

from django.db import transaction

from grader.accounts.models import User
from grader.assignments.models import Assignment, Extension
from grader.assignments.signals import deadlines_changed
from grader.courses.models import Enrolment


@transaction.atomic
def grant(extension: Extension) -> None:
    """It replaces any that the same student or section had."""
    assignment = Assignment.objects.select_for_update().get(pk=extension.assignment_id)
    assignment.extensions.filter(enrolment=extension.enrolment, section=extension.section).delete()
    extension.save()
    _announce(extension, extension.granted_by, f"Extension for {extension}")


@transaction.atomic
def revoke(extension: Extension, by: User) -> None:
    extension.delete()
    _announce(extension, by, f"Extension for {extension} removed")


def on_enrolment_saved(instance: Enrolment, created: bool, **_: object) -> None:
    """A student who changes section gains or loses that section's extensions."""
    if created or instance.is_staff:
        return
    by_section = Assignment.objects.filter(
        course=instance.course_id, extensions__section__isnull=False
    )
    for assignment in by_section.distinct():
        deadlines_changed.send(
            Assignment,
            assignment=assignment,
            enrolment_ids=[instance.pk],
            by=None,
            reason="Change of section",
        )


def _announce(extension: Extension, by: User | None, reason: str) -> None:
    if extension.section:
        students = list(extension.section.enrolments.values_list("pk", flat=True))
    else:
        students = [extension.enrolment_id] if extension.enrolment_id else []
    deadlines_changed.send(
        Assignment, assignment=extension.assignment, enrolment_ids=students, by=by, reason=reason
    )
