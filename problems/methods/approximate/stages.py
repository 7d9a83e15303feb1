"""The steps that every approximate method has, each in its own place and by its own rule."""

from problems.marking.findings import Role
from problems.methods.approximate.plan import (
    AXIAL_FORCES,
    BEAM_MOMENTS,
    BEAM_SHEARS,
    COLUMN_MOMENTS,
    Stage,
)

_SIGNED = "Give each moment its sign, as it acts on the end of the member."


def column_moments(weight: float, lesson: str) -> Stage:
    words = ("Column moment", "End", "moment", "M")
    return Stage(COLUMN_MOMENTS, "Column moments", weight, Role.FINAL, *words, lesson, _SIGNED)


def beam_moments(weight: float, lesson: str) -> Stage:
    words = ("Beam moment", "End", "moment", "M")
    return Stage(BEAM_MOMENTS, "Beam moments", weight, Role.FINAL, *words, lesson, _SIGNED)


def beam_shears(weight: float, role: Role, lesson: str, corner: str = "Beam") -> Stage:
    words = ("Beam shear", corner, "force", "V")
    return Stage(BEAM_SHEARS, "Beam shears", weight, role, *words, lesson)


def axial_forces(weight: float, role: Role, lesson: str, signs: str = "") -> Stage:
    words = ("Axial force", "Column", "force", "N")
    senses = {"(T)": 1.0, "(C)": -1.0, "(tension)": 1.0, "(compression)": -1.0}
    return Stage(AXIAL_FORCES, "Axial forces", weight, role, *words, lesson, signs, senses)
