"""Reading and marking a sway-portal sheet, against anaStruct building and solving that portal.

Run from the project's root: python benchmarks/marking_speed.py
Times are processor time, the best of several interleaved rounds.
"""

import sys
import time
from functools import partial
from pathlib import Path

from anastruct import SystemElements

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from problems.marking.rubric import score  # noqa: E402
from problems.methods.grading import mark  # noqa: E402
from problems.methods.loading import load_problem  # noqa: E402
from problems.sheets.files import read_sheet  # noqa: E402

DATA = ROOT / "tests" / "data"
ROUNDS, CALLS = 15, 20
MOST_TIMES_SLOWER = 2.0
MOST_GROWTH = 1.5  # in the time for each cell, at ten times the rows


def solve_portal():
    frame = SystemElements(EA=1e9, EI=1.0)
    corners = [[0, 0], [0, 3], [2, 3], [4, 3], [4, 0]]
    for at in range(4):
        frame.add_element([corners[at], corners[at + 1]])
    frame.add_support_fixed([1, 5])
    frame.point_load(3, Fy=-20)
    frame.point_load(2, Fx=10)
    frame.solve()


def grade(problem, data):
    return score(mark(problem, read_sheet(data, "sheet.csv"))).total


def lengthened(text, times):
    """The same correct sheet, with further cycles of ever smaller balances and carry-overs."""
    lines = text.splitlines()
    cycle = ["Bal,,0.001,0.001,-0.001,-0.001,", "CO,0.001,,-0.001,0.001,,-0.001"]
    undone = [line.replace(",0", ",+0").replace("-", "").replace("+", "-") for line in cycle]
    more = (cycle + undone) * ((times - 1) * len(lines) // 8)
    return "\n".join(row for line in lines for row in (*more * line.startswith("Sum"), line))


def best_times(jobs):
    best = dict.fromkeys(jobs, float("inf"))
    for _ in range(ROUNDS):
        for name, job in jobs.items():
            start = time.process_time()
            for _ in range(CALLS):
                job()
            best[name] = min(best[name], (time.process_time() - start) / CALLS)
    return best


def main():
    problem = load_problem((DATA / "frames" / "sway-portal.yaml").read_text())
    plain = (DATA / "sheets" / "sway-portal.plain.csv").read_text()
    sheets = {
        "correct": plain,
        "correct, joints in turn": (DATA / "sheets" / "sway-portal.other-sway.csv").read_text(),
        "one slip": plain.replace("-2.855", "2.855"),
        "ten times the rows": lengthened(plain, 10),
    }
    jobs = {name: partial(grade, problem, text.encode()) for name, text in sheets.items()}
    times = best_times({"anaStruct": solve_portal, **jobs})
    cells = {
        name: sum(bool(cell) for line in text.splitlines() for cell in line.split(",")[1:])
        for name, text in sheets.items()
    }
    print(f"anaStruct builds and solves the portal in {1e3 * times['anaStruct']:.2f} ms\n")
    print("| Sheet | Cells | Score | ms | Times anaStruct | µs a cell |\n|---|---|---|---|---|---|")
    for name, job in jobs.items():
        took = times[name]
        print(
            f"| {name} | {cells[name]} | {job():.2f} | {1e3 * took:.2f} "
            f"| {took / times['anaStruct']:.2f} | {1e6 * took / cells[name]:.1f} |"
        )
    *usual, long = sheets
    quick = all(times[name] <= MOST_TIMES_SLOWER * times["anaStruct"] for name in usual)
    growth = (times[long] / cells[long]) / (times["correct"] / cells["correct"])
    return 0 if quick and growth <= MOST_GROWTH else 1


if __name__ == "__main__":
    sys.exit(main())
