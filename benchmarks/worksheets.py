"""What the benchmarks of shape factors, influence lines and plastic collapse have in common."""

from argparse import ArgumentParser
from collections import Counter
from collections.abc import Callable
from typing import Any

from problems.generation.patterns import Dice
from problems.generation.template import read_template
from problems.methods.method import Problem
from problems.structures.faults import ProblemError
from tests.simulation.worksheets.study import study, templates, variants

_COLUMNS = ("variants", "routes agree", "sheets", "full marks", "one error", "at the slip")


def run(method: str, student: Callable[..., Any] | None = None) -> int:
    """Fails if the routes to a key disagree, or correct work loses a mark."""
    parser = ArgumentParser(description=f"Checks each template of {method}.")
    parser.add_argument("--variants", type=int, default=1000)
    parser.add_argument("--sheets", type=int, default=300)
    options = parser.parse_args()
    columns = _COLUMNS if student else _COLUMNS[:2]
    print(f"{'template':26}" + "".join(f"{column:>14}" for column in columns))
    sound = True
    for name, source in templates(method).items():
        tally: Counter[str] = Counter()
        for problem in _draws(source, options.variants):
            tally.update({"variants": 1, "routes agree": not problem.method.verify(problem)})
        if student:
            tally += study(student, variants(source, options.sheets))
        print(f"{name:26}" + "".join(f"{tally[column]:14}" for column in columns), flush=True)
        sound &= tally["routes agree"] == tally["variants"]
        sound &= tally["full marks"] == tally["sheets"]
    return 0 if sound else 1


def _draws(source: str, count: int) -> list[Problem[Any]]:
    """Straight from the template, since the generator would hide a disagreement by redrawing."""
    template, dice, problems = read_template(source), Dice(0), list[Problem[Any]]()
    while len(problems) < count:
        try:
            draft = template.draft(dice)
        except ProblemError:
            continue
        problems.append(template.problem(draft))
    return problems
