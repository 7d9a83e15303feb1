"""Putting an assignment together, and handing it out."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.utils import timezone

from grader.assignments.issuing import issue_to_class
from grader.assignments.models import Assignment, Item, Sitting, Variant
from grader.authoring.models import CourseDefaults, TemplateVersion
from grader.records import document
from problems.structures.faults import ProblemError

MIXED_POOL = "The templates of one pool must all be of the same method."


class NotPossible(Exception):
    """The message tells the instructor why."""


@transaction.atomic
def add_item(assignment: Assignment, pool: Sequence[TemplateVersion], points: Decimal) -> Item:
    if len({version.method for version in pool}) > 1:
        raise NotPossible(MIXED_POOL)
    item = place(Item(assignment=assignment, title=pool[0].title, points=points))
    item.pool.set(pool)
    return item


@transaction.atomic
def place(item: Item) -> Item:
    """Save an item: a new one goes last, and a part straight after its problem."""
    _lock_unpublished(item.assignment)
    if item._state.adding:
        item.position = item.assignment.items.count() + 1
    item.save()
    _renumber(_groups(item.assignment))
    item.refresh_from_db(fields=["position"])
    return item


@transaction.atomic
def move_up(item: Item) -> None:
    groups = _groups(item.assignment)
    index = next(index for index, group in enumerate(groups) if item in group)
    if index:
        groups.insert(index - 1, groups.pop(index))
        _renumber(groups)


@transaction.atomic
def set_problem(item: Item, pool: Sequence[TemplateVersion], keys: Mapping[str, Any]) -> None:
    """Change what the variants are drawn from. Those drawn before, which nobody has started, go."""
    _lock_unpublished(item.assignment)
    stored = Item.objects.select_for_update().get(pk=item.pk)
    item.adjustments = document(keys=dict(keys))
    if stored.adjustments != item.adjustments or set(pool) != set(stored.pool.all()):
        item.variants.all().delete()
        item.pool.set(pool)
        item.save(update_fields=["adjustments"])


def follow_edits(assignment: Assignment) -> None:
    """Until its variants are issued, a draft takes each template as it was last edited."""
    if assignment.published_at:
        return
    for item in assignment.items.filter(by_hand=False):
        if not item.variants.exclude(sitting__kind=Sitting.Kind.PREVIEW).exists():
            latest = [version.template.versions.latest("number") for version in item.pool.all()]
            set_problem(item, latest, item.adjustments["keys"])


def on_defaults_saved(instance: CourseDefaults, **_: object) -> None:
    """Staff's previews of a draft must show what the class will be given."""
    Variant.objects.filter(
        sitting__kind=Sitting.Kind.PREVIEW,
        item__assignment__course=instance.course_id,
        item__assignment__published_at=None,
    ).delete()


@transaction.atomic
def remove_item(item: Item) -> None:
    _lock_unpublished(item.assignment)
    item.delete()
    _renumber(_groups(item.assignment))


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
    real = assignment.course.enrolments.filter(stands_in_for=None)
    sittings = assignment.sittings.select_for_update().filter(enrolment__in=real)
    sittings = sittings.exclude(kind=Sitting.Kind.PREVIEW)
    if any(sittings.values_list("started_at", flat=True)):
        raise NotPossible("A student has started, so it stays published. You can close it instead.")
    assignment.published_at = None
    assignment.save(update_fields=["published_at"])


def _groups(assignment: Assignment) -> list[list[Item]]:
    """Each item that stands alone, followed by its parts."""
    items = list(assignment.items.all())
    return [
        [lead, *(part for part in items if part.part_of_id == lead.pk)]
        for lead in items
        if lead.part_of_id is None
    ]


def _renumber(groups: Sequence[Sequence[Item]]) -> None:
    items = [item for group in groups for item in group]
    for position, item in enumerate(items, 1):
        item.position = position
    Item.objects.bulk_update(items, ["position"])


def _lock_unpublished(assignment: Assignment) -> None:
    if Assignment.objects.select_for_update().get(pk=assignment.pk).published_at:
        raise NotPossible("Unpublish the assignment first.")
