"""Simulated sheets, marked by the product and held against what the student really did."""

import random
from collections import Counter
from statistics import median
from typing import NamedTuple

from problems.marking.rubric import score
from problems.methods.grading import mark
from problems.sheets.files import read_sheet
from tests.simulation import trials
from tests.simulation.corpus import QUESTIONS, Corpus, Specimen
from tests.simulation.layout import as_csv

CORRECT, ONE_SLIP, TWO_SLIPS, INVENTED = "correct", "one slip", "two slips", "invented row"
WORTHLESS = ZEROS, NOISE, BORROWED = "zeros", "noise", "another variant"
# The kinds of sheet in every twenty.
MIX = (*[CORRECT] * 7, *[ONE_SLIP] * 7, *[TWO_SLIPS] * 2, *WORTHLESS, INVENTED)
RESHAPED = 0.25  # the share of worked sheets whose question has `ask`, `given` or `stop`
MOST_DRAWS = 2000
NEXT_TO_NOTHING = 0.1  # of the distribution step


class Outcome(NamedTuple):
    number: int
    kind: str
    specimen: Specimen
    trial: trials.Trial
    total: float = float("nan")  # a sheet that could not be marked meets no requirement
    errors: tuple = ()
    distribution: float = 1.0  # the share of that step earned
    crash: str = ""

    @property
    def in_right_steps(self):
        return sorted(e.step for e in self.errors) == sorted(s.site.step for s in self.trial.slips)

    @property
    def names(self):
        return {slip.name for slip in self.trial.slips if slip.name}

    @property
    def named(self):
        return self.names <= {error.mistake.name for error in self.errors if error.mistake}

    @property
    def in_range(self):
        """A slip may leave whole steps undone: the sway, or a table that seems in balance.

        Where steps are given or not asked, the rest weigh more, and so does a slip in one.
        """
        undone = "sway-ignored" in self.names or not self.trial.balances
        undone = undone or bool(self.specimen.problem.ask or self.specimen.problem.given)
        return (0 if undone else 0.6) <= self.total <= 0.99

    @property
    def fits_by_chance(self):
        """Another variant's factors or fixed-end moments are just what an attempt would have."""
        found = [error.mistake for error in self.errors if error.step == "fixed_end_moments"]
        named = bool(found) and all(mistake and mistake.limited for mistake in found)
        return self.kind == BORROWED and (self.trial.alike or named)

    @property
    def full_marks(self):
        return self.total == 1 and not self.errors

    @property
    def fault(self):
        """How the marking falls short of what this sheet deserves, if it does."""
        if self.crash:
            return self.crash.splitlines()[-1][:80]
        if self.kind == CORRECT and not self.full_marks:
            return f"lost marks: {_listed(self.errors[:1])}"
        if self.kind in WORTHLESS:
            why = ", with a foothold by chance" * self.fits_by_chance
            return "" if self.total <= 0.25 else f"scored above 0.25{why}"
        if self.kind == INVENTED:
            return "" if self.distribution <= NEXT_TO_NOTHING else "distribution earned marks"
        made = " and ".join(
            sorted(s.name or f"{s.kind} in {s.site.step}" for s in self.trial.slips)
        )
        if not self.in_right_steps:
            return "not both found" if self.kind == TWO_SLIPS else f"{made}: wrong errors"
        if self.kind == ONE_SLIP and not self.named:
            return f"{made}: not named"
        return f"{made}: score out of range" if self.kind == ONE_SLIP and not self.in_range else ""


class Figure(NamedTuple):
    measure: str
    sheets: int
    value: float
    target: str
    met: bool


def _listed(errors):
    return ", ".join(f"{e.step}/{e.mistake.name if e.mistake else 'unnamed'}" for e in errors)


def run_study(sheets, seed, kinds=MIX, numbers=None):
    """A sheet is the same whichever others are drawn with it, so any can be marked alone."""
    corpus = Corpus(variants=max(3, sheets // 200))
    chosen = ((n, MIX[n % len(MIX)]) for n in numbers or range(sheets))
    return [
        _marked(n, kind, corpus, random.Random(f"{seed}/{n}"))
        for n, kind in chosen
        if kind in kinds
    ]


def _draw(kind, corpus, rng):
    """A problem and a sheet of this kind. Nothing that is drawn depends on the marker."""
    makers = {ZEROS: trials.zeros, NOISE: trials.noise, INVENTED: trials.invented}
    while True:
        plan = trials.draw_slips(rng, 2 if kind == TWO_SLIPS else 1)
        for _ in range(MOST_DRAWS):
            specimen = corpus.draw(rng)
            if kind == BORROWED:
                specimen, other = corpus.draw_pair(rng)
                trial = trials.borrowed(specimen.kinematics, other.kinematics, rng)
            elif kind in makers:
                trial = makers[kind](specimen.kinematics, rng)
            elif kind == CORRECT:
                specimen = _reshaped(specimen, rng)
                trial = trials.correct(specimen.kinematics, rng)
            elif all(trials.could_make(specimen.kinematics, *slip) for slip in plan):
                specimen = _reshaped(specimen, rng)
                trial = trials.slipped(specimen.kinematics, rng, plan)
            else:
                continue
            if trial:
                return specimen, trial
        if kind != TWO_SLIPS:  # some pairs of slips fit no one problem
            raise LookupError(f"No problem suits {kind} {plan}.")


def _reshaped(specimen, rng):
    return specimen.asking(rng.choice(QUESTIONS)) if rng.random() < RESHAPED else specimen


def _marked(number, kind, corpus, rng):
    specimen, trial = _draw(kind, corpus, rng)
    outcome = Outcome(number, kind, specimen, trial)
    try:
        marking = mark(specimen.problem, read_sheet(as_csv(trial.lines).encode(), "sheet.csv"))
        result = score(marking)
    except Exception as error:  # one sheet that breaks the marker must not hide the others
        return outcome._replace(crash=f"{type(error).__name__}: {error}")
    shares = (s.earned / s.possible for s in result.steps if s.step.id == "distribution")
    return outcome._replace(total=result.total, errors=marking.errors, distribution=next(shares, 0))


def figures(outcomes):
    def of(*kinds):
        return [outcome for outcome in outcomes if outcome.kind in kinds]

    def share(measure, group, test, least):
        value = sum(map(test, group)) / len(group) if group else 0.0
        target = f"at least {least:.0%}" if least < 1 else "all"
        return Figure(measure, len(group), value, target, value >= least)

    slipped, named = of(ONE_SLIP), [outcome for outcome in of(ONE_SLIP) if outcome.names]
    earned = median([outcome.distribution for outcome in of(INVENTED)] or [1.0])
    return [
        share("Correct: full marks", of(CORRECT), lambda o: o.full_marks, 1),
        share("One slip: one error, in its step", slipped, lambda o: o.in_right_steps, 0.99),
        share("One named mistake: named", named, lambda o: o.named, 0.95),
        share("One slip: score from 0.6 to 0.99", slipped, lambda o: o.in_range, 0.99),
        share(
            "One slip that got its one error: score from 0.6 to 0.99",
            [outcome for outcome in slipped if outcome.in_right_steps],
            lambda o: o.in_range,
            1,
        ),
        share("Two slips: both and no other", of(TWO_SLIPS), lambda o: o.in_right_steps, 0.95),
        share(
            "Zeros, noise, another variant: 0.25 or less",
            [outcome for outcome in of(*WORTHLESS) if not outcome.fits_by_chance],
            lambda o: o.total <= 0.25,
            1,
        ),
        share(
            "Another variant, with those that have a foothold by chance: 0.25 or less",
            of(BORROWED),
            lambda o: o.total <= 0.25,
            0.95,
        ),
        Figure(
            "Invented row: median share of distribution earned",
            len(of(INVENTED)),
            earned,
            f"at most {NEXT_TO_NOTHING:.0%}",
            earned <= NEXT_TO_NOTHING,
        ),
    ]


def describe(outcome):
    lines = [f"{outcome.kind}, {outcome.specimen.name}: {outcome.fault}", f"Score {outcome.total}"]
    for slip, how in outcome.trial.slips.items():
        lines.append(
            f"Made: {slip.kind}{', repeated' if slip.name and slip.repeated else ''}: {how}"
        )
    for error in outcome.errors:
        cells = " ".join(f"{place.cell.line}:{place.cell.column}" for place in error.places)
        lines.append(f"Found: {_listed([error])} at {cells}: {error.explanation}")
    return "\n".join([*lines, f"Route: {outcome.trial.route}", outcome.crash])


def summarise(outcomes):
    """The failures by kind, the commonest first, each with the numbers of its shortest sheets."""
    failures = sorted((o for o in outcomes if o.fault), key=lambda o: len(o.trial.lines))
    counts = Counter((outcome.kind, outcome.fault) for outcome in failures)
    lines = []
    for (kind, fault), count in counts.most_common():
        numbers = [str(o.number) for o in failures if (o.kind, o.fault) == (kind, fault)]
        lines.append(f"{count:5}  {kind}: {fault}  [{' '.join(numbers[:6])}]")
    return "\n".join(lines)
