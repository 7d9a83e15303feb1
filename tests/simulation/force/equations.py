"""Writing and solving the equations of compatibility, by elimination."""

import numpy as np


def solve(pen, rng, flexibility, gaps, kinds):
    """Returns the redundants, and the lines of the sheet."""
    count = len(gaps)
    lines = [
        ["Compatibility"],
        ["Terms", "Constant", *(f"X{i + 1}" for i in range(count)), "Equals"],
    ]
    rows = []
    for i in range(count):
        multiple = rng.choice([1, 1, -1, 1000, 1 / abs(flexibility[i][i])])
        places = [("compatibility", i, j) for j in range(count + 1)]
        numbers = (*flexibility[i], gaps[i])
        rows.append([pen.write(p, multiple * n) for p, n in zip(places, numbers, strict=True)])
        coefficients = [pen.shown(place) for place in places[:-1]]
        if rng.random() < 0.5:
            lines.append([f"Equation {i + 1}", pen.shown(places[-1]), *coefficients, "0"])
        else:
            lines.append([f"Equation {i + 1}", "", *coefficients, pen.shown(places[-1], -1)])
    rows = np.array(rows)
    for i in range(count):
        rows[i + 1 :] -= np.outer(rows[i + 1 :, i] / rows[i, i], rows[i])
    values = np.zeros(count)
    for i in reversed(range(count)):
        found = -(rows[i, -1] + rows[i, :-1] @ values) / rows[i, i]
        values[i] = pen.write(("redundant_forces", kinds[i], i), found)
    lines.append(["Values of the redundants"])
    lines += [[f"X{i + 1}", pen.shown(("redundant_forces", kinds[i], i))] for i in range(count)]
    return values, lines


def choice_lines(rng, names, words):
    declares = rng.random() < 0.6
    rows = ([f"Redundant {i + 1}", name, words[i] * declares] for i, name in enumerate(names))
    return [["Choice of redundants"], ["Choice", "Force", "Sense"], *rows]
