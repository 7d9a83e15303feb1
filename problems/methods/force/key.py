"""The exact working for any valid choice of redundants."""

from collections.abc import Iterator

import numpy as np

from problems.analysis.flexibility import Deformation, Release
from problems.analysis.linear import Array
from problems.methods.force.task import (
    CONSTANT,
    EQUALS,
    EXTENSIONS,
    FLEXIBILITY,
    LOADS,
    Slot,
    Task,
    Term,
    equation_row,
)


def term_value(release: Release, term: Term, deformation: Deformation) -> float:
    if isinstance(term.cause, int):
        return float(release.coefficients(deformation)[term.at, term.cause])
    if term.cause == LOADS:
        return float(release.gaps(deformation)[term.at])
    return float(release.work(release.model.extensions)[term.at])


def spring_part(release: Release, term: Term) -> float:
    """What flexible supports add to a term."""
    springs = release.model.supports._replace(initial=np.zeros(len(release.model.names)))
    return 0.0 if term.cause == EXTENSIONS else term_value(release, term, springs)


def settlement(release: Release) -> tuple[Array, Array]:
    """At each redundant: what the other supports' movements cause, and its own support's."""
    model = release.model
    rows = [model.index[name] for name in release.redundants]
    own = -model.supports.initial[rows] * release.senses + 0.0
    whole = release.work(model.supports.initial)
    return np.where(np.isclose(whole, -own, rtol=1e-9, atol=0), 0.0, whole + own), own


def truss_columns(task: Task, release: Release) -> dict[str, Array]:
    """By heading, with a value for each of the model's unknowns."""
    model = task.model
    flexibility = np.diag(model.bare.matrix)
    units = {task.unit(i): release.units[:, i] for i in range(task.degree)}
    known = {FLEXIBILITY: flexibility, "e": model.extensions, "P": release.loaded, **units}
    stretched: dict[int | str, Array] = {LOADS: release.loaded * flexibility}
    stretched[EXTENSIONS] = model.extensions
    stretched |= {i: unit * flexibility for i, unit in enumerate(release.units.T)}
    products = {task.product(t): release.units[:, t.at] * stretched[t.cause] for t in task.terms}
    return {heading: known[heading] for heading in task.table} | products


def worked_numbers(task: Task, release: Release) -> dict[Slot, float]:
    return {slot: float(value) + 0.0 for slot, value in _numbers(task, release)}


def _numbers(task: Task, release: Release) -> Iterator[tuple[Slot, float]]:
    model = task.model
    for heading, column in truss_columns(task, release).items() if task.truss else ():
        yield from (((name, heading), column[model.index[name]]) for name in task.structure.members)
    for term in task.terms:
        yield task.term_slot(term), task.rigidity * term_value(release, term, model.bare)
    coefficients = task.rigidity * release.coefficients(model.flexibility)
    own = settlement(release)[1]
    gaps = release.gaps(model.flexibility)
    constants = np.where(np.isclose(gaps, -own, rtol=1e-9, atol=0), 0.0, gaps + own)
    for index, unknown in enumerate(task.unknowns):
        row = equation_row(index)
        yield (row, CONSTANT), task.rigidity * constants[index]
        yield from (((row, x), f) for x, f in zip(task.unknowns, coefficients[index], strict=True))
        yield (row, EQUALS), task.rigidity * own[index]
        force = release.forces[model.index[release.redundants[index]]]
        yield (unknown, ""), release.senses[index] * force
    for name in task.forces.finals:
        sign = task.sign(name, task.conventions[0])
        yield task.final_slot(name), sign * release.forces[model.index[name]]
