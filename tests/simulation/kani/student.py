"""A simulated student of Kani's method, for beams and for frames with upright columns."""

from itertools import product

from tests.simulation.fixed_ends import from_loads, from_supports
from tests.simulation.frame import Frame, far, member_of

MISTAKES = (
    "fem-simple-span",
    "stiffness-ignores-inertia",
    "rotation-factor-not-halved",
    "pinned-end-counted-twice",
    "pinned-end-not-released",
    "displacement-factor-sum",
    "storey-shear-wrong",
    "storey-moment-not-third",
    "sway-ignored",
    "contribution-omits-sway",
    "final-near-not-doubled",
    "final-omits-sway",
)
MOST_CYCLES = 25


def sheet(data, chance, pen, **route):
    return Student(data, chance, pen, **route).work()


class Student:
    """`pins` is iterated, propped (in the FEM row) or modified (in a row of its own)."""

    def __init__(self, data, chance, pen, **route):
        self.data, self.pen, self.frame = data, pen, Frame(data)
        frame = self.frame
        self.sense = chance.choice([1, -1])
        self.pin_route = route.get("pins") or chance.choice(["iterated", "propped", "modified"])
        self.order = route.get("order") or chance.choice(["in turn", "shuffled", "together"])
        self.limit, self.tallest = chance.choice([0.002, 0.008]), chance.random() < 0.5
        self.x, self.y = ({j: at[axis] for j, at in frame.at.items()} for axis in (0, 1))
        self.columns = [end for end in frame.spans if self.y[end[0]] > self.y[end[1]]]
        self.pushed = any(load.get("direction") in ("left", "right") for load in data["loads"])
        symmetric = self.columns and not self.pushed
        self.half = bool(symmetric) and route.get("half", chance.random() < 0.5)
        self.ends = [e for e in frame.ends if not (self.half and self.x[e[0]] > 0)]
        free = [j for j in frame.at if "r" not in frame.holds[j] and self.stiff_at(j)]
        self.pins = {self.stiff_at(j)[0] for j in free if len(self.stiff_at(j)) == 1}
        twice = pen.makes("pinned-end-counted-twice")
        self.released = set() if self.pin_route == "iterated" or twice else self.pins
        self.softened = self.pins if twice else self.released
        self.joints = [j for j in free if self.stiff_at(j)[0] not in self.released]
        swaying = self.pushed and not pen.makes("sway-ignored")
        self.levels = sorted({self.y[end[0]] for end in self.columns}) if swaying else []
        self.chance, self.sums, self.latest = chance, {}, {}

    def stiff_at(self, joint):
        return [end for end in self.ends if end[0] == joint and end in self.frame.spans]

    def column(self, end):
        return end if end in self.data["members"] else far(end)

    def k(self, end):
        inertia = 1 if self.pen.makes("stiffness-ignores-inertia") else self.frame.inertia[end]
        share = 0.75 if far(end) in self.softened else 1 if far(end) in self.ends else 0.5
        return share * inertia / self.frame.length[end]

    def work(self):
        self.fixed_end()
        for joint in self.joints:
            self.joint(joint)
        heights = {f"Storey {n}": self.storey(n, level) for n, level in enumerate(self.levels, 1)}
        cycles = self.iterate()
        self.finals()
        return self.lay_out(heights, cycles)

    def fixed_end(self):
        frame, pen = self.frame, self.pen
        drop = {joint: frame.of_joint(joint, "settles") for joint in frame.at}
        chords = {
            member_of(e): (drop[e[1]] - drop[e[0]]) / (self.x[e[1]] - self.x[e[0]])
            for e in frame.spans
            if drop[e[1]] != drop[e[0]]
        }
        loads, settled = (
            from_loads(frame, frame.loads, lambda _: pen.mistake),
            from_supports(frame, chords),
        )
        held = {end: self.sense * (loads[end] + settled[end]) for end in self.ends}
        self.start = {}
        for end in sorted(self.ends, key=lambda end: end in frame.spans):
            known = held | {e: m for e, m in self.start.items() if e not in frame.spans}
            folded = self.pin_route == "propped" and not pen.makes("pinned-end-not-released")
            self.start[end] = pen.write(
                "FEM", end, self.let_go(known, end) if folded else held[end]
            )
        if self.pin_route == "modified" and not pen.makes("pinned-end-not-released"):
            held = dict(self.start)
            for end in (end for end in self.ends if {end, far(end)} & self.released):
                self.start[end] = pen.write("Modified FEM", end, self.let_go(held, end))

    def let_go(self, held, end):
        if end in self.released:
            return -sum(m for other, m in held.items() if other[0] == end[0] and other != end)
        if far(end) in self.released:
            return held[end] + (self.let_go(held, far(end)) - held[far(end)]) / 2
        return held[end]

    def joint(self, joint):
        ends, pen = self.stiff_at(joint), self.pen
        restraint = sum(moment for end, moment in self.start.items() if end[0] == joint)
        whole = sum(map(self.k, ends)) * (1 if pen.makes("rotation-factor-not-halved") else 2)
        inputs = {far(end): 1 for end in ends}
        if not pen.makes("contribution-omits-sway"):
            inputs |= {f"Sway {self.column(end)}": 1 for end in ends}
        self.sums[joint] = (
            pen.write("Restraint moment", joint, restraint),
            {end: pen.write("Rotation factor", end, -self.k(end) / whole) for end in ends},
            inputs,
        )

    def storey(self, number, level):
        frame, pen = self.frame, self.pen
        columns = [end for end in self.columns if self.y[end[0]] == level]
        height = (max if self.tallest else min)(frame.length[end] for end in columns)
        pinned = {end: far(end) in self.released for end in columns}
        c = {end: height / frame.length[end] / (1.5 if pinned[end] else 1) for end in columns}
        whole = sum((0.75 if pinned[e] else 1) * c[e] ** 2 * self.k(e) for e in columns)
        part = 0.5 if pen.makes("displacement-factor-sum") else 1.5
        factors = {
            f"Sway {name}": pen.write("Displacement factor", name, -part * c[e] * self.k(e) / whole)
            for e in columns
            for name in [self.column(e)]
        }
        shear = sum(self.push(load, level) for load in self.data["loads"]) * self.sense
        for end in columns:
            foot = self.let_go(self.start, far(end))
            shear += (self.start[end] + foot) / frame.length[end]
        moment = shear * height / (1 if pen.makes("storey-moment-not-third") else 3)
        inputs = {end: c[column] for column in columns for end in (column, far(column))}
        self.sums[level] = (pen.write("Storey moment", f"Storey {number}", moment), factors, inputs)
        return height

    def push(self, load, level):
        way = {"right": 1, "left": -1}.get(load.get("direction"), 0)
        top = max(self.y[joint] for joint in load.get("joint") or load["member"])
        if not way or top < level or (top > level and self.pen.makes("storey-shear-wrong")):
            return 0.0
        if "force" in load:
            return way * load["force"]
        whole = way * load["uniform"] * self.frame.length[load["member"]]
        return whole if top > level or self.pen.makes("storey-shear-wrong") else whole / 2

    def total(self, name, known):
        start, _, inputs = self.sums[name]
        return start + sum(weight * known.get(cell, 0.0) for cell, weight in inputs.items())

    def iterate(self):
        starts = (start for start, _, _ in self.sums.values())
        scale = max(map(abs, (*self.start.values(), *starts)))
        for step in ("Restraint moment", "Storey moment", "Modified FEM", "Cycle"):
            self.pen.valid[step] = max(scale, *map(abs, self.pen.numbers["FEM"].values()))
        names = list(self.sums)
        for cycle in range(MOST_CYCLES):
            changes = (
                abs(factor * self.total(name, self.latest) - self.latest.get(cell, 0.0))
                for name, (_, factors, _) in self.sums.items()
                for cell, factor in factors.items()
            )
            if max(changes) < self.limit * scale:
                return cycle
            if self.order == "shuffled":
                self.chance.shuffle(names)
            self.cycle(cycle, names)
        return MOST_CYCLES

    def cycle(self, cycle, names):
        before = dict(self.latest)
        for name in names:
            together = self.order == "together" and name in self.joints
            whole = self.total(name, before if together else self.latest)
            for cell, factor in self.sums[name][1].items():
                self.latest[cell] = self.pen.write("Cycle", (cycle, cell), factor * whole)
        for start, factors, inputs in self.sums.values():
            terms = [
                {weight * known.get(cell, 0.0) for known in (before, self.latest)}
                for cell, weight in inputs.items()
            ]
            wholes = [start + sum(chosen) for chosen in product(*terms)]
            for cell, factor in factors.items():
                stale = before.get(cell, 0.0)
                self.pen.valid["Cycle", (cycle, cell)] = [stale, *(factor * w for w in wholes)]

    def finals(self):
        makes, latest = self.pen.makes, self.latest
        for end in self.ends:
            moment = self.start[end]
            if end in self.released:
                moment = self.let_go(self.start, end)
            elif end in self.frame.spans:
                moment += latest.get(end, 0.0) * (1 if makes("final-near-not-doubled") else 2)
                moment += latest.get(far(end), 0.0)
                sway = latest.get(f"Sway {self.column(end)}", 0.0)
                moment += 0.0 if makes("final-omits-sway") else sway
            self.pen.write("Final", end, moment)

    def lay_out(self, heights, cycles):
        texts = self.pen.texts

        def table(title, corner, rows):
            names = list(dict.fromkeys(name for _, row in rows for name in row))
            body = [[label, *(row.get(name, "") for name in names)] for label, row in rows]
            return [[title], [corner, *names], *body] if names else []

        def rows(*labels):
            return [(label, texts[label]) for label in labels if label in texts]

        declared = [("Reference height", {n: f"{h:g}" for n, h in heights.items()})]
        contributions = [
            (
                f"Cycle {n + 1}",
                {cell: text for (at, cell), text in texts["Cycle"].items() if at == n},
            )
            for n in range(cycles)
        ]
        return [
            ["Positive", "clockwise" if self.sense > 0 else "counterclockwise"],
            *table("Member ends", "End", rows("FEM", "Modified FEM", "Rotation factor")),
            *table("Joints", "Joint", rows("Restraint moment")),
            *table("Columns", "Column", rows("Displacement factor")),
            *table("Storeys", "Storey", declared * (self.limit < 0.005) + rows("Storey moment")),
            *table("Contributions", "End", contributions),
            *table("Final moments", "End", rows("Final")),
        ]
