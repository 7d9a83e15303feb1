"""The blank tables. They show what is asked, what is given, and what the asked steps rest on."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle, islice

from problems.methods.frames.frame import frame_of
from problems.methods.method import Problem
from problems.methods.moment_distribution import steps, writing
from problems.methods.moment_distribution.options import stop_of
from problems.methods.moment_distribution.worked import WorkedTable, worked
from problems.sheets.form import Block, Field, Kind, Row
from problems.structures.structure import Convention, Structure

CONVENTION, LOADS, SWAY, FACTORS, FINALS = "convention", "loads", "sway", "sway-factors", "finals"
WORKING_LABELS = ("Bal", "CO")
USUAL_CYCLES = 4


def build_form(problem: Problem[Structure]) -> list[Block]:
    return [block for block in _Form(problem).blocks() if block.rows]


class _Form:
    def __init__(self, problem: Problem[Structure]) -> None:
        self.problem = problem
        self.frame = frame_of(problem)
        self.units = problem.units
        self.columns = tuple(Field(end, group=end[0]) for end in self.frame.ends)
        self.props = len(self.frame.sways)
        self.supplied = set(problem.given)
        later = (steps.DISTRIBUTION, steps.SUMS, steps.HOLDING, steps.SWAY_FACTOR)
        if self.props and not problem.asks(steps.SWAY_MOMENTS) and any(map(self._shows, later)):
            self.supplied.add(steps.SWAY_MOMENTS)  # they mean nothing until a sway is assumed

    def _shows(self, step: str) -> bool:
        return self.problem.asks(step) or step in self.supplied

    def blocks(self) -> Iterator[Block]:
        if (
            not self.supplied
            - {steps.FACTORS}
            - ({steps.SWAY_MOMENTS} if not self.props else set())
        ):
            yield self._convention()
        rows = (*self._factor_rows(), *self._table_rows(None))
        title = "No sway" if self.props and rows else ""
        yield self._table(LOADS, title, rows)
        if not self.props:
            return
        yield from self._sway_tables()
        if self._shows(steps.SWAY_FACTOR):
            row = Row("k", "Sway factor", self._numbered("Sway"), step=steps.SWAY_FACTOR)
            if steps.SWAY_FACTOR in self.supplied:
                row = replace(row, given=writing.sway_factor_row(worked(self.problem))[1:])
            yield Block(FACTORS, "Sway factor", rows=(row,))
        if self._shows(steps.FINALS):
            row = Row("Final", f"Final moments, {self.units.moment}", step=steps.FINALS)
            if steps.FINALS in self.supplied:
                row = replace(row, given=writing.final_row(worked(self.problem))[1:])
            yield Block(FINALS, "Final moments", "End", self.columns, (row,))

    def _convention(self) -> Block:
        field = Field(
            "End moments",
            Kind.CHOICE,
            tuple(convention.value for convention in Convention),
            self.problem.subject.positive.value,
        )
        row = Row("Positive", "The sense in which your end moments are positive", (field,))
        return Block(CONVENTION, rows=(replace(row, optional=True),))

    def _table(self, name: str, title: str, rows: tuple[Row, ...]) -> Block:
        grows = WORKING_LABELS if any(row.free for row in rows) else ()
        return Block(name, title, "End", self.columns, rows, grows)

    def _sway_tables(self) -> Iterator[Block]:
        if steps.SWAY_MOMENTS in self.supplied:
            for number, table in enumerate(worked(self.problem).sways, 1):
                yield self._table(
                    f"{SWAY}-{number}", f"Sway {number}", self._table_rows(table, True)
                )
        elif self.problem.asks(steps.SWAY_MOMENTS):
            rows = self._table_rows(None, True)
            if self.frame.reflection and self.problem.asks(steps.FACTORS):
                own = "Distribution factors, only if they differ from the first table's"
                rows = (Row("DF", own, optional=True, step=steps.FACTORS), *rows)
            yield replace(
                self._table(SWAY, "Sway", rows),
                repeats=self.props,
                copies=self.props,
                help="Assume a sway of any size. Leave the table blank if your route needs none.",
            )

    def _factor_rows(self) -> Iterator[Row]:
        row = Row("DF", "Distribution factors", step=steps.FACTORS)
        if steps.FACTORS in self.supplied:
            yield replace(row, given=writing.factor_row(worked(self.problem))[1:])
        elif self.problem.asks(steps.FACTORS):
            yield Row("K", "Stiffness, not marked", optional=True, step=steps.FACTORS)
            yield row
        elif self.problem.asks(steps.DISTRIBUTION):
            yield replace(row, help="Distribution factors, not marked", optional=True)

    def _table_rows(self, table: WorkedTable | None, swaying: bool = False) -> tuple[Row, ...]:
        """`table` is the worked one, where something of it is given."""
        if table is None and not swaying and self.supplied:
            table = worked(self.problem).loads
        start, *working, sums = writing.table_rows(table) if table else [(), ()]
        moment = self.units.moment
        opening = steps.SWAY_MOMENTS if swaying else steps.FIXED_END
        summing = steps.SUMS if self.props else steps.FINALS
        meaning = "Sums" if self.props else "Final moments"
        rows = [self._row("FEM", f"Fixed-end moments, {moment}", opening, start[1:])]
        if not rows[0] and self.problem.asks(steps.DISTRIBUTION):
            rows = [Row("FEM", "Fixed-end moments, not marked", optional=True, step=opening)]
        if steps.DISTRIBUTION in self.supplied:
            rows += [
                Row(r[0], given=tuple(t or "-" for t in r[1:]), step=steps.DISTRIBUTION)
                for r in working
            ]
        elif self.problem.asks(steps.DISTRIBUTION):
            count = 2 * (stop_of(self.problem).cycles or USUAL_CYCLES)
            labels = islice(cycle(WORKING_LABELS), count)
            rows += [Row(label, free=True, step=steps.DISTRIBUTION) for label in labels]
        rows.append(self._row("Sum", f"{meaning}, {moment}", summing, sums[1:]))
        if self.props:
            label, what = ("F", "this sway") if swaying else ("R", "the frame still")
            forces = tuple(table.forces) if table else ()
            row = self._row(
                label, f"Force that holds {what}, {self.units.force}", steps.HOLDING, forces
            )
            rows.append(row and replace(row, fields=self._numbered("Prop")))
        return tuple(filter(None, rows))

    def _row(self, label: str, meaning: str, step: str, given: tuple[str, ...]) -> Row | None:
        if not self._shows(step):
            return None
        return Row(label, meaning, given=given if step in self.supplied else (), step=step)

    def _numbered(self, word: str) -> tuple[Field, ...]:
        return tuple(Field(f"{word} {number}") for number in range(1, self.props + 1))
