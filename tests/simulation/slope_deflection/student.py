"""Works a frame by slope-deflection, on a route drawn at random, with at most one slip.

An equation is a dictionary of coefficients. Its keys are nodes, sway numbers, and "" for the
constant; in end moments they are ("M", end).
"""

import numpy as np

from tests.simulation.fixed_ends import from_loads, from_supports
from tests.simulation.frame import Frame, far, member_of
from tests.simulation.kinematics import Kinematics

STEPS = (
    "fixed_end_moments",
    "member_equations",
    "equilibrium_equations",
    "rotations",
    "final_moments",
)


def combined(*scaled):
    result = {}
    for factor, terms in scaled:
        for key, value in terms.items():
            result[key] = result.get(key, 0.0) + factor * value
    return {key: value for key, value in result.items() if abs(value) > 1e-11}


class Student:
    """`slip` is the step in which one number goes wrong; `slipped` says whether one did."""

    def __init__(self, data, rng, slip=None):
        self.frame = frame = Frame(data)
        self.motion = Kinematics(frame)
        self.rng, self.slip, self.slipped = rng, slip, False
        self.sign = rng.choice([frame.sign] * 3 + [-frame.sign])
        self.figures = rng.choice([3, 4, 4])
        self.direction = rng.choice([1, 1, -1])
        self.theta, self.delta, self.rigidity = rng.choice(
            [("θ", "Δ", "EI "), ("t", "D", "EI*"), ("theta_", "delta", "EI"), ("θ", "Δ", "")]
        )
        self.EI = min(frame.rigidity[e] / frame.inertia[e] for e in frame.ends)
        self.released = [pin for pin in frame.pins if rng.random() < 0.6]
        self.released = [pin for pin in self.released if far(pin) not in self.released]
        self.node = {end: node for node, ends in frame.nodes.items() for end in ends}
        self.couples = {n: self.sign * c for n, c in frame.couples(frame.loads).items()}
        self.rows = [("Positive", "clockwise" if self.sign > 0 else "counterclockwise")]
        self.work()

    def rounded(self, terms, more=0):
        return {key: float(f"{value:.{self.figures + more}g}") for key, value in terms.items()}

    def spoil(self, step, terms, size=lambda key, value: abs(value)):
        """Changes one of the larger numbers, by enough to be beyond any rounding."""
        sizes = {key: size(key, value) for key, value in terms.items()}
        if step != self.slip or self.slipped or not any(sizes.values()):
            return terms
        key = self.rng.choice([k for k in terms if sizes[k] >= 0.4 * max(sizes.values())])
        self.slipped = True
        return terms | self.rounded({key: terms[key] * self.rng.choice([-1, 0.5, 0.75, 1.3, 2])})

    def text(self, terms):
        parts = [f"{value:+g}{self.name(key)}" for key, value in terms.items()]
        return " ".join(self.rng.sample(parts, len(parts))).removeprefix("+") or "0"

    def name(self, key):
        if isinstance(key, tuple):
            return f" M_{key[1]}"
        if isinstance(key, int):
            return f"{self.rigidity}{self.delta}{key + 1 if len(self.motion.modes) > 1 else ''}"
        return key and f"{self.rigidity}{self.theta}{key}"

    def work(self):
        frame = self.frame
        loaded = {e: self.sign * m for e, m in from_loads(frame, frame.loads).items()}
        loaded = self.spoil(STEPS[0], self.rounded(combined((1, loaded))))
        self.fixed_end = dict.fromkeys(frame.ends, 0.0) | loaded
        self.table("FEM", self.fixed_end)
        members = self.members()
        unknowns = self.solve(self.balances(members))
        known = unknowns | {"": 1.0}
        finals = {e: sum(c * known[k] for k, c in terms.items()) for e, terms in members.items()}
        self.table("Final", self.spoil(STEPS[4], self.rounded(finals)))

    def table(self, label, moments):
        ends = self.rng.sample(self.frame.ends, len(self.frame.ends))
        self.rows += [("End", *ends), (label, *(f"{moments[end]:g}" for end in ends))]

    def standard(self, end):
        frame, motion = self.frame, self.motion
        if end not in frame.spans:
            return {"": self.fixed_end[end]}
        k = frame.inertia[end] / frame.length[end]
        moved = from_supports(frame, motion.chords(motion.settlement))[end]
        terms = {"": self.fixed_end[end] + self.sign * moved}
        terms |= {self.node[e]: n * k for e, n in ((end, 4), (far(end), 2)) if e in self.node}
        for number, mode in enumerate(motion.modes):
            terms[number] = (
                -6 * k * self.sign * self.direction * motion.chords(mode)[member_of(end)]
            )
        return terms

    def members(self):
        frame = self.frame
        members = {end: combined((1, self.standard(end))) for end in frame.ends}
        for pin in self.released:
            node = self.node[pin]
            others = sum(self.fixed_end[end] for end in frame.nodes[node] if end != pin)
            known = {"": self.couples[node] - others}
            members[far(pin)] = combined((1, members[far(pin)]), (-0.5, members[pin]), (0.5, known))
            members[pin] = combined((1, known))
        members = {end: self.rounded(terms) for end, terms in members.items()}
        for end in self.rng.sample(frame.spans, len(frame.spans)):
            if end not in self.released:
                members[end] = self.spoil(STEPS[1], members[end], lambda key, _: key != "")
        self.rows.append(("Member equations",))
        self.rows += [(f"M_{end}", self.text(members[end])) for end in frame.spans]
        return members

    def in_moments(self):
        frame, motion = self.frame, self.motion
        free = {self.node[pin] for pin in self.released}
        for node, ends in frame.nodes.items():
            if node not in free:
                yield {("M", end): 1.0 for end in ends} | {"": -self.couples[node]}
        for mode in motion.modes:
            turns = motion.chords(mode)
            terms = {("M", end): self.sign * turns[member_of(end)] for end in frame.spans}
            terms[""] = sum(motion.work(load, mode) for load in frame.loads)
            for joint, k in frame.springs.items():
                terms[""] -= k * mode[joint][1] * motion.settlement[joint][1]
                for n, other in enumerate(motion.modes):
                    pull = k * mode[joint][1] * other[joint][1] * self.direction / self.EI
                    terms[n] = terms.get(n, 0.0) - pull
            yield combined((self.rng.choice([1, -1, 6]), terms))

    def balances(self, members):
        def substituted(terms):
            parts = [
                (c, members[k[1]] if isinstance(k, tuple) else {k: 1}) for k, c in terms.items()
            ]
            return combined(*parts)

        self.rows.append(("Equilibrium equations",))
        equations, solved = [combined((1, terms)) for terms in self.in_moments()], []
        for terms in self.rng.sample(equations, len(equations)):
            line, style = self.rounded(terms, 1), self.rng.choice(["moments", "unknowns", "both"])
            if style == "both":
                self.rows.append(("", f"{self.text(line)} = 0"))
            if style != "moments":
                line = self.rounded(combined((self.rng.choice([1, 2, -1]), substituted(line))), 1)
            if len(line) > 1:
                line = self.spoil(STEPS[2], line, lambda key, _, own=line: self.telling(key, own))
            self.rows.append(("", f"{self.text(line)} = 0"))
            solved.append(substituted(line))
        return solved

    @staticmethod
    def telling(key, line):
        """The coefficient of an end moment, or else the largest of a rotation."""
        if any(isinstance(each, tuple) for each in line):
            return isinstance(key, tuple) * abs(line[key])
        return isinstance(key, str) * bool(key) * abs(line[key])

    def solve(self, equations):
        free = {self.node[pin] for pin in self.released}
        keys = [*(n for n in self.frame.nodes if n not in free), *range(len(self.motion.modes))]
        matrix = np.reshape(
            [[t.get(key, 0.0) for key in keys] for t in equations], (len(keys),) * 2
        )
        found = np.linalg.solve(matrix, [-terms.get("", 0.0) for terms in equations])
        values = self.rounded(dict(zip(keys, found.tolist(), strict=True)), 1)
        values = self.spoil(STEPS[3], values, lambda key, v: isinstance(key, str) * abs(v))
        over = self.rng.choice([1.0, self.EI])
        self.rows.append(("Rotations",))
        self.rows += [(self.name(key), f"{value / over:g}") for key, value in values.items()]
        return values
