from django.db import models
from django.utils import timezone

from grader.assignments.models import Assignment
from grader.courses.models import Enrolment
from grader.records import Record


class Grade(Record):
    """The one number that every page, PDF and export shows. `grades.update_grade` writes it."""

    assignment = models.ForeignKey(
        Assignment, models.PROTECT, related_name="grades", db_index=False
    )
    enrolment = models.ForeignKey(Enrolment, models.PROTECT, related_name="grades")
    points = models.DecimalField(max_digits=9, decimal_places=2, null=True, blank=True)
    submitted_at = models.DateTimeField(null=True, blank=True)  # the latest work that counts
    revision = models.PositiveIntegerField(default=0)  # raised at every change
    updated_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["assignment", "enrolment"], name="one_grade_a_student")
        ]

    def __str__(self) -> str:
        return f"{self.points} for {self.enrolment_id}"
