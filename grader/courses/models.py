from typing import Literal
from zoneinfo import ZoneInfo

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse

from grader.records import Record


class Course(Record):
    title = models.CharField(max_length=200)
    term = models.CharField(max_length=100, blank=True)
    time_zone = models.CharField(max_length=64, default="UTC")
    decimal_mark: "models.CharField[str, Literal['.', ',']]" = models.CharField(
        max_length=1, choices={".": "Point, as in 12.5", ",": "Comma, as in 12,5"}, default="."
    )
    join_code = models.CharField(max_length=20, blank=True)  # empty while nobody may join

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["join_code"], condition=~Q(join_code=""), name="one_course_a_join_code"
            )
        ]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("site:course", args=[self.pk])

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)


class Section(Record):
    course = models.ForeignKey(Course, models.CASCADE, related_name="sections")
    name = models.CharField(max_length=100)

    class Meta:
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(fields=["course", "name"], name="one_section_a_name")
        ]

    def __str__(self) -> str:
        return self.name


class Role(models.TextChoices):
    STUDENT = "student"
    ASSISTANT = "assistant"
    INSTRUCTOR = "instructor"


class EnrolmentQuerySet(models.QuerySet["Enrolment"]):
    def current(self) -> "EnrolmentQuerySet":
        return self.filter(dropped_at=None)

    def people(self) -> "EnrolmentQuerySet":
        """Everyone, dropped or not, without the stand-ins of "View as student"."""
        everyone = self.filter(stands_in_for=None).select_related("user", "section")
        return everyone.order_by("user__name", "student_id")

    def students(self) -> "EnrolmentQuerySet":
        """Those who have not been dropped, by name."""
        students = self.current().filter(role=Role.STUDENT).select_related("user", "section")
        return students.order_by("user__name", "student_id")

    def choices(self) -> list[tuple[str, str]]:
        """For a form: each id, with a name that tells namesakes apart."""
        rows = self.values_list("pk", "user__name", "student_id")
        return [(str(pk), f"{name} ({number})" if number else name) for pk, name, number in rows]


class Enrolment(Record):
    """A person's place in a course. Their work belongs to it, and outlasts their being dropped."""

    course = models.ForeignKey(Course, models.CASCADE, related_name="enrolments")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="enrolments")
    role = models.CharField(max_length=20, choices=Role, default=Role.STUDENT)
    section = models.ForeignKey(
        Section, models.SET_NULL, null=True, blank=True, related_name="enrolments"
    )
    student_id = models.CharField("student ID", max_length=64, blank=True)  # text: 00123 stays so
    lms_username = models.CharField(max_length=254, blank=True)  # as a roster gave it
    dropped_at = models.DateTimeField(null=True, blank=True)
    was_staff = models.BooleanField(default=False)  # so that a change of role unprotects nobody
    stands_in_for = models.OneToOneField(  # see `grader.courses.stand_ins`
        "self", models.CASCADE, null=True, blank=True, related_name="+"
    )

    objects = EnrolmentQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["course", "user"], name="one_enrolment_a_person"),
            models.UniqueConstraint(
                fields=["student_id", "course"],
                condition=~Q(student_id=""),
                name="one_enrolment_a_student_id",
            ),
        ]

    def __str__(self) -> str:
        return self.user.name

    @property
    def is_staff(self) -> bool:
        return self.role != Role.STUDENT

    @property
    def is_instructor(self) -> bool:
        return self.role == Role.INSTRUCTOR
