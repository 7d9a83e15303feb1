"""Marks the simulated student's sheets: correct ones, and ones with a single slip."""

from random import Random
from typing import NamedTuple

from problems.marking.findings import Marking
from problems.marking.rubric import score
from problems.methods.grading import mark
from problems.sheets.sheet import Sheet
from problems.structures.truss import Truss
from tests.simulation.force.beam import BeamStudent
from tests.simulation.force.pen import Pen
from tests.simulation.force.truss import TrussStudent


class Trial(NamedTuple):
    sheet: Sheet
    marking: Marking
    slip: tuple | None = None

    @property
    def fair(self):
        errors, total = self.marking.errors, score(self.marking).total
        return (len(errors) == 1 and total <= 0.99) if self.slip else (not errors and total == 1)

    @property
    def placed(self):
        return [error.step for error in self.marking.errors] == [self.slip[0]]


def attempt(problem, seed, pen):
    """The same seed takes the same route."""
    student = TrussStudent if isinstance(problem.subject, Truss) else BeamStudent
    lines = student(problem.subject, Random(seed), pen).work()
    sheet = Sheet(tuple(map(tuple, lines)))
    return Trial(sheet, mark(problem, sheet), pen.slip)


def trials(problem, seed):
    """Correct work, and then the same work with one slip."""
    rng = Random(f"pen {seed}")
    pen = Pen(rng.choice([3, 4, 4, 5]), rng.random() < 0.5)
    correct = attempt(problem, seed, pen)
    step = rng.choice(sorted({place[0] for place in pen.numbers}))
    places = [place for place in pen.noticeable() if place[0] == step]
    factor = rng.choice([0.5, 0.7, 1.3, 2, 10])
    slipping = Pen(pen.figures, pen.keeps_digits, rng.choice(places), factor, rng.random() < 0.8)
    slipped = attempt(problem, seed, slipping)
    # A force that is simply known, such as the unit force in a cut member, cannot slip.
    made = slipping.numbers[slipping.slip] != pen.numbers[slipping.slip]
    return correct, slipped if made else None
