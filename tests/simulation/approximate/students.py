"""Simulated students of the approximate methods. They work with sizes, and add signs by eye."""

from itertools import pairwise

from tests.simulation.frame import far

TITLES = {
    "Storey shear": ("Storey shears", "Storey"),
    "Overturning moment": ("Overturning moments", "Storey"),
    "Centroid": ("Centroid of the columns", "Storey"),
    "Column shear": ("Column shears", "Column"),
    "Axial force": ("Axial forces", "Column"),
    "Inflection shear": ("Shears at the points of inflection", "End"),
    "Beam shear": ("Beam shears", "Beam"),
    "Beam moment": ("Beam moments", "End"),
    "Sagging moment": ("Sagging moments", "Beam"),
    "Column moment": ("Column moments", "End"),
}


class Student:
    mistakes = ()

    def __init__(self, data, chance, pen):
        self.data, self.chance, self.pen = data, chance, pen
        self.x = {name: joint["at"][0] for name, joint in data["joints"].items()}
        self.y = {name: joint["at"][1] for name, joint in data["joints"].items()}
        self.levels = sorted(set(self.y.values()))
        upright = [
            sorted(name, key=self.y.get)
            for name in data["members"]
            if self.x[name[0]] == self.x[name[1]]
        ]
        self.above = dict(upright)
        self.below = {head: foot for foot, head in upright}
        self.sense = chance.choice([1, -1])
        self.from_right, self.copies = chance.random() < 0.4, chance.random() < 0.5
        self.moments = {}  # clockwise

    @classmethod
    def sheet(cls, data, chance, pen):
        student = cls(data, chance, pen)
        for number in range(len(student.levels) - 1, 0, -1):
            floor = [joint for joint in student.y if student.y[joint] == student.levels[number]]
            student.storey(number, sorted(floor, key=student.x.get))
        rows = [["Positive", "clockwise" if student.sense > 0 else "counterclockwise"]]
        for label, texts in pen.texts.items():
            title, corner = TITLES[label]
            names = chance.sample(list(texts), len(texts))
            rows += [[title], [corner, *names], [label, *(texts[name] for name in names)]]
        return rows

    def name(self, first, second):
        return first + second if first + second in self.data["members"] else second + first

    def pinned(self, head):
        return self.data["joints"][self.below[head]].get("support") == "pin"

    def height(self, head):
        return self.y[head] - self.y[self.below[head]]

    def size(self, step, name, value):
        return self.pen.write(step, name, value, abs)

    def moment(self, step, end, value):
        self.moments[end] = self.pen.write(step, end, value, lambda m: self.sense * m)
        return self.moments[end]

    def at_joint(self, joint, leaving=()):
        return sum(m for end, m in self.moments.items() if end[0] == joint and end not in leaving)

    def upper(self, joint):
        return joint + self.above.get(joint, "")

    def along(self, floor):
        return pairwise(floor[::-1] if self.from_right else floor)


class SideLoads(Student):
    shear = 0.0

    def loads(self):
        return [(load["force"], self.y[load["joint"]]) for load in self.data["loads"]]

    def storey_shear(self, number):
        carried = 0.0 if self.pen.makes("storey-shear-not-cumulative") else self.shear
        own = sum(force for force, level in self.loads() if level == self.levels[number])
        self.shear = self.size("Storey shear", f"Storey {number}", carried + own)
        return self.shear


class Portal(SideLoads):
    mistakes = (
        "storey-shear-not-cumulative",
        "column-shears-equal",
        "column-shears-other-rule",
        "column-moment-full-height",
        "beam-moment-omits-column",
        "beam-shear-one-moment",
    )

    def storey(self, number, floor):
        makes, shear = self.pen.makes, self.storey_shear(number)
        by_width = (self.data.get("shares") == "bay-width") != makes("column-shears-other-rule")
        shares = dict.fromkeys(floor, 0.0)
        for left, right in pairwise(floor):
            for joint in (left, right):
                shares[joint] += self.x[right] - self.x[left] if by_width else 1
        if makes("column-shears-equal"):
            shares = dict.fromkeys(floor, 1.0)
        unit = shear / sum(shares.values())
        for head in floor:
            foot = self.below[head]
            own = self.size("Column shear", self.name(foot, head), unit * shares[head])
            if self.copies and head == floor[0]:
                unit = own / shares[head]
            whole = self.pinned(head) or makes("column-moment-full-height")
            lever = self.height(head) / (1 if whole else 2)
            top = self.moment("Column moment", head + foot, -own * lever)
            bottom = top if self.copies else -own * lever
            self.moment("Column moment", foot + head, 0.0 if self.pinned(head) else bottom)
        for near, other in self.along(floor):
            leaving = [self.upper(near)] * makes("beam-moment-omits-column")
            first = self.moment("Beam moment", near + other, -self.at_joint(near, leaving))
            second = self.moment("Beam moment", other + near, first)
            both = first if makes("beam-shear-one-moment") else first + second
            self.size(
                "Beam shear", self.name(near, other), both / abs(self.x[near] - self.x[other])
            )


class Cantilever(SideLoads):
    mistakes = (
        "storey-shear-not-cumulative",
        "overturning-wrong-level",
        "centroid-ignores-areas",
        "axial-ignores-areas",
        "axial-sign",
        "beam-shear-omits-column",
        "beam-moment-full-span",
        "column-moment-omits-column",
    )

    def __init__(self, data, chance, pen):
        super().__init__(data, chance, pen)
        self.tension, self.centroids = {}, {}

    def storey(self, number, floor):
        makes = self.pen.makes
        self.storey_shear(number)
        self.axial_forces(number, floor)
        lift = 0.0
        for near, other in self.along(floor):
            upper = (
                0.0
                if makes("beam-shear-omits-column")
                else self.tension.get(self.above.get(near), 0)
            )
            lift = self.size(
                "Beam shear", self.name(near, other), lift + self.tension[near] - upper
            )
            lever = (self.x[other] - self.x[near]) / (1 if makes("beam-moment-full-span") else 2)
            first = self.moment("Beam moment", near + other, lift * lever)
            self.moment("Beam moment", other + near, first if self.copies else lift * lever)
        for head in floor:
            end, leaving = head + self.below[head], [self.upper(head)]
            others = self.at_joint(head, leaving * makes("column-moment-omits-column"))
            top = self.moment("Column moment", end, -others)
            self.moment("Column moment", far(end), 0.0 if self.pinned(head) else top)

    def axial_forces(self, number, floor):
        makes, storey = self.pen.makes, f"Storey {number}"
        whole = self.pinned(floor[0]) or makes("overturning-wrong-level")
        cut = self.levels[number] - self.height(floor[0]) / (1 if whole else 2)
        turning = sum(force * (level - cut) for force, level in self.loads() if level > cut)
        turning = self.size("Overturning moment", storey, turning)
        names = {head: self.name(self.below[head], head) for head in floor}
        areas = {head: self.data["members"][name].get("A", 1) for head, name in names.items()}
        alike = dict.fromkeys(floor, 1)
        if len(floor) not in self.centroids:
            weights = alike if makes("centroid-ignores-areas") else areas
            mean = sum(weights[head] * self.x[head] for head in floor) / sum(weights.values())
            self.pen.valid["Centroid", storey] = [mean, self.x[floor[-1]] - mean]
            self.centroids[len(floor)] = self.pen.write("Centroid", storey, mean)
        areas = alike if makes("axial-ignores-areas") else areas
        arms = {head: self.centroids[len(floor)] - self.x[head] for head in floor}
        inertia = sum(areas[head] * arms[head] ** 2 for head in floor)
        sense = -1 if makes("axial-sign") else 1
        for head in floor:
            force = sense * turning * areas[head] * arms[head] / inertia
            self.tension[head] = sense * self.pen.write("Axial force", names[head], force)


class InflectionPoints(Student):
    mistakes = (
        "shear-from-whole-span",
        "beam-shear-omits-load",
        "beam-moment-omits-load",
        "span-moment-whole-span",
        "column-moment-not-shared",
        "axial-omits-floors-above",
    )

    def __init__(self, data, chance, pen):
        super().__init__(data, chance, pen)
        self.carried = dict.fromkeys(self.x, 0.0)

    def storey(self, number, floor):
        for left, right in pairwise(floor):
            self.beam(left, right)
        for head in floor:
            foot = self.below[head]
            ends = [head + foot, *[self.upper(head)] * (head in self.above)]
            stiffness = {end: 1 / abs(self.y[end[0]] - self.y[end[1]]) for end in ends}
            unbalanced = self.at_joint(head)
            for end in ends:
                part = stiffness[end] / sum(stiffness.values())
                part = 1 if self.pen.makes("column-moment-not-shared") else part
                self.moment("Column moment", end, -unbalanced * part)
            if number == 1:
                half = 0.0 if self.pinned(head) else self.moments[head + foot] / 2
                self.moment("Column moment", foot + head, half)
            force = self.size("Axial force", self.name(foot, head), self.carried[head])
            self.carried[foot] += 0.0 if self.pen.makes("axial-omits-floors-above") else force

    def beam(self, left, right):
        makes, span = self.pen.makes, self.x[right] - self.x[left]
        loads = [load for load in self.data["loads"] if load["member"] == left + right]
        w = sum(load.get("uniform", 0) for load in loads)
        P, a = next(
            ((each["point"], each["at"]) for each in loads if "point" in each), (0, span / 2)
        )
        stub = self.data.get("inflection", 0.1) * span

        def reaction(cut, distance):
            return w * (span / 2 - cut) + P * (span - cut - distance) / (span - 2 * cut)

        for end, distance, turn in ((left + right, a, -1), (right + left, span - a, 1)):
            cut = 0.0 if makes("shear-from-whole-span") else stub
            shear = self.size("Inflection shear", end, reaction(cut, distance))
            own = 0.0 if makes("beam-shear-omits-load") else w * stub
            self.carried[end[0]] += self.size("Beam shear", end, shear + own)
            own = 0.0 if makes("beam-moment-omits-load") else w * stub**2 / 2
            self.moment("Beam moment", end, turn * (shear * stub + own))
        cut = 0.0 if makes("span-moment-whole-span") else stub
        shear = reaction(cut, a)
        reaches = (a - cut, shear / w, (shear - P) / w)
        sagging = max(shear * s - w * s**2 / 2 - P * max(s + cut - a, 0) for s in reaches)
        self.size("Sagging moment", left + right, sagging)


STUDENTS = {"portal": Portal, "cantilever": Cantilever, "inflection-points": InflectionPoints}
