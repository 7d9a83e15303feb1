"""The blank tables, and the worked solution's rows for them."""

from collections.abc import Iterator, Mapping, Sequence

from problems.methods.frames.convention import convention_block
from problems.methods.frames.frame import Frame, cleaned, frame_of
from problems.methods.kani import steps
from problems.methods.kani.by_hand import worked_cycles
from problems.methods.kani.options import stop_of
from problems.methods.kani.scheme import Route, column_of, scheme_of, sway_cell, usual_scheme
from problems.methods.kani.storeys import storeys_of
from problems.methods.method import Problem
from problems.sheets.form import Block, Field, Row
from problems.sheets.numbers import format_figures
from problems.structures.structure import Structure

ENDS, JOINTS, COLUMNS, STOREYS, CYCLES, FINALS = (
    "ends",
    "joints",
    "columns",
    "storeys",
    "cycles",
    "finals",
)
FEM, MODIFIED, STIFFNESS, ROTATION = "FEM", "Modified FEM", "K", "Rotation factor"
RESTRAINT, DISPLACEMENT = "Restraint moment", "Displacement factor"
HEIGHT, SHEAR, STOREY_MOMENT = "Reference height", "Storey shear", "Storey moment"
CYCLE, FINAL = "Cycle", "Final"
USUAL_CYCLES = 5

Numbers = Mapping[str, float]


def headings(frame: Frame) -> dict[str, list[str]]:
    """By block."""
    storeys = storeys_of(frame)
    columns = [column for storey in storeys for column in storey.columns.values()]
    groups = scheme_of(frame, Route()).groups
    turning = [cell for group in groups if not group.storey for cell in group.factors]
    return {
        ENDS: list(frame.ends),
        JOINTS: [group.name for group in groups if len(group.name) == 1],
        COLUMNS: columns,
        STOREYS: [storey.name for storey in storeys],
        CYCLES: [*frame.ends, *map(sway_cell, columns)] if turning or columns else [],
        FINALS: list(frame.ends),
    }


def worked_rows(problem: Problem[Structure]) -> dict[str, dict[str, Numbers]]:
    """By block, by label, then by heading."""
    frame = frame_of(problem)
    scheme = usual_scheme(frame)
    factors = {cell: factor for group in scheme.groups for cell, factor in group.factors.items()}
    sums = cleaned({g.name: g.start.of(scheme.starts) for g in scheme.groups}, frame.scale)
    table = [cleaned(row, frame.scale) for row in worked_cycles(scheme, stop_of(problem))]
    modified = {end for pin in scheme.pins for end in (pin, pin[::-1])}
    storeys = [group.storey for group in scheme.groups if group.storey]
    return {
        ENDS: {
            FEM: cleaned(frame.fixed_end, frame.scale),
            MODIFIED: {end: scheme.starts[end] for end in modified},
            STIFFNESS: {end: k for end, k in scheme.stiffnesses.items() if end in factors},
            ROTATION: factors,
        },
        JOINTS: {RESTRAINT: sums},
        COLUMNS: {
            DISPLACEMENT: {column_of(c): f for c, f in factors.items() if c not in frame.ends}
        },
        STOREYS: {
            HEIGHT: {storey.name: storey.height for storey in storeys},
            SHEAR: {s.name: 3 * frame.sign * sums[s.name] / s.height for s in storeys},
            STOREY_MOMENT: sums,
        },
        CYCLES: {f"{CYCLE} {number}": row for number, row in enumerate(table, 1)},
        FINALS: {FINAL: cleaned(scheme.finals_from(table[-1] if table else {}), frame.scale)},
    }


def texts(numbers: Numbers, names: Sequence[str], figures: int = 4) -> tuple[str, ...]:
    return tuple(format_figures(numbers[n], figures) if n in numbers else "" for n in names)


class Form:
    """It shows what is asked, what is given, and unmarked rows that the contributions rest on."""

    def __init__(self, problem: Problem[Structure]) -> None:
        self.problem = problem
        self.frame = frame_of(problem)
        self.headings = headings(self.frame)
        self.worked = worked_rows(problem) if problem.given else {}

    def blocks(self) -> list[Block]:
        unsigned = {steps.ROTATION_FACTORS, steps.DISPLACEMENT_FACTORS}
        own = [block for block in self._tables() if block.rows and block.columns]
        return [convention_block(self.problem.subject)] * (self.problem.given <= unsigned) + own

    def _tables(self) -> Iterator[Block]:
        units, moment = self.problem.units, self.problem.units.moment
        pins = bool(scheme_of(self.frame, Route()).pins)
        released = "With pinned ends let go, if you take 3/4 of their members' stiffness"
        yield self._block(
            ENDS,
            "Member ends",
            "End",
            self._row(ENDS, FEM, f"Fixed-end moments, {moment}", steps.FIXED_END),
            self._row(ENDS, MODIFIED, released, steps.FIXED_END, aside=True) if pins else None,
            self._row(ENDS, STIFFNESS, "I/L, not marked", steps.ROTATION_FACTORS, aside=True),
            self._row(ENDS, ROTATION, "Negative, at joints that turn", steps.ROTATION_FACTORS),
        )
        restraint = self._row(JOINTS, RESTRAINT, f"In {moment}", steps.RESTRAINT)
        yield self._block(JOINTS, "Joints", "Joint", restraint)
        unneeded = "Leave it blank if the frame does not sway"
        factors = self._row(COLUMNS, DISPLACEMENT, unneeded, steps.DISPLACEMENT_FACTORS)
        yield self._block(COLUMNS, "Columns", "Column", factors)
        height = f"Of your own choice, in {units.length}, not marked"
        yield self._block(
            STOREYS,
            "Storeys",
            "Storey",
            self._row(STOREYS, HEIGHT, height, steps.STOREY_MOMENTS, aside=True),
            self._row(STOREYS, SHEAR, f"In {units.force}, not marked", steps.STOREY_MOMENTS, True),
            self._row(STOREYS, STOREY_MOMENT, f"In {moment}", steps.STOREY_MOMENTS),
        )
        yield self._block(CYCLES, "Contributions", "End", *self._cycles())
        finals = self._row(FINALS, FINAL, f"Final moments, {moment}", steps.FINALS)
        yield self._block(FINALS, "Final moments", "End", finals)

    def _block(self, name: str, title: str, corner: str, *rows: Row | None) -> Block:
        columns = tuple(
            Field(each, group=(each[0] if each in self.frame.ends else "Sway") * (corner == "End"))
            for each in self.headings[name]
        )
        kept = tuple(filter(None, rows))
        if not any(row.free for row in kept):
            return Block(name, title, corner, columns, kept)
        advice = "One row to a cycle, with the joints in any order. Write each new value in full."
        return Block(name, title, corner, columns, kept, (CYCLE,), help=advice)

    def _row(
        self, block: str, label: str, meaning: str, step: str, aside: bool = False
    ) -> Row | None:
        problem = self.problem
        if step in problem.given:
            return Row(label, given=self._given(block, label), step=step)
        if problem.asks(step):
            return Row(label, meaning, optional=aside, step=step)
        if problem.asks(steps.ITERATION) and step != steps.FINALS and not aside:
            return Row(label, "Not marked", optional=True, step=step)
        return None

    def _given(self, block: str, label: str) -> tuple[str, ...]:
        return tuple(text or "-" for text in texts(self.worked[block][label], self.headings[block]))

    def _cycles(self) -> list[Row]:
        step = steps.ITERATION
        if step in self.problem.given:
            return [Row(n, given=self._given(CYCLES, n), step=step) for n in self.worked[CYCLES]]
        count = (stop_of(self.problem).cycles or USUAL_CYCLES) * self.problem.asks(step)
        return [Row(CYCLE, free=True, step=step)] * count
