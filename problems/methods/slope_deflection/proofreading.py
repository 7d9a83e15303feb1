"""The free check: what cannot be read, and what is left blank. It tells nothing of the key."""

from collections.abc import Iterator

from problems.marking.findings import Remark
from problems.methods.method import Problem
from problems.methods.slope_deflection import steps
from problems.methods.slope_deflection.layout import Layout, Typed, read_layout
from problems.methods.slope_deflection.notation import usual_notation
from problems.methods.slope_deflection.reading import asked_part, parse, vectors
from problems.methods.slope_deflection.system import System, system_of
from problems.methods.slope_deflection.worked import worked
from problems.sheets.numbers import quoted
from problems.sheets.sheet import Sheet
from problems.structures.structure import Structure


def proofread(problem: Problem[Structure], sheet: Sheet) -> Iterator[Remark]:
    system = system_of(problem)
    layout = asked_part(problem, read_layout(system, sheet))
    yield from _unreadable(system, layout)
    for step in steps.STEPS:
        cells = layout.equations if step.id == steps.EQUILIBRIUM else layout.cells[step.id].values()
        expected = problem.asks(step.id) and worked(problem).rows(step.id)
        loaded = step.id != steps.FIXED_END or any(system.fixed_end.values())
        if expected and loaded and all(typed.blank for typed in cells):
            places = tuple(typed.cell for typed in cells)
            yield Remark(places, f"The {step.title.lower()} are blank.")
    yield from _gaps(system, layout)


def _unreadable(system: System, layout: Layout) -> Iterator[Remark]:
    equations, notation = parse(system, layout), usual_notation(system)
    members = [(layout.typed(steps.MEMBERS, e), p, e) for e, p in equations.members.items()]
    for typed, parsed, end in (*members, *((*pair, "") for pair in equations.balances)):
        if isinstance(fault := vectors(notation, parsed, end), str):
            yield Remark((typed.cell,), f"{quoted(typed.text)} could not be read. {fault}")
    for step in (steps.FIXED_END, steps.ROTATIONS, steps.FINALS):
        for entry in (layout.entry(step, name) for name in layout.cells[step]):
            if entry.fault:
                yield Remark((entry.cell,), entry.fault)


def _gaps(system: System, layout: Layout) -> Iterator[Remark]:
    """Ends that were passed over, unless they are pinned, overhang or have a mirror image."""
    frame, pins = system.frame, {cut.pin for cut in system.shortcuts}
    for step, what in ((steps.MEMBERS, "equation"), (steps.FINALS, "final moment")):
        written = {end for end, typed in layout.cells[step].items() if not typed.blank}
        gaps: dict[str, Typed] = {
            end: layout.typed(step, end)
            for end in system.ends
            if frame.stiff(end) and end not in pins
            if written.isdisjoint((end, frame.reflection.get(end, "")))
        }
        if written and gaps:
            cells = tuple(typed.cell for typed in gaps.values() if typed.cell.line)
            yield Remark(cells, f"There is no {what} for {', '.join(gaps)}.")
