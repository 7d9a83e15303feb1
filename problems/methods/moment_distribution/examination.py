"""Marking a whole sheet under one reading, in the order in which it was worked."""

import numpy as np

from problems.marking.findings import Finding, Place, Verdict
from problems.marking.marker import Marker
from problems.marking.values import Value, exact, scaled
from problems.methods.frames.fixed_end_mistakes import SIGN_CONVENTION
from problems.methods.frames.forces import NEAR_ZERO, force_scale
from problems.methods.method import Problem
from problems.methods.moment_distribution import mistakes, steps
from problems.methods.moment_distribution.factors import examine_factors, unwritten_factors
from problems.methods.moment_distribution.fixed_end import examine_fixed_end
from problems.methods.moment_distribution.holding import examine_forces, force_entries
from problems.methods.moment_distribution.key import can_release, forces_of, open_props, usual_sway
from problems.methods.moment_distribution.layout import MISSING, NO_LINE, Line, Table
from problems.methods.moment_distribution.reading import Reading, sway_route, whole_route
from problems.methods.moment_distribution.routes import Route
from problems.methods.moment_distribution.sums import examine_finals, examine_sums
from problems.methods.moment_distribution.sway_factor import SwayFactors
from problems.methods.moment_distribution.sway_moments import AssumedSway
from problems.methods.moment_distribution.tables import Examined, Opening, examine_table
from problems.methods.moment_distribution.unasked import Latitude, final_latitudes
from problems.sheets.sheet import NOWHERE, Entry
from problems.structures.structure import Structure


class Examination:
    def __init__(self, problem: Problem[Structure], reading: Reading, marker: Marker) -> None:
        self.problem = problem
        self.reading = reading
        self.marker = marker
        self.layout = reading.layout
        self.route = reading.route
        self.frame = reading.route.frame
        self.factors: dict[str, Value] = unwritten_factors(self.route)
        self.sway_routes = [sway_route(self.route, table) for table in self.layout.sways]
        routes = zip([self.route, *self.sway_routes], self.layout.tables, strict=True)
        self.factor_rows = [(route, t.factors) for route, t in routes if t.factors is not NO_LINE]
        self.sways: list[Examined] = []
        self.sway_forces: list[list[Value]] = []
        self.places: list[int] = []  # of those tables, among the sheet's sway tables
        self.invalid = 0

    def run(self) -> dict[str, Value]:
        """Returns the student's final moments, clockwise."""
        marker, layout = self.marker, self.layout
        for note in layout.notes:
            marker.note(note)
        table = layout.loads
        later = any(sway.factors is not NO_LINE for sway in layout.sways)
        if table.factors is not NO_LINE or len(table.working) > 1 or not later:
            self.factors = examine_factors(marker, self.route, table, self.factor_rows)
        if self.reading.undeclared:
            self._sign_convention()
        summed = layout.final.blank or (bool(layout.sways) and marker.asks(steps.SUMS))
        start, rows = examine_fixed_end(
            marker, self.route, table, self.reading.start, summed=summed
        )
        opening = Opening(self.route, self.factors, start, rows)
        loads = examine_table(self.problem, marker, table, opening, summed=self._summed)
        marker.scheme = steps.SWAY if self._swaying(loads) else steps.NO_SWAY
        own = {step.id for step in steps.SCHEMES[steps.SWAY]}
        marker.steps = (
            *steps.SCHEMES[marker.scheme],
            *(s for s in marker.steps if s.id not in own),
        )
        finish = self._with_sway if marker.scheme == steps.SWAY else self._without_sway
        finals = finish(loads)
        if self.frame.sign > 0:
            return finals
        return {end: scaled(value, -1) for end, value in finals.items()}

    @property
    def _summed(self) -> bool:
        return not self.layout.final.blank and not self.layout.sways

    def _sign_convention(self) -> None:
        asked = (
            s for s in (steps.FIXED_END, steps.FINALS, steps.DISTRIBUTION) if self.marker.asks(s)
        )
        used, other = ("clockwise", "counterclockwise")[:: self.frame.sign]
        hint = (
            f"You took {used} moments as positive, where {other} was expected. Either will do if "
            "you say so, with the switch above the table or a row called Positive."
        )
        row = (self.layout.loads.fixed_end or [NO_LINE])[0]
        places = tuple(Place(row[e].cell, (("end", e),)) for e in row.entries if row.number_at(e))
        step = next(asked, steps.FACTORS)
        wrong = Finding(step, places, Verdict.WRONG, 0.0, SIGN_CONVENTION, hint=hint)
        self.marker.record(wrong)

    def _swaying(self, loads: Examined) -> bool:
        if not self.frame.props:
            return False
        plain = any(self.marker.asks(step.id) for step in steps.SCHEMES[steps.NO_SWAY])
        if not plain or any(table.fixed_end for table in self.layout.sways):
            return True
        sound = not any(value.tainted for value in loads.sums.values())
        return not (can_release(self.frame, self.route.sums) or (sound and self._still(loads)))

    def _still(self, loads: Examined) -> bool:
        """Whether the student's own numbers leave nothing in the props."""
        own = {end: value.written for end, value in loads.sums.items()}
        return loads.has_working and can_release(self.frame, own)

    def _without_sway(self, loads: Examined) -> dict[str, Value]:
        row = loads.sum_row
        if not self.layout.final.blank:
            examine_sums(self.marker, steps.FINALS, loads, again=True)
            row = self.layout.final
        return examine_finals(self.marker, row, [loads], [], self._latitudes([loads]))

    def _with_sway(self, loads: Examined) -> dict[str, Value]:
        marker = self.marker
        final = self.layout.final
        if final.blank and not self.layout.sways:
            final = loads.sum_row
            if not loads.has_working or not marker.asks(steps.SUMS):
                loads.sum_row = NO_LINE
        examine_sums(marker, steps.SUMS, loads)
        abandoned = not self.layout.sways and marker.asks(steps.SWAY_MOMENTS)
        holding = examine_forces(marker, loads, optional=abandoned)
        for place, table in enumerate(self.layout.sways):
            self._sway_table(place, table)
        if not marker.asks(steps.SWAY_MOMENTS):
            self._assume_sways()
        if self.sways and self._complete():
            specks = [NEAR_ZERO * force_scale(prop, loads.true_sums) for prop in self.frame.props]
            judge = SwayFactors(marker, [holding, *self.sway_forces], specks)
            factors = judge.examine(self._factor_entries())
        else:
            self._unfinished(loads, final, len(holding))
            loads.sums = {end: value.spoilt() for end, value in loads.sums.items()}
            factors = [exact(entry.value or 0.0) for entry in self._factor_entries()]
        tables = [loads, *self.sways]
        return examine_finals(marker, final, tables, factors, self._latitudes(tables))

    def _latitudes(self, tables: list[Examined]) -> dict[str, Latitude]:
        stops = [table.stops for table in tables if table.stops]
        if len(stops) < len(tables) or (len(tables) > 1 and self.marker.asks(steps.SUMS)):
            return {}
        return final_latitudes(self.frame, stops)

    def _sway_table(self, place: int, table: Table) -> None:
        marker = self.marker
        if not table.fixed_end and not marker.asks(steps.SWAY_MOMENTS):
            return
        route = self.sway_routes[place]
        sway = AssumedSway(route, table.fixed_end, place, marker.tolerance)
        fresh = any(sway.moments.values()) and self._independent(sway.movement)
        if not fresh and not (any(sway.moments.values()) and self._complete()):
            if not self._complete():
                self._invalid_sway(place, table)
            return
        factors = self._factors_for(route, table)
        ignored = any(f.mistake is mistakes.IGNORES_INERTIA for f in marker.findings)
        start = sway.examine(marker, str(place), without_inertia=ignored)
        self._finish_table(
            place, table, Opening(route, factors, start, table.working, sway.movement)
        )

    def _assume_sways(self) -> None:
        """Where the sway moments are not asked for and not shown, the usual ones are taken."""
        whole, tables = whole_route(self.route), self.layout.sways
        for place, number in enumerate(open_props(whole)):
            route, table = whole, Table()
            if place < len(tables) and place not in self.places:
                own = self.sway_routes[place]
                if len(own.movements) == len(self.frame.props):
                    route, table = own, tables[place]
            movement, moments = usual_sway(route, number)
            if (self.sways and self._complete()) or not self._independent(movement):
                continue
            start = {end: exact(moment) for end, moment in moments.items()}
            factors = self._factors_for(route, table)
            self._finish_table(
                place, table, Opening(route, factors, start, table.working, movement)
            )

    def _finish_table(self, place: int, table: Table, opening: Opening) -> None:
        examined = examine_table(self.problem, self.marker, table, opening, summed=False)
        examine_sums(self.marker, steps.SUMS, examined)
        self.sway_forces.append(examine_forces(self.marker, examined))
        self.sways.append(examined)
        self.places.append(place)

    def _factors_for(self, route: Route, table: Table) -> dict[str, Value]:
        """Its own row of factors, or those last written wherever they still apply."""
        if table.factors is not NO_LINE:
            return examine_factors(self.marker, route, table, self.factor_rows)
        earlier = next((t for t in reversed(self.sways) if t.table.factors is not NO_LINE), None)
        known, values = (earlier.route, earlier.factors) if earlier else (self.route, self.factors)
        return {
            end: values[end] if known.factors.get(end) == route.factors[end] else unwritten
            for end, unwritten in unwritten_factors(route).items()
        }

    def _independent(self, movement: list[float]) -> bool:
        known = [group.movement for group in self.route.groups]
        known += [tuple(table.movement or ()) for table in self.sways]
        if not known:
            return True
        rows = np.array([*known, movement])
        rows /= np.abs(rows).max(axis=1, keepdims=True)
        return bool(
            np.linalg.matrix_rank(rows, tol=2e-3) > np.linalg.matrix_rank(rows[:-1], tol=2e-3)
        )

    def _complete(self) -> bool:
        """Whether the sways so far are enough to take the props away."""
        if len(self.sways) >= len(self.frame.props):
            return True
        swaying = [forces_of(self.frame, table.true_sums, table.movement) for table in self.sways]
        return can_release(self.frame, self.route.sums, swaying)

    def _factor_entries(self) -> list[Entry]:
        entries = self.layout.sway_factors
        written = [entry for entry in entries if not entry.blank]
        if len(written) == max(len(self.layout.sways), len(self.sways)):
            entries = written
        return [entries[place] if place < len(entries) else MISSING for place in self.places]

    def _invalid_sway(self, place: int, table: Table) -> None:
        row = (table.fixed_end or [NO_LINE])[0]
        places = tuple(Place(entry.cell, (("end", end),)) for end, entry in row.entries.items())
        hint = (
            f"Sway table {place + 1} does not start from a new sway, so its working earns nothing. "
            "Give it the fixed-end moments of a movement that is neither zero nor a mixture of "
            "the earlier ones."
        )
        self.invalid += 1
        self.marker.record(
            Finding(steps.SWAY_MOMENTS, places or (Place(NOWHERE),), Verdict.WRONG, hint=hint)
        )

    def _unfinished(self, loads: Examined, final: Line, written: int) -> None:
        """Forfeits the sway tables that are missing, and names the cause unless it is known."""
        marker, props, ends = self.marker, len(self.frame.props), len(self.frame.ends)
        missing = max(1, len(open_props(self.route)) - len(self.sways))
        forces = missing * props + props - written
        misread = written == props and all(entry.value == 0 for entry in force_entries(loads))
        if self.invalid or misread or self._still(loads) or self._complete():
            marker.record(Finding(steps.HOLDING, (), Verdict.FORFEIT, forces))
        else:
            marker.record(self._sway_ignored(loads, final)._replace(share=forces))
        undone = {
            steps.DISTRIBUTION: missing,
            steps.SUMS: missing * ends,
            steps.SWAY_MOMENTS: missing * ends,
            steps.SWAY_FACTOR: 1,
        }
        for step, share in undone.items():
            marker.record(Finding(step, (), Verdict.FORFEIT, share))

    def _sway_ignored(self, loads: Examined, final: Line) -> Finding:
        cell = next((entry.cell for entry in loads.table.forces), NOWHERE)
        true = self.frame.finals
        limit = 0.02 * max(map(abs, true.values()))
        answered = all(abs(final.number_at(end) - true[end]) <= limit for end in true)
        if not self.sways and (answered or (final.blank and not loads.has_working)):
            hint = "The holding forces and the sway tables are missing."
            return Finding(steps.HOLDING, (Place(cell),), Verdict.WRONG, slip="missing", hint=hint)
        hint = (
            "Your tables leave a force in a prop, and the real frame has no props: it sways. "
            "Find R at each prop, distribute an assumed sway for each, and add them in with k."
        )
        return Finding(
            steps.HOLDING, (Place(cell),), Verdict.WRONG, 1, mistakes.SWAY_IGNORED, hint=hint
        )
