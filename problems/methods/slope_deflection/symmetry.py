"""What a student may assume of a symmetric frame whose loads are symmetric or antisymmetric."""

from typing import NamedTuple

import numpy as np

from problems.analysis.linear import Array
from problems.methods.slope_deflection.system import System


class Symmetry(NamedTuple):
    """Each end's moment and rotation are `sign` times its image's. 0 assumes nothing."""

    sign: int
    images: dict[str, str]
    relations: Array  # among the unknowns
    folding: Array  # a vector times this has the image's unknowns replaced


def no_symmetry(system: System) -> Symmetry:
    return Symmetry(0, {}, np.zeros((0, system.size)), np.identity(system.size))


def symmetries(system: System) -> list[Symmetry]:
    """No assumption first; then the one that the true answer bears out, if either does."""
    images = system.frame.reflection
    found = [no_symmetry(system)]
    for sign in (-1, 1) if images else ():
        spans = [end for end in system.ends if system.frame.stiff(end)]
        relations = np.array(
            [
                part(images[end]) - sign * part(end)
                for end in spans
                for part in (system.rotation, system.chord)
            ]
        ).reshape(-1, system.size)
        moments = [system.finals[images[end]] - sign * system.finals[end] for end in system.ends]
        turns = np.abs(relations) @ system.sizes
        if np.allclose(moments, 0, atol=1e-7 * system.sizes[0]) and np.all(
            np.abs(relations @ system.solution) <= 1e-7 * turns
        ):
            found.append(_folded(system, sign, relations))
    return found[:2]


def _folded(system: System, sign: int, relations: Array) -> Symmetry:
    folding, kept = np.identity(system.size), []
    for relation in relations:
        row = relation @ folding
        columns = np.flatnonzero(np.abs(row[:-1]) > 1e-7 * np.abs(relation[:-1]).max())
        if columns.size:
            kept.append(row)
            folding -= np.outer(folding[:, columns[-1]], row / row[columns[-1]])
    return Symmetry(sign, system.frame.reflection, np.reshape(kept, (-1, system.size)), folding)
