"""Faults during a rush, with the service's own timings, on servers that it starts on loopback.

    python benchmarks/faults.py [--students 1000]

The status is 1 if anything acknowledged is lost, doubled, or neither marked nor shown to staff.
"""

import argparse
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tests.stack import faults, servers


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--students", type=int, default=1000)
    students = parser.parse_args().students
    with servers.production(STACK_FAULTS="1") as stack:
        group = stack.call("tests.stack.seeding:make_class", students=students, attempts=1)
        outcome = faults.endure(stack, group, spread=60 / len(faults.FAULTS), every=10)
    print("| Fault | Received | Presses not confirmed | Received, 95th percentile |")
    print("|---|---|---|---|")
    for fault, tally in outcome.waves.items():
        print(
            f"| {fault.__name__.replace('_', ' ').capitalize()} | {len(tally.acknowledged)} "
            f"| {tally.errors.total()} | {1e3 * tally.percentile('received', 0.95):.0f} ms |"
        )
    print(f"\nNothing waited to be marked {outcome.settled_in:.0f} s after the last fault.")
    print(f"Amiss: {len(outcome.faults)}", *outcome.faults[:20], sep="\n")
    return 1 if outcome.faults else 0


if __name__ == "__main__":
    sys.exit(main())
