"""Times publishing to a large class of simulated students, from the first draw to the last row.

    python -m benchmarks.publishing [--students N] [TEMPLATE...]

It works in a test database of its own. "Locked" is the longest transaction, which is the longest
that a student's save could have to wait. "Distinct" variants differ in structure and in loading.
"""

import sys
import time
from argparse import ArgumentParser

from benchmarks.database import test_database

SECONDS_PER_THOUSAND = 10


def main() -> int:
    parser = ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", metavar="TEMPLATE")
    parser.add_argument("--students", type=int, default=1000)
    options = parser.parse_args()
    with test_database():
        from benchmarks.simulated_course import with_grades

        course = with_grades(options.students, 0).course
        print(f"{'template':22}{'distinct':>9}{'processor':>11}{'clock':>8}{'locked':>8}")
        names = options.names or ["three-span-beam", "sway-portal", "two-storey-frame"]
        passed = [measure(course, name, options.students) for name in names]
    return 0 if all(passed) else 1


def measure(course, name: str, students: int) -> bool:
    from django.db import connection, transaction

    from grader.assignments.publishing import publish_fairly
    from problems.generation.library import library
    from problems.generation.likeness import signature
    from tests.grader.cast import set_assignment

    [source] = [entry.source for entry in library() if entry.name == name]
    assignment = set_assignment(course, source, published=False)
    locked = [0.0]

    def watch(execute, *statement):
        if connection.in_atomic_block and not connection.run_on_commit:
            began = time.perf_counter()
            transaction.on_commit(lambda: locked.append(time.perf_counter() - began))
        return execute(*statement)

    clock, processor = time.perf_counter(), time.process_time()
    with connection.execute_wrapper(watch):
        warnings = publish_fairly(assignment, anyway=False)
    clock, processor = time.perf_counter() - clock, time.process_time() - processor
    issued = [signature(each.content["problem"]) for each in assignment.items.get().variants.all()]
    distinct = min((len(set(half)) for half in zip(*issued, strict=True)), default=0)
    print(f"{name:22}{distinct:9}{processor:11.1f}{clock:8.1f}{max(locked):8.2f}", *warnings)
    return distinct == students and processor < SECONDS_PER_THOUSAND * students / 1000


if __name__ == "__main__":
    sys.exit(main())
