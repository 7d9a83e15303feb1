"""Checks slope-deflection's key by two routes, and how fairly a simulated student is marked.

    python -m benchmarks.slope_deflection [--variants N] [--students N]

Both counts are for each template.
"""

import sys
from argparse import ArgumentParser

from problems.generation.generator import generate
from problems.generation.library import library
from problems.generation.template import read_template
from problems.methods.loading import problem_from_data
from tests.simulation.slope_deflection.study import Study


def main() -> int:
    parser = ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--variants", type=int, default=1000)
    parser.add_argument("--students", type=int, default=250)
    options = parser.parse_args()
    study, disagreements = Study(), 0
    for entry in (each for each in library() if each.method == "slope-deflection"):
        template = read_template(entry.source)
        for seed in range(options.variants):
            problem = problem_from_data(generate(template, seed).data)
            disagreements += bool(problem.method.verify(problem))
            if seed < options.students:
                study.add(problem.data, seed)
    counts, noise = study.counts, study.noise
    print(f"Variants on which the two routes disagree: {disagreements}")
    print(f"Correct sheets with full marks: {counts['fair correct']} of {counts['correct']}")
    print(f"Slips that make one error, in their step: {counts['fair slip']} of {counts['slip']}")
    print(f"Noise: mean {sum(noise) / len(noise):.3f}, highest {max(noise):.3f}")
    fair = (
        counts["fair correct"] == counts["correct"] and counts["fair slip"] >= 0.99 * counts["slip"]
    )
    return 0 if fair and not disagreements and max(noise) <= 0.25 else 1


if __name__ == "__main__":
    sys.exit(main())
