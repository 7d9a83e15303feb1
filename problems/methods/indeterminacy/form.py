"""The answer sheet: one row for each count and degree."""

from typing import NamedTuple

from problems.methods.indeterminacy.counting import count_of
from problems.methods.indeterminacy.steps import COUNTS, KINEMATIC, STABILITY, STATIC, STEPS
from problems.methods.method import Problem
from problems.sheets.form import Block, Field, Kind, Row
from problems.structures.framework import Framework

STABLE, UNSTABLE = "stable", "unstable"


class Line(NamedTuple):
    step: str
    label: str
    help: str


# By the key of its answer.
LINES = {
    "members": Line(COUNTS, "Members", "the number of members"),
    "joints": Line(COUNTS, "Joints", "the number of joints"),
    "reactions": Line(COUNTS, "Reactions", "the number of reaction components"),
    "releases": Line(COUNTS, "Releases", "the number of releases"),
    "external": Line(STATIC, "External", "the external degree of static indeterminacy"),
    "internal": Line(STATIC, "Internal", "the internal degree of static indeterminacy"),
    "static": Line(STATIC, "Total", "the total degree of static indeterminacy"),
    "kinematic": Line(KINEMATIC, "Extensible", "the kinematic degree with axial strain"),
    "kinematic_inextensible": Line(
        KINEMATIC, "Inextensible", "the kinematic degree without axial strain"
    ),
    "stable": Line(STABILITY, "Structure", "whether the structure is stable"),
}


def written(problem: Problem[Framework]) -> dict[str, str]:
    """Each answer that the form has a row for, as it is written there."""
    answers = count_of(problem).answers()
    if problem.subject.truss:
        del answers["releases"]
    texts = {key: str(value) for key, value in answers.items()}
    return texts | {"stable": STABLE if answers["stable"] else UNSTABLE}


def build_form(problem: Problem[Framework], *, whole: bool = False) -> list[Block]:
    """Without the steps that are neither asked nor given, unless it is `whole`."""
    texts = written(problem)
    return [
        Block(
            step.id,
            step.title,
            rows=tuple(
                _row(problem, k, text) for k, text in texts.items() if LINES[k].step == step.id
            ),
        )
        for step in STEPS
        if whole or problem.asks(step.id) or step.id in problem.given
    ]


def _row(problem: Problem[Framework], key: str, text: str) -> Row:
    step, label, words = LINES[key]
    field = Field("", Kind.CHOICE, (STABLE, UNSTABLE)) if step == STABILITY else Field("")
    given = (text,) if step in problem.given else ()
    return Row(label, words.capitalize(), (field,), given, step=step)
