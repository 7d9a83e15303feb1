"""Mark the sheets of a simulated student, and print how fairly they were marked.

    python benchmarks/fairness.py --sheets 10000 --seed 1 [--failures DIR]
    python benchmarks/fairness.py --sheets 10000 --seed 1 --kind correct --kind "one slip"
    python benchmarks/fairness.py --sheets 10000 --seed 1 --only 1963 6043

The status is 1 if a target is missed.
"""

import argparse
import json
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tests.simulation import study
from tests.simulation.layout import as_csv


def write_failures(outcomes: list[study.Outcome], folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "summary.txt").write_text(study.summarise(outcomes) + "\n", encoding="utf-8")
    for outcome in (outcome for outcome in outcomes if outcome.fault):
        files = {
            "json": json.dumps(dict(outcome.specimen.problem.data)) + "\n",
            "csv": as_csv(outcome.trial.lines),
            "txt": study.describe(outcome),
        }
        for suffix, text in files.items():
            (folder / f"{outcome.number}.{suffix}").write_text(text, encoding="utf-8")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--sheets", type=int, default=10_000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--failures",
        type=Path,
        metavar="DIR",
        help="write each failure's problem, sheet and description here, with a summary",
    )
    parser.add_argument(
        "--kind",
        action="append",
        choices=dict.fromkeys(study.MIX),
        help="mark only the study's sheets of this kind; may be repeated",
    )
    parser.add_argument(
        "--only", type=int, nargs="+", metavar="N", help="mark and describe only these sheets"
    )
    options = parser.parse_args()
    kinds = options.kind or study.MIX
    outcomes = study.run_study(options.sheets, options.seed, kinds, options.only)
    for outcome in outcomes if options.only else ():
        print(f"{outcome.number}: {study.describe(outcome)}\n{as_csv(outcome.trial.lines)}")
    whole = not (options.kind or options.only)
    figures = [figure for figure in study.figures(outcomes) if whole or figure.sheets]
    print("| Measure | Sheets | Result | Target | Met |\n|---|---|---|---|---|")
    for measure, sheets, value, target, met in figures:
        print(f"| {measure} | {sheets} | {value:.2%} | {target} | {'yes' if met else 'no'} |")
    if options.failures:
        write_failures(outcomes, options.failures)
        print(f"\n{study.summarise(outcomes)}")
    return 0 if all(figure.met for figure in figures) else 1


if __name__ == "__main__":
    sys.exit(main())
