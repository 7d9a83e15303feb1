"""How fairly the simulated student's sheets are marked."""

import random
import re
from collections import Counter

import numpy as np

from problems.marking.rubric import score
from problems.methods.grading import mark
from problems.methods.loading import problem_from_data
from problems.sheets.sheet import Sheet
from tests.simulation.slope_deflection.student import STEPS, Student


def scrambled(rows, rng):
    """The same lines, with every number replaced."""

    def noise(_):
        return f"{rng.choice([1, 10, 100]) * rng.random():.2f}"

    return [(row[0], *(re.sub(r"(?<![ΔDa])\d[\d.e]*", noise, t) for t in row[1:])) for row in rows]


class Study:
    def __init__(self):
        self.counts = Counter()
        self.noise = []
        self.failures = []

    def add(self, data, seed):
        """One correct sheet, one with a slip, and one of noise."""
        data = {key: value for key, value in data.items() if key != "also"}
        problem = problem_from_data(data | {"method": "slope-deflection"})
        rng = random.Random(seed)
        correct = Student(data, rng)
        marking = mark(problem, Sheet(tuple(correct.rows)))
        self.count("correct", score(marking).total == 1, correct, marking)
        noise = Sheet(tuple(scrambled(correct.rows, rng)))
        self.noise.append(score(mark(problem, noise)).total)
        try:
            careless = Student(data, rng, rng.choice(STEPS))
        except np.linalg.LinAlgError:
            return
        if careless.slipped:
            marking = mark(problem, Sheet(tuple(careless.rows)))
            found = [error.step for error in marking.errors]
            self.count("slip", found == [careless.slip], careless, marking)

    def count(self, kind, fair, student, marking):
        self.counts[kind] += 1
        self.counts[f"fair {kind}"] += fair
        if not fair:
            self.failures.append((student.slip, student.rows, marking.errors))
