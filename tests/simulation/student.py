"""The simulated student: one problem worked from start to finish, on one route."""

import math
import random

import numpy as np

from tests.simulation import opening
from tests.simulation.fixed_ends import from_chords
from tests.simulation.hand import Hand, Site, UnworkableError, largest, tolerance
from tests.simulation.scheme import ANTISYMMETRIC, Scheme, halves, no_shear_modes
from tests.simulation.table import Row, Table

STEPS = (
    "distribution_factors",
    "fixed_end_moments",
    "distribution",
    "sums",
    "sway_moments",
    "holding_forces",
    "sway_factor",
    "final_moments",
)


def asked_steps(data):
    return [s for s in STEPS if s in (data.get("ask") or STEPS) and s not in data.get("given", ())]


def true_holding_forces(kinematics):
    """R at each prop, over the largest term in its sum, from the slope-deflection equations."""
    frame = kinematics.frame
    turning = np.zeros((len(frame.ends), len(frame.nodes)))
    joined = np.zeros_like(turning).T
    for column, ends in enumerate(frame.nodes.values()):
        for end in ends:
            joined[column, frame.ends.index(end)] = 1
            stiffness = frame.rigidity[end] / frame.length[end] * (end in frame.spans)
            turning[frame.ends.index(end), column] += 4 * stiffness
            turning[frame.ends.index(end[::-1]), column] += 2 * stiffness
    locked = np.array(list(opening.locked_moments(kinematics, frame.loads).values()))
    wanting = np.array(list(frame.couples(frame.loads).values())) - joined @ locked
    solved = locked + turning @ np.linalg.solve(joined @ turning, wanting)
    moments = dict(zip(frame.ends, solved, strict=True))
    sums = [kinematics.holding_terms(mode, moments, frame.loads) for mode in kinematics.modes]
    return [sum(terms) / max(largest(terms), 1e-3) for terms in sums]


class Working:
    """`tables` holds each table's rows, from its factors to its R or F; `closing` what follows."""

    def __init__(self, kinematics, route, slips=(), stop=None):
        self.kinematics, self.frame, self.route = kinematics, kinematics.frame, route
        self.hand = Hand(route, slips)
        self.stop = stop or self.frame.data.get("stop") or {}
        unseen = "distribution" not in asked_steps(self.frame.data)
        if not self.stop and unseen and len(kinematics.modes) >= 3:
            self.stop = {"within": 0.2}  # as such a question says
        self.sign = self.frame.sign * (-1 if route.other_convention else 1)
        self.declared = route.other_convention
        self.tables, self.schemes, self.closing = [], [], []
        self.needs_sway = largest(true_holding_forces(kinematics)) > 1e-7
        self._work()
        slip = self._planned("fixed_end_moments", "sign-convention")
        if slip and route.other_convention and largest(self.finals.values()):
            self.declared = False
            self.hand.note(slip, "the other convention is used and not declared")

    def _planned(self, step, name):
        slip = self.hand.named(step)
        return slip if slip and slip.kind == name else None

    def _work(self):
        frame, hand = self.frame, self.hand
        scheme = self._load_scheme()
        factors = opening.factor_rows(0, scheme, hand)
        starts, places = opening.load_rows(scheme, hand, self.sign)
        couples = {node: self.sign * c for node, c in frame.couples(frame.loads).items()}
        table = self._distribute(scheme, factors, starts, couples, places)
        self.couples, self.scale = table.couples, table.scale
        propped = self.kinematics.modes and not scheme.no_shear
        terms = self._terms(scheme, table.totals, frame.loads) if propped else []
        balanced = all(abs(sum(t)) <= 0.008 * largest(t) for t in terms)
        if not propped or self._ignores_sway(terms):
            self.finals = self._sum(table, "final_moments")
        elif self.route.skip_idle_sway and (balanced or not self.needs_sway) and self._idle():
            self.finals = self._sum(table, "final_moments")
            if balanced and (self.route.idle_r_written or self.needs_sway):
                shown = {n: hand.decimal(sum(t), places) for n, t in enumerate(terms)}
                self.tables[0].append(Row("R", shown))
        else:
            self._sway(table, factors)

    def _idle(self):
        return largest(true_holding_forces(self.kinematics)) <= 0.008

    def _ignores_sway(self, terms):
        slip = self._planned("holding_forces", "sway-ignored")
        own = any(abs(sum(t)) > 0.05 * largest(t) for t in terms)
        if slip and own and largest(true_holding_forces(self.kinematics)) > 0.05:
            self.hand.note(slip, "the propped frame's moments are given as final")
            return True
        return False

    def _load_scheme(self):
        kinematics, frame, route = self.kinematics, self.frame, self.route
        locked = opening.locked_moments(kinematics, frame.loads)
        possible = halves(kinematics, locked, frame.couples(frame.loads)) if route.half else []
        half = possible[-1] if possible else 0
        no_shear = no_shear_modes(kinematics, half) if route.no_shear else {}
        if half and self.needs_sway and not no_shear and not self._sways_antisymmetric():
            half = 0
        return Scheme(kinematics, route, half, no_shear)

    def _sways_antisymmetric(self):
        kinematics = self.kinematics
        return all(
            ANTISYMMETRIC in halves(kinematics, from_chords(self.frame, kinematics.chords(m)), {})
            for m in kinematics.modes
        )

    def _distribute(self, scheme, factor_rows, starts, couples, places, shown=True):
        written = next(row for row in factor_rows if row.kind == "DF")
        factors = {end: figure.value for end, figure in written.cells.items()}
        table = Table(len(self.tables), scheme, self.hand, factors, starts, couples, places)
        table.work(self.stop)
        self.tables.append([*(factor_rows if shown else ()), *table.written()])
        self.schemes.append(scheme)
        return table

    def _sum(self, table, step):
        row = self._moments(step, table.index, table.totals, table.places, len(table.rows) + 1)
        self.tables[table.index].append(row)
        return {end: figure.value for end, figure in row.cells.items()}

    def _moments(self, step, index, moments, places, terms, kind="sum"):
        scale = largest(moments.values())
        if step == "sums":
            scale = max(scale, self._largest_start(index))
        elif "distribution" not in asked_steps(self.frame.data):
            # Unseen working may be out by as much as the stopping rule lets it.
            scale = 10 * max(scale, self.scale)
        cells = {
            end: self.hand.write(
                Site(step, index, kind, 0, end), m, tolerance(m, scale, places, terms), places
            )
            for end, m in moments.items()
        }
        return Row(kind, cells)

    def _largest_start(self, index):
        rows = (row for row in self.tables[index] if row.kind == "FEM")
        starts = [figure.value for row in rows for figure in row.cells.values()]
        return largest(starts, self.couples.values() if index == 0 else ())

    def _terms(self, scheme, moments, loads=(), movement=None):
        clockwise = {end: self.sign * m for end, m in scheme.whole(moments).items()}
        kinematics = self.kinematics
        return [kinematics.holding_terms(m, clockwise, loads, movement) for m in kinematics.modes]

    def _forces(self, table, sums, movement=None):
        """Write R, or the F of a sway. Returns the forces along the props, with tolerances."""
        kind, way = ("F", self.route.f_sign) if movement else ("R", self.route.r_sign)
        loads = () if movement else self.frame.loads
        right = actual = self._terms(table.scheme, sums, loads, movement)
        if loads and (slip := self._planned("holding_forces", "holding-force-omits-load")):
            modes = self.kinematics.modes
            pushing = [x for x in loads if any(self.kinematics.work(x, mode) for mode in modes)]
            left_out = pushing if slip.repeated else [slip.pick(pushing or [None])]
            actual = self._terms(table.scheme, sums, [x for x in loads if x not in left_out])
            if all(abs(sum(a)) < 0.05 * largest(r) for a, r in zip(actual, right, strict=True)):
                raise UnworkableError("No sway is left to correct.")
        heaviest = largest(np.linalg.norm(sum(f for _, f in x.forces)) for x in loads if x.forces)
        cells, allowed = {}, []
        for prop, (terms, used) in enumerate(zip(right, actual, strict=True)):
            places = self.hand.places_for(largest(terms) / 5)
            allowed.append(0.01 * max(largest(terms), abs(sum(terms)), heaviest) + 10.0**-places)
            site = Site("holding_forces", table.index, kind, 0, prop)
            cells[prop] = self.hand.write(
                site, way * sum(terms), allowed[-1], places, way * sum(used)
            )
        self.tables[table.index].append(Row(kind, cells))
        return np.array([way * figure.value for figure in cells.values()]), np.array(allowed)

    def _sway(self, table, factors):
        first = table.scheme
        half = ANTISYMMETRIC if self.route.half and self._sways_antisymmetric() else 0
        scheme = first if half == first.half else Scheme(self.kinematics, self.route, half)
        sums = [self._sum(table, "sums")]
        held, allowed = self._forces(table, sums[0])
        if scheme is not first:
            factors = opening.factor_rows(1, scheme, self.hand)
        shown, forces = self.route.factors_repeated or scheme is not first, []
        for index, movement in enumerate(self._assumed_sways(scheme), start=1):
            row, places = opening.sway_row(index, scheme, self.hand, movement, self.sign)
            swayed = self._distribute(scheme, factors, [row], {}, places, shown)
            own = self._sum(swayed, "sums")
            forces.append(self._forces(swayed, own, movement)[0])
            sums.append(scheme.whole(own))
        ks = [1.0, *self._sway_factors(held, np.array(forces).T, allowed)]
        # A symmetric half and an antisymmetric one add up to moments that mirror nothing.
        ends = first.ends if scheme is first else self.frame.ends
        sums[0] = first.whole(sums[0])
        finals = {e: sum(k * s[e] for k, s in zip(ks, sums, strict=True)) for e in ends}
        places = self.hand.places_for(largest(finals.values()))
        row = self._moments("final_moments", 0, finals, places, math.inf, "final")
        self.closing.append(row)
        self.finals = {end: figure.value for end, figure in row.cells.items()}

    def _assumed_sways(self, scheme):
        props, size = len(self.kinematics.modes), self.route.sway_size
        rng = random.Random(self.route.seed)
        amounts = np.eye(props)
        if self.route.sway_set == "storey by storey":
            amounts = np.triu(np.ones((props, props)))
        elif self.route.sway_set == "mixed":
            amounts += np.reshape([rng.choice((-0.4, 0, 0.3)) for _ in amounts.flat], amounts.shape)
            if np.linalg.cond(amounts) > 10:
                amounts = np.eye(props)[::-1]
        for mixture in amounts:
            unit = largest(opening.sway_moments(scheme, self.kinematics.mix(mixture), 1).values())
            if isinstance(size, str):
                times = float(size.partition("=")[2]) / min(self.frame.rigidity.values())
            else:
                times = size / (unit or 1.0)
            yield self.kinematics.mix(mixture * times)

    def _sway_factors(self, held, forces, allowed):
        if np.linalg.cond(forces) > 1e6:
            raise UnworkableError("The sways are not independent.")
        right = np.linalg.solve(forces, -held)
        slip, actual = self.hand.named("sway_factor"), right
        if slip and slip.kind == "sway-factor-sign":
            actual = -right
        elif slip and len(right) == 1 and right[0]:
            actual = 1 / right
        powers = [math.floor(math.log10(abs(k))) if abs(k) > 1e-12 else 0 for k in right]
        rounding = np.abs(forces) @ [0.05 * 10.0**power for power in powers]
        slack = 0.01 * np.maximum(np.abs(forces * right).max(axis=1), np.abs(held))
        slack += rounding + allowed
        cells = {}
        for n, (k, used) in enumerate(zip(right, actual, strict=True)):
            power = math.floor(math.log10(abs(used))) if abs(used) > 1e-12 else 0
            free = float(np.min(slack / np.maximum(np.abs(forces[:, n]), 1e-12)))
            places = max(self.route.k_figures - 1 - power, 0)
            site = Site("sway_factor", 0, "k", 0, n)
            cells[n] = self.hand.write(site, float(k), free, places, float(used))
        self.closing.append(Row("k", cells))
        return [figure.value for figure in cells.values()]
