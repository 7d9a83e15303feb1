"""What is waiting for staff: queries by mistake, and flagged sheets."""

from collections import defaultdict
from dataclasses import dataclass

from django.db.models import Q, QuerySet

from grader.assignments.models import Assignment
from grader.courses.models import Course
from grader.gradebook.models import Query
from grader.submissions.attention import needing_attention
from grader.submissions.models import Submission


@dataclass(frozen=True)
class Group:
    assignment: Assignment
    topic: str
    mistake: str
    queries: list[Query]

    @property
    def key(self) -> str:
        return f"{self.assignment.pk} {self.mistake or self.topic}"


def course_queries(course: Course) -> QuerySet[Query]:
    return Query.objects.filter(
        submission__variant__item__assignment__course=course,
        submission__variant__sitting__enrolment__stands_in_for=None,
    ).select_related(
        "submission__variant__item__assignment",
        "submission__variant__sitting__enrolment__user",
        "answered_by",
    )


def query_groups(queries: QuerySet[Query]) -> list[Group]:
    """The largest first."""
    groups = defaultdict(list)
    for query in queries.defer("submission__content", "submission__variant__content"):
        groups[query.submission.variant.item.assignment, query.topic, query.mistake].append(query)
    found = [Group(*key, members) for key, members in groups.items()]
    return sorted(found, key=lambda group: -len(group.queries))


def flagged_sheets(course: Course) -> QuerySet[Submission]:
    """Those that nobody has judged yet."""
    flagged = Q(pk__in=needing_attention(course).values("pk")) | Q(resemblance__isnull=False)
    sheets = Submission.objects.filter(
        flagged,
        variant__item__assignment__course=course,
        variant__sitting__enrolment__stands_in_for=None,
        review=None,
    )
    related = (
        "pending",
        "resemblance",
        "variant__item__assignment",
        "variant__sitting__enrolment__user",
    )
    return sheets.select_related(*related).defer("content", "variant__content")


def waiting(course: Course, assignment: Assignment | None = None) -> int:
    queries, sheets = course_queries(course).filter(answered_at=None), flagged_sheets(course)
    if assignment:
        queries = queries.filter(submission__variant__item__assignment=assignment)
        sheets = sheets.filter(variant__item__assignment=assignment)
    return queries.count() + sheets.count()
