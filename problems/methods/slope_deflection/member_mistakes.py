"""The named mistakes in a member's equations, and the equations that each would give."""

from collections.abc import Iterator

import numpy as np

from problems.analysis.linear import Array
from problems.marking.findings import Mistake
from problems.methods.frames.fixed_end_mistakes import (
    FEM_SIGN,
    SETTLEMENT_SIGN,
    SETTLEMENT_UNITS,
    UNIT_SLIPS,
)
from problems.methods.slope_deflection import steps
from problems.methods.slope_deflection.system import System

Mistaken = tuple[Mistake, Array, str]


def mistaken_equations(
    system: System, end: str, equations: Array, *, swaying: bool
) -> Iterator[Mistaken]:
    """`equations` are the standard ones; `swaying` is whether any of the student's has a sway."""
    if not system.frame.stiff(end):
        lesson = "Check which way the load turns the overhang."
        yield FEM_SIGN, -equations[system.index[end]], lesson
        return
    rows = [system.index[end], system.index[end[::-1]]]
    near, far = (list(_changes(system, e, equations, swaying)) for e in (end, end[::-1]))
    for (mistake, change, lesson), (_, other, _) in zip(near, far, strict=True):
        changed = equations.copy()
        changed[rows] += change, other
        for route in system.routes(end) if change.any() or other.any() else ():
            yield mistake, system.shortened(end, changed, route), lesson
    yield from _at_the_far_end(system, end, equations)


def _changes(system: System, end: str, equations: Array, swaying: bool) -> Iterator[Mistaken]:
    """What each mistake adds to the standard equation."""
    member, k = system.frame.member[end], system.stiffness(end)
    near, far, chord = system.rotation(end), system.rotation(end[::-1]), -6 * k * system.chord(end)
    elastic = 2 * k * (2 * near + far) + chord
    fixed_end = system.unit(-1, equations[system.index[end], -1] - elastic[-1])
    settlement = system.unit(-1, chord[-1])
    sway = chord - settlement
    lesson = f"The end's own rotation counts twice: 2θ{end[0]} + θ{end[1]}."
    yield steps.NEAR_FAR, 2 * k * (far - near), lesson
    lesson = f"Member {member.name} has its own multiple of I, which belongs in 2EI/L."
    yield steps.IGNORES_INERTIA, elastic * (1 / member.inertia - 1), lesson
    yield steps.FEM_LEFT_OUT, -fixed_end, "Add the fixed-end moment to the rotations' terms."
    yield FEM_SIGN, -2 * fixed_end, "The fixed-end moment goes in with its own sign."
    lesson = "A chord rotation is positive in the same sense as the end moments, and enters as −3ψ."
    yield steps.CHORD_SIGN, -2 * sway, lesson
    yield SETTLEMENT_SIGN, -2 * settlement, lesson
    lesson = "The chord rotation is ψ = Δ/L: the movement is divided by the length once more."
    yield steps.CHORD_LENGTH, chord * (member.length - 1), lesson
    lesson = f"One end of {member.name} moves across it, so its equations need the term −3ψ."
    if swaying:
        yield steps.CHORD_OMITTED, -sway, lesson
    else:
        yield steps.SWAY_IGNORED, -sway, f"Nothing stops this frame from swaying. {lesson}"
    yield steps.CHORD_OMITTED, -settlement, lesson
    for factor in UNIT_SLIPS:
        lesson = "Put EI, the settlement and the length into the same units."
        yield SETTLEMENT_UNITS, (factor - 1) * settlement, lesson


def _at_the_far_end(system: System, end: str, equations: Array) -> Iterator[Mistaken]:
    own, far = equations[system.index[end]], equations[system.index[end[::-1]]]
    pins = [cut for cut in system.shortcuts if cut.pin in (end, end[::-1])]
    for cut in pins:
        lesson = (
            f"The member can turn at {cut.pin[0]}. Keep that rotation as an unknown, or use the "
            "modified equation, with 3EI/L."
        )
        yield steps.PIN_FIXED, np.where(np.arange(system.size) == cut.column, 0.0, own), lesson
    elastic = 3 * system.stiffness(end) * (system.rotation(end) - system.chord(end))
    unchanged = elastic + system.unit(-1, own[-1] - system.equations[system.index[end], -1])
    unchanged += system.unit(-1, system.fixed_end[end])
    if any(cut.pin == end[::-1] for cut in pins):
        lesson = (
            "With 3EI/L the fixed-end moment changes too: take off half of what is released at "
            "the pin."
        )
        yield steps.MODIFIED_FEM, unchanged, lesson
    else:
        lesson = f"3EI/L is only for a far end whose moment is known, and that at {end[1]} is not."
        yield steps.MODIFIED_MISUSED, unchanged, lesson
        yield steps.MODIFIED_MISUSED, own - far / 2, lesson
