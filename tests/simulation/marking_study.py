"""Marks simulated sheets for a method: correct ones, ones with a slip or a mistake, and noise.

A student is a function of a problem's data, a random source and a pen, which returns the rows of
a sheet. The same seed gives the same route, so a slip can be put into work that was first right.
"""

import argparse
import random
import re
from collections import defaultdict
from typing import NamedTuple

from problems.generation.generator import generate_distinct
from problems.generation.library import library
from problems.generation.patterns import Dice
from problems.generation.template import read_template
from problems.marking.rubric import score
from problems.methods.grading import mark
from problems.sheets.sheet import Sheet
from problems.structures.faults import ProblemError
from tests.simulation.pen import STYLES, Pen, Slip

LEAST_SLIP = 0.06  # of the largest value in its step; anything less may pass as rounding
CORRECT, SLIP, NAMED, NOISE = "correct", "slip", "named", "noise"
TARGETS = {
    CORRECT: ("Correct sheets with full marks", 1.0),
    SLIP: ("One slip gives one error", 0.99),
    NAMED: ("A named mistake gives one error, with its name", 0.95),
    NOISE: ("Noise scores at most 0.25", 1.0),
}


class Outcome(NamedTuple):
    kind: str
    met: bool
    score: float
    account: str


def templates(method):
    return {e.name: read_template(e.source) for e in library() if e.method == method}


def disagreements(template, count):
    """Among so many draws, fair or not: those whose key the second route does not confirm."""
    dice, found = Dice(1), []
    while len(found) < count:
        try:
            draft = template.draft(dice)
        except ProblemError:  # a requirement is not met
            continue
        problem = template.problem(draft)
        found.append(bool(problem.method.verify(problem)))
    return sum(found)


def study(method, student, mistakes, variants, seed=1):
    """By kind of sheet. `variants` is for each template."""
    outcomes, chance = defaultdict(list), random.Random(seed)
    for template in templates(method).values():
        for problem in generate_distinct(template, variants, seed):
            for outcome in Trial(problem, student, chance).outcomes(mistakes):
                outcomes[outcome.kind].append(outcome)
    return outcomes


def shortfalls(outcomes):
    return [outcome.account for kind in outcomes.values() for outcome in kind if not outcome.met]


class Trial:
    def __init__(self, problem, student, chance):
        self.problem, self.student, self.chance = problem, student, chance
        self.route = chance.random()
        self.habits = {"style": chance.choice(STYLES), "keeps_digits": chance.random() < 0.4}
        self.pen, self.rows = self.work()

    def work(self, **faults):
        pen = Pen(**self.habits, **faults)
        return pen, self.student(self.problem.data, random.Random(self.route), pen)

    def outcomes(self, mistakes):
        yield self.judge(CORRECT, self.rows, lambda errors, total: total == 1 and not errors)
        slip = self.slip()
        rows = self.work(slip=slip)[1]
        yield self.judge(SLIP, rows, lambda errors, total: len(errors) == 1 and total < 1, slip)
        for name in self.chance.sample(mistakes, len(mistakes)):
            pen, rows = self.work(mistake=name)
            if self.shows(pen):
                yield self.judge(NAMED, rows, lambda errors, _, name=name: errors == [name], name)
                break
        yield self.judge(NOISE, self.noise(), lambda _, total: total <= 0.25)

    def scale(self, step):
        return self.pen.valid.get(step) or max(map(abs, self.pen.numbers[step].values()))

    def slip(self):
        """A number that another valid route would give is no slip, and is drawn again."""
        chance, numbers = self.chance, self.pen.numbers
        while True:
            step = chance.choice(list(numbers))
            name, value = chance.choice(list(numbers[step].items()))
            slipped = value * chance.choice([chance.uniform(0.3, 0.9), chance.uniform(1.1, 2.5)])
            valid = self.pen.valid.get((step, name), [value])
            if min(abs(slipped - each) for each in valid) > LEAST_SLIP * self.scale(step):
                return Slip(step, name, slipped - value, chance.random() < 0.8)

    def shows(self, pen):
        """Whether the first step that a mistake changes is changed by more than rounding."""
        for step, numbers in self.pen.numbers.items():
            mistaken = pen.numbers.get(step, {})
            if change := max(abs(mistaken.get(n, 0) - v) for n, v in numbers.items()):
                return change > LEAST_SLIP * self.scale(step)
        return False

    def noise(self):
        def scrambled(row):
            places = [at for at, text in enumerate(row) if re.fullmatch(r"-?[\d.]+", text)]
            size = max((abs(float(row[at])) for at in places), default=0.0)
            noisy = {at: f"{self.chance.uniform(-1.5, 1.5) * size:.2f}" for at in places}
            return [noisy.get(at, text) for at, text in enumerate(row)]

        return [scrambled(row) for row in self.rows]

    def judge(self, kind, rows, meets, cause=""):
        marking = mark(self.problem, Sheet(tuple(map(tuple, rows))))
        total = score(marking).total
        met = meets([error.mistake and error.mistake.name for error in marking.errors], total)
        account = [f"{kind} {cause} {self.habits}: {total}", str(dict(self.problem.data))]
        account += [",".join(row) for row in rows]
        account += [f"* {e.mistake and e.mistake.name}: {e.explanation}" for e in marking.errors]
        return Outcome(kind, met, total, "\n".join(account))


def report(method, student, mistakes, variants, draws, verbose):
    """Prints a method's figures, and says whether every target is met."""
    wrong = {name: disagreements(each, draws) for name, each in templates(method).items()}
    print(f"\n{method}\n\n| Measure | Of | Result |\n|---|---|---|")
    print(f"| The two routes disagree | {draws * len(wrong)} | {sum(wrong.values())} |")
    outcomes, met = study(method, student, mistakes, variants), not any(wrong.values())
    for kind, (measure, target) in TARGETS.items():
        share = sum(outcome.met for outcome in outcomes[kind]) / len(outcomes[kind])
        print(f"| {measure} | {len(outcomes[kind])} | {share:.1%} |")
        met = met and share >= target
    print(f"| Highest score for noise | | {max(each.score for each in outcomes[NOISE]):.2f} |")
    if verbose:
        print(*shortfalls(outcomes), sep="\n\n")
    return met


def main(students):
    """A benchmark's command line. `students` holds each method's student and their mistakes."""
    parser = argparse.ArgumentParser()
    parser.add_argument("--draws", type=int, default=1000)
    parser.add_argument("--variants", type=int, default=100)
    parser.add_argument("--verbose", action="store_true", help="print each sheet that falls short")
    options = vars(parser.parse_args())
    met = [report(method, *student, **options) for method, student in students.items()]
    return 0 if all(met) else 1
