"""The blank tables, and an uploaded sheet laid into them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from problems.methods.frames.convention import convention_block
from problems.methods.method import Problem
from problems.methods.slope_deflection import steps
from problems.methods.slope_deflection.layout import SUFFIXES, Layout
from problems.methods.slope_deflection.system import System, system_of
from problems.methods.slope_deflection.worked import FEM_ROW, FINAL_ROW, worked
from problems.sheets.filling import completed
from problems.sheets.form import Arranged, Block, Field, FilledRow, Kind, Row
from problems.sheets.sheet import Sheet
from problems.structures.structure import Convention, Structure

CONVENTION = "convention"
KEYS = ("EI", "θ", "Δ", "ψ", "(", ")")

_TITLES = {step.id: step.title for step in steps.STEPS}
_EQUATION = (Field("Equation", Kind.EXPRESSION),)


def build_form(problem: Problem[Structure]) -> list[Block]:
    blocks = [] if problem.given else [convention_block(problem.subject)]
    for block in _blocks(problem, system_of(problem)):
        rows = tuple(replace(row, step=block.id) for row in block.rows)
        if block.id in problem.given:
            rows = tuple(_given(problem, block))
        if rows and (block.id in problem.given or problem.asks(block.id)):
            grows = block.grows if any(row.free for row in rows) else ()
            blocks.append(replace(block, title=_TITLES[block.id], rows=rows, grows=grows))
    return blocks


def _given(problem: Problem[Structure], block: Block) -> Iterator[Row]:
    helps = {row.label: row.help for row in block.rows}
    for label, texts in worked(problem).rows(block.id):
        if label in helps or block.id == steps.EQUILIBRIUM:
            yield Row(label, helps.get(label, ""), given=texts, step=block.id)


def _blocks(problem: Problem[Structure], system: System) -> Iterator[Block]:
    frame, unit = system.frame, problem.units.moment
    ends = tuple(Field(end, group=end[0]) for end in system.ends)
    pins = {cut.pin for cut in system.shortcuts}
    rows = (Row(FEM_ROW, f"Fixed-end moments, {unit}"),)
    yield Block(steps.FIXED_END, corner="End", columns=ends, rows=rows)
    yield Block(
        steps.MEMBERS,
        corner="End",
        columns=_EQUATION,
        rows=tuple(
            Row(f"M{end}", optional=end in pins or not frame.stiff(end))
            for end in system.ends
            if end[0] not in frame.beyond
        ),
        help=(
            "Each end moment in terms of the unknowns, such as 2EI/5 (2θX + θY − 3Δ/5) − 12.5. "
            "You may type t for θ, D for Δ and psi for ψ. A pinned end may use 3EI/L."
        ),
        symbols=KEYS,
    )
    yield Block(
        steps.EQUILIBRIUM,
        corner="For",
        columns=_EQUATION,
        rows=tuple(Row(balance.label, free=True) for balance in worked(problem).balances),
        grows=("Equation",),
        help=(
            "In any order, in end moments (MXY + MXZ = 0) or in the unknowns. "
            "Add a row for a pinned end if you keep its rotation."
        ),
        symbols=("M", "=", *KEYS),
    )
    released = {cut.column - system.first for cut in system.shortcuts}
    yield Block(
        steps.ROTATIONS,
        corner="Unknown",
        columns=(Field("Value", suffixes=SUFFIXES),),
        rows=tuple(Row(f"EI{s}", optional=n in released) for n, s in enumerate(system.symbols)),
        help="Leave out any that your equations do not use."
        + (" Radians and lengths will do too." if problem.subject.rigidity else ""),
    )
    rows = (Row(FINAL_ROW, f"Final moments, {unit}"),)
    yield Block(steps.FINALS, corner="End", columns=ends, rows=rows)


def arrange(form: Sequence[Block], system: System, layout: Layout, sheet: Sheet) -> Arranged:
    filled = tuple(completed(block, list(_rows(block, system, layout))) for block in form)
    notes = list(sheet.notes)
    if layout.strays:
        listed = ", ".join(map(str, layout.strays[:20])) + ("…" if len(layout.strays) > 20 else "")
        notes.append(f"Nothing was read from these lines of your file: {listed}.")
    return Arranged(filled, tuple(notes))


def _rows(block: Block, system: System, layout: Layout) -> Iterator[FilledRow]:
    if block.id == CONVENTION:
        sign = layout.declared or system.frame.sign
        yield FilledRow(0, "", (next(sense.value for sense in Convention if sense.sign == sign),))
    elif block.id in (steps.FIXED_END, steps.FINALS):
        yield FilledRow(0, "", tuple(layout.typed(block.id, end).text for end in system.ends))
    elif block.first_free is not None:
        yield from (FilledRow(0, typed.label, (typed.text,)) for typed in layout.equations)
        yield from (FilledRow(0, row.label, ()) for row in block.rows if not layout.equations)
    elif block.id != steps.EQUILIBRIUM:
        for index, row in enumerate(block.rows):
            name = row.label.removeprefix("M" if block.id == steps.MEMBERS else "EI")
            typed = layout.typed(block.id, name)
            chord = "ψ" in typed.label and not typed.blank and "=" not in typed.text
            yield FilledRow(index, "", (f"ψ = {typed.text}" if chord else typed.text,))
