"""A simulated student who finds ordinates by Macaulay's method, and places loads by trial."""

from itertools import accumulate, pairwise

import numpy as np

HAIR = 1e-7


def ordinates(data, xs):
    """Of a beam of one section, fixed if at all at its left end, for a unit load at each x."""
    joints = {name: joint["at"][0] for name, joint in data["joints"].items()}
    held = sorted(joints[name] for name, joint in data["joints"].items() if "support" in joint)
    hinges = [joints[j] for m in data["members"].values() for j in (m or {}).get("hinged", [])]
    fixed = any(joint.get("support") == "fixed" for joint in data["joints"].values())
    xs, far = np.asarray(xs, float), max(joints.values()) + 1

    def row(x, order):
        """Shear (0), moment (1) or deflection (3): per unknown, and from the unit load."""

        def bracket(at, power):
            if power < 0:
                return 0.0
            return (x > at) * (x - at) ** power / (1, 1, 2, 6)[power]

        forces = [bracket(at, order) for at in held] + [bracket(-HAIR, order - 1)] * fixed
        kinks = [bracket(at, order - 2) for at in hinges + [-HAIR] * (not fixed)]
        return [*forces, *kinks, float(order == 3)], bracket(xs, order)

    rows = [row(far, 0), row(far, 1), *(row(x, 1) for x in hinges), *(row(x, 3) for x in held)]
    unknowns = np.linalg.solve([left for left, _ in rows], [right for _, right in rows])
    [(action, place)] = data["effect"].items()
    if action == "reaction":
        return unknowns[held.index(joints[place])]
    left, load = row(place, int(action == "moment"))
    return left @ unknowns - load


def work(data, pen):
    if data["effect"] == {"moment": "anywhere"}:
        return absolute_maximum(data, pen)
    [action] = data["effect"]
    sense = pen.random.choice([1, 1, -1])
    other = {"reaction": "Downwards", "shear": "Left side down", "moment": "Hogging"}[action]
    if sense < 0:
        pen.line("Positive", other)
    xs, ys = draw_line(data, pen, sense)
    for sign, title in ((1, "Greatest"), (-1, "Least")):
        pen.line(title)
        if (sign * ys).max() < 1e-6:
            pen.line("Value", "0")
        else:
            value = place_loads(data["moving"], pen, xs, sign * ys)
            pen.write("Value", sign * value, may_slip=value > 0)
    return None


def draw_line(data, pen, sense):
    """The line through the ordinates as written, at close steps."""
    [(action, section)] = data["effect"].items()
    places = {joint["at"][0] for joint in data["joints"].values()} | {*data.get("positions", [])}
    stations = []
    for x in sorted(places | ({section} if action != "reaction" else set())):
        jumps = action == "shear" and x == section
        sides = [(" left", -HAIR), (" right", HAIR)] if jumps else [("", 0)]
        stations += [(f"x = {x:g}{word}", x + shift) for word, shift in sides]
    corners = [x for _, x in stations]
    true = sense * ordinates(data, corners).round(6)
    pen.line("Ordinates")
    written = [
        pen.write(label, y, may_slip=abs(y) > 0.1 * abs(true).max())
        for (label, _), y in zip(stations, true, strict=True)
    ]
    pieces = [np.linspace(a, b, 150) for a, b in pairwise(corners) if b - a > 3 * HAIR]
    xs = np.unique(np.concatenate(pieces))
    return xs, sense * ordinates(data, xs) + np.interp(xs, corners, written - true)


def place_loads(moving, pen, xs, ys):
    """The greatest effect on a line, with the working that leads to it."""
    effect = 0.0
    areas = np.concatenate([[0], np.cumsum(np.diff(xs) * (ys[1:] + ys[:-1]) / 2)])
    if axles := moving.get("axles"):
        offsets = np.array([0, *accumulate(moving.get("spacing", []))])

        def rolling(at):
            return np.interp(np.add.outer(at, offsets), xs, ys, left=0, right=0) @ axles

        trials = np.subtract.outer(xs, offsets).ravel()
        effect += stand(pen, "Axle position", rolling, trials, xs[-1])
    if "length" in moving:

        def covering(at):
            ends = np.interp([at, at + moving["length"]], xs, areas)
            return moving["uniform"] * (ends[1] - ends[0])

        trials = np.concatenate([xs, xs - moving["length"]])
        effect += stand(pen, "Load position", covering, trials, xs[-1])
    elif "uniform" in moving:
        area = np.trapezoid(np.maximum(ys, 0), xs)
        effect += moving["uniform"] * pen.write("Loaded area", area)
    return effect


def stand(pen, label, effect, trials, length):
    """A slip stands the load where it has clearly less effect, and carries on from there."""
    trials = np.concatenate([trials - HAIR / 2, trials + HAIR / 2])
    best = trials[effect(trials).argmax()]
    if effect(best) < 1e-3:
        return 0.0
    others = np.arange(-length, length, 0.5) + 0.2
    shares = effect(others) / effect(best)
    poor = others[(shares > 0.4) & (shares < 0.9) & (abs(others - best) > 0.02 * length)]
    wrong = poor[len(poor) // 2] if len(poor) else None
    written = pen.write(label, round(best, 4), wrong=wrong, may_slip=wrong is not None)
    return float(effect(written if pen.slip == len(pen.rows) else best))


def absolute_maximum(data, pen):
    span, axles = data["joints"]["B"]["at"][0], data["moving"]["axles"]
    offsets = [0, *accumulate(data["moving"]["spacing"])]
    by_resultant = pen.random.random() < 0.5
    pen.line("Resultant")
    weight = pen.write("Total load", sum(axles))
    centre = pen.write("Distance", np.dot(axles, offsets) / weight)

    def moment(section, first):
        """With the reaction found from the resultant, or from the axles one by one."""
        places = [(P, first + x) for P, x in zip(axles, offsets, strict=True)]
        places = [(P, x) for P, x in places if 0 <= x <= span]
        whole = by_resultant and len(places) == len(axles)
        loads = [(weight, first + centre)] if whole else places
        reaction = sum(P * (span - x) for P, x in loads) / span
        return reaction * section - sum(P * (section - x) for P, x in places if x < section)

    offset = max(offsets, key=lambda x: moment((span - centre + x) / 2, (span - centre - x) / 2))
    pen.line("Greatest")
    section = pen.write("Section", (span - centre + offset) / 2, wrong=0.3 * span)
    first = pen.write("Axle position", section - offset, wrong=section - offset + 0.7)
    pen.write("Value", moment(section, first))
