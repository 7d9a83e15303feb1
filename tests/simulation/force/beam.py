"""A level beam worked by integrating its bending moments from the left."""

from itertools import combinations_with_replacement, pairwise

import numpy as np

from problems.structures.loads import DistributedLoad, JointForce
from tests.simulation.force import equations

POINTS, WEIGHTS = np.polynomial.legendre.leggauss(3)


class BeamStudent:
    """Loads act downwards, members run from the left, and only the left end may be fixed."""

    def __init__(self, beam, rng, pen):
        self.beam, self.rng, self.pen = beam, rng, pen
        self.supports = {f"{n}y": joint for n, joint in beam.joints.items() if joint.support}
        members = sorted(beam.members.values(), key=lambda member: member.start.x)
        self.clamp = [f"M_{members[0].name}"] if members[0].start.holds_rotation else []
        self.sections = {f"M_{m.name[::-1]}": m.end.x for m in members[:-1]}
        self.sections |= dict.fromkeys(self.clamp, members[0].start.x)
        self.reactions = [*self.supports, *self.clamp]
        self.points, self.bands = [], []
        for load in beam.loads:
            if isinstance(load, JointForce):
                self.points.append((beam.joints[load.joint].x, load.force))
                continue
            x = beam.members[load.member].start.x
            if isinstance(load, DistributedLoad):
                self.bands.append((x + load.start, x + load.stop, load.intensities[0]))
            else:
                self.points.append((x + load.at, load.force))
        breaks = {j.x for j in beam.joints.values()} | {x for x, _ in self.points}
        self.breaks = sorted(breaks | {x for band in self.bands for x in band[:2]})
        self.members = members

    def arms(self, x):
        """The sagging moment at x for a unit of each reaction."""
        return np.array(
            [*(max(x - j.x, 0) for j in self.supports.values()), *[1] * len(self.clamp)]
        )

    def from_loads(self, x):
        moment = -sum(force * max(x - at, 0) for at, force in self.points)
        return moment - sum(
            w * (max(x - a, 0) ** 2 - max(x - b, 0) ** 2) / 2 for a, b, w in self.bands
        )

    def force(self, name):
        """As a row to multiply the reactions by, and what the loads add. Moments are sagging."""
        if name in self.supports:
            return np.eye(len(self.reactions))[self.reactions.index(name)], 0.0
        return self.arms(self.sections[name]), self.from_loads(self.sections[name])

    def statics(self, chosen):
        end = self.breaks[-1]
        rows = [(self.arms(x), self.from_loads(x)) for x in (end, end + 1)]
        rows += map(self.force, chosen)
        return np.array([row for row, _ in rows]), np.array([loads for _, loads in rows])

    def choose(self):
        while True:
            chosen = self.rng.sample([*self.supports, *self.sections], len(self.reactions) - 2)
            if np.linalg.cond(self.statics(chosen)[0]) < 1e4:
                return chosen

    def integral(self, first, second, loaded):
        """Times EI."""
        total = 0.0
        for a, b in pairwise(self.breaks):
            inertia = next(m.inertia for m in self.members if m.end.x > (a + b) / 2)
            for x, weight in zip((a + b) / 2 + POINTS * (b - a) / 2, WEIGHTS, strict=True):
                moment = self.arms(x) @ second + loaded * self.from_loads(x)
                total += (self.arms(x) @ first) * moment * weight * (b - a) / 2 / inertia
        return round(total, 9)

    def deflections(self, loaded, units):
        """Returns the equations' coefficients and constants, and the lines of the sheet."""
        rng, pen, rigidity = self.rng, self.pen, self.beam.rigidity or 1.0
        joints = [*self.supports.values(), *[None] * len(self.clamp)]
        soft = np.array([rigidity / j.stiffness if j and j.stiffness else 0 for j in joints])
        sunk = np.array([rigidity * j.settles if j else 0 for j in joints])
        scale, suffix = rng.choice([(1, ""), (1, "/EI"), (1 / rigidity, "")])
        sizes_only, with_springs = rng.random() < 0.4, rng.random() < 0.5
        lines = [["Deflections"]]

        def write(label, kind, unit, other):
            springs = unit @ (soft * other)
            value = self.integral(unit, other, label[0] == "Δ") + with_springs * springs
            used = pen.write(("deflections", kind, label), scale * value)
            text = pen.shown(("deflections", kind, label))
            lines.append([label, (text.lstrip("-") if sizes_only else text) + suffix])
            return used + scale * springs * (not with_springs)

        gaps = [
            write(f"Δ{i + 1}0", "Δ", unit, loaded) + scale * unit @ sunk
            for i, unit in enumerate(units)
        ]
        flexibility = np.zeros((len(units), len(units)))
        for i, j in combinations_with_replacement(range(len(units)), 2):
            flexibility[i, j] = flexibility[j, i] = write(
                f"f{i + 1}{j + 1}", "f", units[i], units[j]
            )
        return flexibility, gaps, lines

    def work(self):
        rng = self.rng
        chosen = self.choose()
        senses = [rng.choice([1, -1]) for _ in chosen]
        matrix, loads = self.statics(chosen)
        loaded = np.linalg.solve(matrix, -loads)
        units = np.linalg.inv(matrix).T[2:] * np.array(senses)[:, None]
        flexibility, gaps, lines = self.deflections(loaded, units)
        kinds = ["force" if name in self.supports else "moment" for name in chosen]
        values, solving = equations.solve(self.pen, rng, flexibility, gaps, kinds)
        words = {"force": ("up", "down"), "moment": ("sagging", "hogging")}
        said = [words[kind][sense < 0] for kind, sense in zip(kinds, senses, strict=True)]
        finals = self.finals(loaded + values @ units)
        return [*equations.choice_lines(rng, chosen, said), *lines, *solving, *finals]

    def finals(self, exact):
        """The last reaction may come from the others, and the moments from the reactions."""
        rng, pen = self.rng, self.pen
        chained, convention = rng.random() < 0.5, rng.choice(["", "counterclockwise", "sagging"])
        used, lines = exact.copy(), []
        for at, name in enumerate(self.reactions):
            if chained and at == len(self.supports) - 1:
                used[at] += (exact - used)[:at].sum()
            kind = "force" if name in self.supports else "moment"
            used[at] = pen.write(("final_forces", kind, name), used[at])
        for name in self.sections:
            if name not in self.clamp:
                row, loads = self.force(name)
                pen.write(
                    ("final_forces", "moment", name), row @ (used if chained else exact) + loads
                )
        for place in (place for place in pen.numbers if place[0] == "final_forces"):
            clockwise = 1 if place[2] in self.clamp else -1
            sign = {"": clockwise, "counterclockwise": -clockwise, "sagging": 1}[convention]
            lines.append([place[2], pen.shown(place, sign if place[1] == "moment" else 1)])
        return [["Positive", convention or "clockwise"], ["Final forces"], *lines]
