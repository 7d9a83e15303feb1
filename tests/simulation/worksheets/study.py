"""Simulated students at work on sheets of labelled results, with or without one slip."""

import csv
import io
from collections import Counter
from random import Random

from problems.generation.generator import generate_distinct
from problems.generation.library import library
from problems.generation.template import read_template
from problems.marking.rubric import score
from problems.methods.grading import mark
from problems.sheets.files import read_sheet


class Pen:
    """Rounds what it writes, and gets one chosen number wrong. Later work uses what it returns."""

    def __init__(self, seed, slip=None):
        self.random = Random(seed)
        self.figures = self.random.choice([3, 3, 4, 6])
        self.error = self.random.choice([0.6, 0.75, 0.85, 1.15, 1.3, 1.5])
        self.slip = slip
        self.rows = []
        self.open_to_slips = []  # line numbers

    def line(self, *cells):
        self.rows.append(cells)

    def slips(self):
        """Whether the next line is the one to get wrong."""
        self.open_to_slips.append(len(self.rows) + 1)
        return self.slip == len(self.rows) + 1

    def write(self, label, value, *, wrong=None, symbol="", may_slip=True):
        if may_slip and self.slips():
            value = value * self.error if wrong is None else wrong
        text = f"{float(f'{round(value, 9):.{self.figures}g}'):.10g}"
        self.line(label, text + symbol)
        return float(text)

    def sheet(self):
        text = io.StringIO()
        csv.writer(text).writerows(self.rows)
        return read_sheet(text.getvalue().encode())


def templates(method):
    return {entry.name: entry.source for entry in library() if entry.method == method}


def variants(source, count, seed=0):
    return generate_distinct(read_template(source), count, seed)


def study(student, problems):
    """Each problem is worked once correctly, and once with a slip in a line chosen at random."""
    tally = Counter()
    for seed, problem in enumerate(problems):
        pen = Pen(seed)
        student(problem.data, pen)
        tally["sheets"] += 1
        tally["full marks"] += score(mark(problem, pen.sheet())).total == 1
        pen = Pen(seed, Random(seed).choice(pen.open_to_slips))
        student(problem.data, pen)
        errors = mark(problem, pen.sheet()).errors
        tally["one error"] += len(errors) == 1
        lines = [place.cell.line for error in errors for place in error.places]
        tally["at the slip"] += len(errors) == 1 and pen.slip in lines
    return tally
