"""A deadline's rush, on servers that it starts on loopback and stops again.

    python benchmarks/rush.py [deadline] [throughput] [exam] [embedded]

It needs the programs of PostgreSQL and Redis, and an idle machine.
The status is 1 if a target is missed.
"""

import argparse
import asyncio
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from benchmarks.pulse import Pulse
from tests.deployment.processes import wait_for
from tests.stack import audit, servers, students

MAKE_CLASS = "tests.stack.seeding:make_class"
MOST_MEGABYTES = 300
LONGEST = {"received": 0.25, "mark": 2.0}  # seconds, at the 95th percentile
ROUNDS = 5

Row = tuple[str, str, bool]  # what was measured, the result, and whether that meets its target


def deadline(stack: servers.Stack, size: int) -> Iterator[Row]:
    seats, tally = stack.call(MAKE_CLASS, students=size)["seats"], students.Tally()
    before, began = stack.processor_time(), time.perf_counter()
    asyncio.run(students.rush(stack.port, seats, tally))
    seconds = time.perf_counter() - began
    yield from _waits(tally)
    faults = audit.faults(stack, seats, tally)
    yield "Lost, doubled or wrongly marked", str(len(faults)), not faults
    used = {name: (now - before[name]) / seconds for name, now in stack.processor_time().items()}
    yield "Cores in use", ", ".join(f"{name} {share:.2f}" for name, share in used.items()), True


def throughput(stack: servers.Stack, size: int) -> Iterator[Row]:
    """In turns, with the workers marking. Each turn starts with nothing left to mark."""
    seats = stack.call(MAKE_CLASS, students=size, attempts=ROUNDS)["seats"]
    asyncio.run(students.save_all(stack.port, seats))
    rates: dict[str | None, list[float]] = {"/bare": [], None: []}
    for _ in range(ROUNDS):
        for path, measured in rates.items():
            wait_for(lambda: not audit.unmarked(stack))
            measured.append(size / asyncio.run(students.flood(stack.port, seats, path)))
    bare, ours = rates.values()
    shares = [mine / theirs for mine, theirs in zip(ours, bare, strict=True)]
    yield "Bare view, a second", f"{median(bare):.0f}", True
    yield "Submissions, a second", f"{median(ours):.0f}", True
    spread = f"{median(shares):.2f} ({min(shares):.2f} to {max(shares):.2f})"
    yield "As a share of the bare view's", spread, median(shares) >= 0.5


def exam(stack: servers.Stack, size: int) -> Iterator[Row]:
    paper, tally = stack.call(MAKE_CLASS, students=size, exam=True), students.Tally()
    asyncio.run(students.open_exam(stack.port, paper, tally))
    yield from _waits(tally)
    [(started,)] = stack.sql("SELECT count(deadline) FROM assignments_sitting")
    yield "Clocks running", str(started), started == size


def _waits(tally: students.Tally) -> Iterator[Row]:
    yield "Errors", str(dict(tally.errors) or 0), not tally.errors
    for what, times in tally.seconds.items():
        middle, high = (tally.percentile(what, share) for share in (0.5, 0.95))
        result = f"median {1e3 * middle:.0f} ms, 95th percentile {1e3 * high:.0f} ms"
        yield f"{what.capitalize()} ({len(times):,})", result, high < LONGEST.get(what, 1e9)


PARTS = {
    "deadline": (deadline, servers.production, 1000),
    "throughput": (throughput, servers.production, 500),
    "exam": (exam, servers.production, 400),
    "embedded": (deadline, servers.embedded, 200),
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)}; by default, all")
    parser.add_argument("--students", type=int, help="in place of each part's own number")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"there is no part {', '.join(unknown)}")
    met = True
    for name in options.parts or PARTS:
        measure, installation, usual = PARTS[name]
        size = options.students or usual
        with installation() as stack, Pulse() as pulse:
            rows = list(measure(stack, size))
            memory = stack.peak_memory()
        rows.append(("Time at under two thirds of full speed", f"{pulse.slowed:.0%}", True))
        sizes = ", ".join(f"{server} {megabytes:.0f}" for server, megabytes in memory.items())
        rows.append(("Largest process, MB", sizes, max(memory.values()) < MOST_MEGABYTES))
        print(f"\n| {name.capitalize()}, {size:,} students | Result | Met |\n|---|---|---|")
        for what, result, good in rows:
            print(f"| {what} | {result} | {'yes' if good else 'NO'} |", flush=True)
            met &= good
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
