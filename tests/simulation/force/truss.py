"""A truss worked by the method of joints, so that a slip spreads as it does on paper."""

from itertools import combinations_with_replacement

import numpy as np

from tests.simulation.force import equations

WORDS = {"x": ("right", "left"), "y": ("up", "down")}


class TrussStudent:
    def __init__(self, truss, rng, pen):
        self.truss, self.rng, self.pen = truss, rng, pen
        self.members, self.joints = list(truss.members), list(truss.joints)
        self.pulls = {}  # what a unit of each force does to each joint
        for name, member in truss.members.items():
            self.pulls[name] = {name[0]: np.array(member.axis), name[1]: -np.array(member.axis)}
        for name, joint in truss.joints.items():
            for way, held, pull in (("x", joint.holds_x, (1, 0)), ("y", joint.holds_y, (0, 1))):
                if held:
                    self.pulls[name + way] = {name: np.array(pull)}
        self.loads = {name: np.zeros(2) for name in self.joints}
        for load in truss.loads:
            self.loads[load.joint] += load.force * np.array(load.direction.value)

    def matrix(self, forces, joints):
        return np.array(
            [np.concatenate([self.pulls[f].get(j, (0, 0)) for j in joints]) for f in forces]
        ).T

    def choose(self):
        degree = len(self.pulls) - 2 * len(self.joints)
        while True:
            chosen = self.rng.sample(list(self.pulls), degree)
            kept = [force for force in self.pulls if force not in chosen]
            if np.linalg.cond(self.matrix(kept, self.joints)) < 300:
                return chosen

    def left_over(self, known, loads, joint):
        return loads[joint] + sum(self.pulls[f].get(joint, 0) * size for f, size in known.items())

    def by_joints(self, step, kind, known, loads):
        """Reactions first, and then any joint that has no more than two unknown forces."""
        sought = [force for force in self.pulls if force not in known]
        unbalanced = np.concatenate([self.left_over(known, loads, j) for j in self.joints])
        solved = np.linalg.solve(self.matrix(sought, self.joints), -unbalanced)
        exact = dict(zip(sought, solved.round(9), strict=True))
        for name in set(known).intersection(self.members):
            self.pen.numbers[step, kind, name] = known[name]
        known = known | {force: exact[force] for force in sought if force not in self.members}
        while waiting := [name for name in self.members if name not in known]:
            found = {waiting[0]: exact[waiting[0]]}  # by a section, where no joint will do
            for joint in self.rng.sample(self.joints, len(self.joints)):
                here = [name for name in waiting if joint in name]
                if 0 < len(here) <= 2 and np.linalg.matrix_rank(self.matrix(here, joint)) == len(
                    here
                ):
                    target = -self.left_over(known, loads, joint)
                    found = dict(
                        zip(here, np.linalg.lstsq(self.matrix(here, joint), target)[0], strict=True)
                    )
                    break
            noise = 0.01 * max(map(abs, exact.values()))
            for name, force in found.items():
                plainly_zero = not exact[name] and abs(force) < noise
                known[name] = self.pen.write((step, kind, name), 0.0 if plainly_zero else force)
        return np.array([known[name] for name in self.members])

    def column(self, step, kind, values):
        pairs = zip(self.members, values, strict=True)
        return np.array([self.pen.write((step, kind, name), value) for name, value in pairs])

    def work(self):
        truss, rng, pen = self.truss, self.rng, self.pen
        chosen = self.choose()
        senses = [1 if name in self.members else rng.choice([1, -1]) for name in chosen]
        none = dict.fromkeys(chosen, 0.0)
        us = [f"u{i + 1}" if len(chosen) > 1 else "u" for i in range(len(chosen))]
        table = {"P": self.by_joints("released_forces", "P", none, self.loads)}
        unloaded = dict.fromkeys(self.joints, np.zeros(2))
        for u, name, sense in zip(us, chosen, senses, strict=True):
            table[u] = self.by_joints("unit_forces", u, none | {name: float(sense)}, unloaded)
        scales = [1, 1e3, 1e6, truss.modulus.value] if truss.modulus else [1]
        scale = rng.choice(scales)
        slack = [scale * truss.members[n].length / truss.rigidities[n] for n in self.members]
        table["L/AE"] = self.column("flexibilities", "L/AE", slack)
        products = {f"P{u}L/AE": table["P"] * table[u] * table["L/AE"] for u in us}
        if truss.strains:
            table["e"] = self.column(
                "flexibilities", "e", [1e3 * truss.extension(n) for n in self.members]
            )
            products |= {f"{u}e": table[u] * table["e"] for u in us}
        pairs = {
            pair: f"{pair[0]}²L/AE" if pair[0] == pair[1] else f"{pair[0]}{pair[1]}L/AE"
            for pair in combinations_with_replacement(us, 2)
        }
        products |= {h: table[a] * table[b] * table["L/AE"] for (a, b), h in pairs.items()}
        sums = {}
        for heading, values in products.items():
            total = self.column("products", heading, values).sum()
            sums[heading] = pen.write(("deflections", heading, "Sum"), total)
        flexibility = [[sums[pairs[min(a, b), max(a, b)]] for b in us] for a in us]
        gaps = [sums[f"P{u}L/AE"] + sums.get(f"{u}e", 0) * scale / 1e3 for u in us]
        values, solving = equations.solve(pen, rng, flexibility, gaps, ["force"] * len(us))
        if rng.random() < 0.7:
            added = sum(table[u] * value for u, value in zip(us, values, strict=True))
            self.column("final_forces", "Final", table["P"] + added)
        else:
            known = dict(zip(chosen, values * senses, strict=True))
            self.by_joints("final_forces", "Final", known, self.loads)
        words = [
            WORDS.get(name[1], ["tension"])[sense < 0]
            for name, sense in zip(chosen, senses, strict=True)
        ]
        return [*equations.choice_lines(rng, chosen, words), *self.tables(table, products, solving)]

    def tables(self, table, products, solving):
        """As on the form, or all in one as in a spreadsheet; with signs, or with T and C."""
        rng, pen = self.rng, self.pen
        style, blanks = rng.choice(["signs", "signs", "letters", "compression"]), rng.random() < 0.3
        steps = {(kind, name): step for step, kind, name in pen.numbers}

        def cell(heading, name):
            place = (steps.get((heading, name)), heading, name)
            number = pen.numbers.get(place)
            signed = place[0] in ("released_forces", "unit_forces", "final_forces")
            if not number:
                return "" if number is None or (blanks and place[0] == "products") else "0"
            if signed and style == "letters":
                return f"{pen.text(abs(number))} ({'T' if number > 0 else 'C'})"
            return pen.shown(place, -1 if signed and style == "compression" else 1)

        def laid_out(headings, rows):
            lines = ([name, *(cell(heading, name) for heading in headings)] for name in rows)
            return [["Member", *headings], *lines]

        lines = [["Positive", "compression"]] * (style == "compression")
        if rng.random() < 0.4:
            return [
                *lines,
                *laid_out([*table, *products, "Final"], [*self.members, "Sum"]),
                *solving,
            ]
        lines += [["Released truss"], *laid_out(list(table), self.members)]
        lines += [[], *laid_out(list(products), [*self.members, "Sum"])]
        return [*lines, *solving, ["Final forces"], *laid_out(["Final"], self.members)]
