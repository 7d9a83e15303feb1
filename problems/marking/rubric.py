"""Turning findings into a score."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from problems.marking.findings import (
    FOLLOWS,
    FORFEIT,
    UNRELATED,
    Error,
    Finding,
    Marking,
    Role,
    Step,
)

LEAST_COST = 0.01  # of the total, for each error
NAMED_MISTAKE_LIMIT = 0.5  # of its step


@dataclass(frozen=True)
class Rubric:
    # By step id, or by "scheme.step" for one scheme alone. Other steps keep the method's weight.
    weights: Mapping[str, float] = field(default_factory=dict)
    follows: float = 1.0  # the share kept by working that follows from a slip
    final_follows: float = 0.5  # the same, for final answers
    waived: frozenset[str] = frozenset()  # named mistakes that cost nothing themselves


@dataclass(frozen=True)
class StepScore:
    step: Step
    earned: float
    possible: float


@dataclass(frozen=True)
class Score:
    """Every figure is a share of the whole problem, from 0 to 1."""

    total: float
    steps: tuple[StepScore, ...]


def score(marking: Marking, rubric: Rubric | None = None) -> Score:
    rubric = rubric or Rubric()
    findings: dict[str, list[Finding]] = {step.id: [] for step in marking.steps}
    for finding in marking.findings:
        findings[finding.step].append(finding)
    weights = _weights(marking, rubric, findings)
    errors = [e for e in marking.errors if not (e.mistake and e.mistake.name in rubric.waived)]
    unrelated = UNRELATED in marking.flags
    lost = {
        step.id: _lost(step, weights[step.id], findings[step.id], errors, rubric, unrelated)
        for step in marking.steps
    }
    # A step that cannot bear the cost of its errors passes the rest to the steps after it.
    scores: list[StepScore] = []
    owed = 0.0
    for step in marking.steps:
        possible = weights[step.id]
        by_share, beyond = lost[step.id]
        earned = max(0.0, possible - by_share)
        owed += beyond
        taken = min(earned, owed)
        owed -= taken
        if possible:
            scores.append(StepScore(step, round(earned - taken, 9), round(possible, 9)))
    return Score(round(min(1.0, sum(step.earned for step in scores)), 6), tuple(scores))


def _weights(
    marking: Marking, rubric: Rubric, findings: Mapping[str, list[Finding]]
) -> dict[str, float]:
    """Weights that add up to 1, after steps with nothing to mark have dropped out."""
    marked = [step for step in marking.steps if any(f.share for f in findings[step.id])]
    chosen = {
        step.id: rubric.weights.get(
            f"{marking.scheme}.{step.id}", rubric.weights.get(step.id, step.weight)
        )
        for step in marked
    }
    if not any(chosen.values()):
        chosen = {step.id: step.weight for step in marked}
    whole = sum(chosen.values()) or 1.0
    return {step.id: chosen.get(step.id, 0.0) / whole for step in marking.steps}


def _lost(
    step: Step,
    weight: float,
    findings: list[Finding],
    errors: list[Error],
    rubric: Rubric,
    unrelated: bool,
) -> tuple[float, float]:
    """What a step loses by its cells' shares, and what fixed and least costs add to that."""
    kept = rubric.final_follows if step.role is Role.FINAL else rubric.follows
    # Where right working on another problem earns nothing, mistaken working must not earn more.
    limits = not unrelated or step.role is Role.OPENING
    whole = missed = 0.0
    for finding in findings:
        whole += finding.share
        if finding.verdict is FOLLOWS:
            missed += finding.share * (1.0 - kept)
        elif finding.verdict is FORFEIT:
            missed += finding.share
    per_share = weight / (whole or 1.0)
    by_share = per_share * missed
    beyond = 0.0
    for error in errors:
        if error.step != step.id:
            continue
        cost = per_share * sum(finding.share for finding in error.findings)
        if error.mistake and error.mistake.cost is not None:
            beyond += error.mistake.cost
            continue
        if limits and error.mistake and error.mistake.limited:
            cost = min(cost, NAMED_MISTAKE_LIMIT * weight)
        by_share += cost
        if not cost or weight > LEAST_COST:
            top_up = max(0.0, LEAST_COST - cost)
            if cost:
                by_share += top_up
            else:
                beyond += top_up
    return by_share, beyond
