"""The ways to read a sheet: its redundants, their senses and its sign convention."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from problems.methods.force import steps
from problems.methods.force.cells import Cells, read_cells
from problems.methods.force.form import directions
from problems.methods.force.key import worked_numbers
from problems.methods.force.task import (
    CONSTANT,
    EQUALS,
    FORCE,
    POSITIVE,
    SENSE,
    Task,
    choice_row,
    equation_row,
)
from problems.sheets.labels import label_key, matches
from problems.sheets.sheet import Sheet

MOST_GUESSES = 200  # at the redundants of a sheet that does not name them
MOST_SENSES = 8
_ALIKE = 0.02


class Reading(NamedTuple):
    cells: Cells
    named: tuple[str | None, ...]  # the redundants, as the sheet names them
    redundants: tuple[str, ...]  # those that it is marked by; none if its choice is unstable
    senses: tuple[int, ...]
    convention: str
    declared: bool  # whether that is the problem's convention or was declared


def readings(task: Task, sheet: Sheet) -> Iterator[Reading]:
    cells = read_cells(task, sheet)
    named = tuple(task.forces.named(cells.text((choice_row(i), FORCE))) for i in range(task.degree))
    said = cells.text(POSITIVE).lower().replace("anti", "counter")
    declared = task.conventions[next(iter(matches(said, task.conventions)), 0)]
    conventions = _conventions(task, cells) if declared == task.conventions[0] else [declared]
    for redundants, convention in product(_choices(task, cells, named), conventions):
        for senses in _senses(task, cells, redundants, convention):
            yield Reading(cells, named, redundants, senses, convention, convention == declared)


def _conventions(task: Task, cells: Cells) -> list[str]:
    """The problem's own, and any other that the signs of the final forces do not speak against."""

    def agreement(convention: str) -> float:
        signs = (
            np.sign(cells.entry(task.final_slot(name)).value or 0.0)
            * np.sign(task.key.forces[task.model.index[name]])
            * task.sign(name, convention)
            for name in task.forces.finals
        )
        return float(sum(signs))

    usual = agreement(task.conventions[0])
    return [convention for convention in task.conventions if agreement(convention) >= usual]


def _choices(task: Task, cells: Cells, named: Sequence[str | None]) -> list[tuple[str, ...]]:
    """Working that plainly rests on other redundants than those named is marked by them too."""
    if task.fixed:
        return [task.key.redundants]
    whole = tuple(name for name in named if name)
    complete = len(whole) == task.degree
    valid = [whole] if complete and task.model.can_release(whole) else []
    fit = _fit(task, cells, whole) if valid else 0.0
    if fit < 0.8 and any(cells.text(slot) for slot in _working(task, task.key.redundants)):
        fits = {guess: _fit(task, cells, guess) for guess in _guesses(task, cells, named)}
        best = max(fits, key=fits.__getitem__)
        if fits[best] > max(fit, 0.5 if complete else 0.0):
            return [*valid, best]
    return valid or [() if complete else task.key.redundants]


def _working(task: Task, redundants: Sequence[str]) -> dict[tuple[str, str], float]:
    """The numbers that show which redundants were chosen, and that no scale is likely to alter."""
    numbers = worked_numbers(task, task.model.release(redundants, [1] * task.degree))
    wanted = [(x, "") for x in task.unknowns]
    if task.truss:
        headings = [h for h, step in task.table.items() if step in steps.WORKING]
        wanted += product(task.structure.members, headings)
    else:
        wanted += map(task.term_slot, task.terms)
    return {slot: numbers[slot] for slot in wanted}


def _fit(task: Task, cells: Cells, redundants: Sequence[str]) -> float:
    """The share of the working that has the sizes which these redundants would give."""
    pairs = [(cells.entry(slot).value, true) for slot, true in _working(task, redundants).items()]
    alike = [
        _alike(value, true) or (not task.truss and _alike(value * task.rigidity, true))
        for value, true in pairs
        if value
    ]
    return sum(alike) / max(len(alike), 1)


def _alike(first: float, second: float) -> bool:
    return math.isclose(abs(first), abs(second), rel_tol=_ALIKE)


def _guesses(task: Task, cells: Cells, named: Sequence[str | None]) -> list[tuple[str, ...]]:
    model = task.model
    possible = [name for name in task.forces.choices if model.can_release([name])]

    def likely(index: int) -> list[str]:
        value = cells.entry((task.unknowns[index], "")).value or math.inf
        found = [n for n in possible if _alike(value, task.key.forces[model.index[n]])]
        found += [name for name in possible if name == named[index]]
        for name in possible if task.truss else ():
            unit, load = (cells.entry((name, column)).value for column in (task.unit(index), "P"))
            found += [name] if unit in (1, -1) and not load else []
        return list(dict.fromkeys(found)) or possible

    sets = islice(product(*map(likely, range(task.degree))), 10 * MOST_GUESSES)
    return [task.key.redundants, *islice(filter(model.can_release, sets), MOST_GUESSES)]


def _senses(
    task: Task, cells: Cells, redundants: Sequence[str], convention: str
) -> list[tuple[int, ...]]:
    """Those declared or shown by the unit forces; for the rest, the likeliest first."""
    if not redundants or task.senses_fixed:
        return [task.key.senses if redundants else ()]
    plain = task.model.release(redundants, [1] * task.degree)
    gaps = plain.gaps(task.model.flexibility)
    options: list[tuple[int, ...]] = []
    for index, name in enumerate(redundants):
        words = {label_key(word) or word: sign for word, sign in directions(task, name).items()}
        said = cells.text((choice_row(index), SENSE))
        known = words.get(label_key(said) or said, 0.0)
        if not known and task.truss:
            written = [cells.entry((n, task.unit(index))).value or 0.0 for n in task.model.names]
            agreement = np.sign(written) @ np.sign(plain.units[:, index])
            known = agreement * task.sign(task.forces.finals[0], convention)
        constant, equals, own = (
            cells.entry((equation_row(index), heading)).value or 0.0
            for heading in (CONSTANT, EQUALS, task.unknowns[index])
        )
        value = cells.entry((task.unknowns[index], "")).value or 0.0
        hint = known or (constant - equals) * own * gaps[index] or value * plain.values[index]
        sense = -1 if hint < 0 else 1
        options.append((sense,) if known else (sense, -sense))
    first = [senses[0] for senses in options]
    ranked = sorted(product(*options), key=lambda senses: -np.dot(senses, first))
    return ranked[:MOST_SENSES]
