"""The named mistakes in equilibrium, and the equations that each would give."""

from collections.abc import Iterator

from problems.analysis.linear import Array
from problems.marking.findings import Mistake
from problems.methods.slope_deflection import steps
from problems.methods.slope_deflection.system import System


def mistaken_balances(system: System) -> Iterator[tuple[Mistake, Array, str]]:
    """Each time the whole set, in end moments, with one mistake made."""

    def changed(rows: int | slice, column: int, values: float | Array) -> Array:
        balances = system.balances.copy()
        balances[rows, column] = values
        return balances

    frame = system.frame
    for row, node in enumerate(frame.nodes):
        if node.couple:
            lesson = f"The end moments at {node.joint} add up to the couple applied there"
            yield steps.COUPLE_OMITTED, changed(row, -1, 0.0), f"{lesson}, not to zero."
            yield steps.COUPLE_SIGN, changed(row, -1, node.couple), f"{lesson}, in the same sense."
        for end in node.ends if len(node.ends) > 1 else ():
            lesson = f"Every member that turns with {node.joint} counts, and M{end} is left out."
            yield steps.END_OMITTED, changed(row, system.index[end], 0.0), lesson
    shears = slice(len(frame.nodes), None)
    whole = system.balances[shears, -1]
    if not whole.any():
        return
    lesson = (
        "The load is on the wrong side of the equation. Draw each column as a free body, and "
        "check which way its end moments push the storey above."
    )
    yield steps.SHEAR_LOAD_SIGN, changed(shears, -1, -whole), lesson
    lesson = (
        "A load is left out. The shears balance every load that moves with the sway, including "
        "the share of any load on a column itself."
    )
    yield steps.SHEAR_LOAD_OMITTED, changed(shears, -1, 0.0), lesson
    for load in dict.fromkeys(load for prop in frame.props for load, _ in prop.loads):
        parts = [
            sum(force for each, force in prop.loads if each == load) / system.divisor(prop)
            for prop in frame.props
        ]
        yield steps.SHEAR_LOAD_OMITTED, changed(shears, -1, whole - parts), lesson
