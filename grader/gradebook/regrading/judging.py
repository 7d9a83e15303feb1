"""What each sheet earns under a regrade's rules. Nothing here changes a mark."""

import logging
from collections.abc import Collection, Sequence
from decimal import Decimal
from typing import Any, NamedTuple
from uuid import UUID

from grader.assignments.rubrics import rubric_for
from grader.gradebook.counting import STUDENT, graded_markings
from grader.gradebook.models import Regrade, Remarking
from grader.gradebook.regrading.rules import METHOD, Methods, Rules
from grader.records import to_points
from grader.submissions.documents import score_to_json
from grader.submissions.models import Marking, Submission
from problems.marking.documents import (
    marking_from_json,
    marking_to_json,
    tolerance_from_json,
)
from problems.marking.rubric import score
from problems.methods.grading import mark
from problems.methods.method import Method

log = logging.getLogger(__name__)


class Outdated(NamedTuple):
    """A current marking that the rules would not give as it stands."""

    marking_id: UUID
    submission_id: UUID
    student_id: UUID
    points: Decimal
    worth: Decimal
    method: Method[Any, Any]
    needs_marking: bool  # its findings cannot be used again


class Outcome(NamedTuple):
    old: Outdated
    new: Marking  # unsaved

    @property
    def lowers(self) -> bool:
        """A mark above what the problem is now worth cannot be kept."""
        return self.new.points < self.old.points <= self.old.worth


class Judge:
    """Judges one batch of students, and no sheet twice."""

    def __init__(self, regrade: Regrade, students: Collection[UUID]) -> None:
        self.regrade, self.students = regrade, students
        self.rules = Rules.from_json(regrade.new_rules)
        self.failures = 0
        self.remarkings: list[Remarking] = []  # unsaved
        self._methods = Methods()
        self._judged: dict[UUID, Marking | None] = {}

    def outcomes(self) -> list[Outcome]:
        """For the markings that are current now. A sheet that fails the marker is left out."""
        outdated = self._outdated()
        if fresh := [old for old in outdated if old.marking_id not in self._judged]:
            findings = self._findings(fresh)
            for old in fresh:
                found = findings.get(old.marking_id)
                self._judged[old.marking_id] = self._scored(old, found) if found else None
        return [Outcome(old, new) for old in outdated if (new := self._judged[old.marking_id])]

    def _outdated(self) -> list[Outdated]:
        rules, present = self.rules, self.regrade.assignment
        markings = graded_markings(present, self.students).filter(is_current=True)
        rows = markings.order_by().values_list(
            *("pk", "submission", STUDENT, "points", "scores__total", "submission__variant__item"),
            *("rubric", "tolerance", "marker_version", METHOD, "submission__variant"),
        )
        outdated = []
        for pk, sheet, student, points, share, item, *used, name, variant in rows:
            method, worth = self._methods.of(name, variant), rules.worth.get(item)
            sound = used[1:] == [rules.tolerance, method.version]
            if worth is None or (
                sound and used[0] == rules.rubric and points == _points(share, worth)
            ):
                continue
            if not self._is_newer(*used[:2]):
                outdated.append(Outdated(pk, sheet, student, points, worth, method, not sound))
        return outdated

    def _is_newer(self, rubric: object, tolerance: object) -> bool:
        """Marked by rules that were edited after this regrade began to be applied."""
        present, rules = self.regrade.assignment, self.rules
        return self.regrade.applied_at is not None and (
            (rubric, tolerance)
            == (present.rubric, present.tolerance)
            != (rules.rubric, rules.tolerance)
        )

    def _findings(self, sheets: Sequence[Outdated]) -> dict[UUID, Any]:
        """The stored ones where only the rubric changed, else the preview's, else new ones."""
        ids = [old.marking_id for old in sheets]
        findings = dict(Marking.objects.filter(pk__in=ids).order_by().values_list("pk", "findings"))
        unsound = {old.marking_id: old for old in sheets if old.needs_marking}
        for kept in self.regrade.remarkings.filter(marking__in=list(unsound)):
            if kept.marker_version == unsound[kept.marking_id].method.version:
                findings[kept.marking_id] = kept.findings or findings[kept.marking_id]
                del unsound[kept.marking_id]
        by_submission = {old.submission_id: old for old in unsound.values()}
        # Prefetched, attempts at one variant share it, and the key that it works out.
        for submission in Submission.objects.filter(pk__in=by_submission).prefetch_related(
            "variant"
        ):
            old = by_submission[submission.pk]
            findings[old.marking_id] = self._remarked(submission, old, findings[old.marking_id])
        return findings

    def _remarked(self, submission: Submission, old: Outdated, stored: object) -> object:
        tolerance = tolerance_from_json(self.rules.tolerance)
        try:
            found = marking_to_json(mark(submission.variant.problem, submission.sheet, tolerance))
        except Exception:
            log.exception("Submission %s could not be regraded", submission.pk)
            self.failures += 1
            return None
        self.remarkings.append(
            Remarking(
                regrade=self.regrade,
                marking_id=old.marking_id,
                marker_version=old.method.version,
                findings=None if found == stored else found,
            )
        )
        return found

    def _scored(self, old: Outdated, findings: dict[str, Any]) -> Marking:
        found = marking_from_json(findings)
        scored = score(found, rubric_for(self.rules.rubric, old.method.name))
        return Marking(
            submission_id=old.submission_id,
            marker_version=old.method.version,
            tolerance=self.rules.tolerance,
            rubric=self.rules.rubric,
            findings=findings,
            scores=score_to_json(scored),
            points=_points(scored.total, old.worth),
            flagged=bool(found.flags),
        )


def _points(share: float, worth: Decimal) -> Decimal:
    return to_points(Decimal(str(share)) * worth)
