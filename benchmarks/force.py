"""Checks the force method's keys, and how fairly it marks a simulated student.

    python -m benchmarks.force [--count N] [--sheets N]

For each library template, the key of N drawn problems is compared with the stiffness solver's.
The simulated student then works variants twice each: correctly, and with one slip.
"""

import sys
from argparse import ArgumentParser
from collections import Counter
from pathlib import Path

from benchmarks.two_routes import disagreements, templates
from problems.generation.generator import generate
from problems.methods.loading import load_problem
from tests.simulation.force.study import trials

LARGER = sorted(Path("tests/data/force-method").glob("*-three-redundants.yaml"))
HEADINGS = ("disagree", "correct", "lost marks", "slips", "one error", "in its step", "unseen")


def main() -> int:
    parser = ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--sheets", type=int, default=200)
    options = parser.parse_args()
    print(f"{'':30}" + "".join(f"{heading:>12}" for heading in HEADINGS))
    whole = Counter()
    for name, template in templates("force"):
        tally = study(generate(template, seed) for seed in range(options.sheets))
        tally["disagree"] = disagreements(template, options.count)
        whole += report(name, tally)
    for file in LARGER:
        whole += report(file.stem, study([load_problem(file.read_bytes())] * options.sheets))
    report("all", whole)
    return 1 if whole["disagree"] or whole["lost marks"] else 0


def study(problems) -> Counter:
    tally = Counter()
    for seed, problem in enumerate(problems):
        correct, slipped = trials(problem, seed)
        tally.update({"correct": 1, "lost marks": int(not correct.fair)})
        if slipped:
            tally.update({"slips": 1, "one error": int(slipped.fair)})
            tally.update(
                {"in its step": int(slipped.placed), "unseen": int(not slipped.marking.errors)}
            )
    return tally


def report(name: str, tally: Counter) -> Counter:
    print(f"{name:30}" + "".join(f"{tally[heading]:12}" for heading in HEADINGS), flush=True)
    return tally


if __name__ == "__main__":
    sys.exit(main())
