"""Putting an assignment together, and handing it out."""

from collections.abc import Sequence
from decimal import Decimal

from django.db import transaction
from django.utils import timezone

from grader.assignments.issuing import issue_to_class
from grader.assignments.models import Assignment, Item, Sitting
from grader.authoring.models import TemplateVersion
from problems.structures.faults import ProblemError


class NotPossible(Exception):
    """The message tells the instructor why."""


@transaction.atomic
def add_item(assignment: Assignment, pool: Sequence[TemplateVersion], points: Decimal) -> Item:
    _lock_unpublished(assignment)
    last = assignment.items.last()
    position = last.position + 1 if last else 1
    item = assignment.items.create(position=position, title=pool[0].title, points=points)
    item.pool.set(pool)
    return item


@transaction.atomic
def remove_item(item: Item) -> None:
    _lock_unpublished(item.assignment)
    item.delete()


@transaction.atomic
def delete(assignment: Assignment) -> None:
    _lock_unpublished(assignment)
    assignment.delete()


def publish(assignment: Assignment) -> None:
    if not assignment.items.exists():
        raise NotPossible("Add a problem before you publish.")
    try:
        issue_to_class(assignment)
    except ProblemError as error:
        raise NotPossible(f"The variants could not be made. {error}") from error
    assignment.published_at = assignment.published_at or timezone.now()
    assignment.save(update_fields=["published_at"])


@transaction.atomic
def withdraw(assignment: Assignment) -> None:
    """Only before any student has started, so an unpublished assignment holds nobody's work."""
    graded = assignment.sittings.select_for_update().filter(kind=Sitting.Kind.GRADED)
    if any(graded.values_list("started_at", flat=True)):
        raise NotPossible("A student has started, so it stays published. You can close it instead.")
    assignment.published_at = None
    assignment.save(update_fields=["published_at"])


def _lock_unpublished(assignment: Assignment) -> None:
    if Assignment.objects.select_for_update().get(pk=assignment.pk).published_at:
        raise NotPossible("Unpublish the assignment first.")
