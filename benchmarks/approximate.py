"""Check the approximate methods against equilibrium, and mark simulated students' sheets.

    python benchmarks/approximate.py [--draws 1000] [--variants 100]

Both counts are for each template. The status is 1 if a target is missed.
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tests.simulation.approximate.students import STUDENTS
from tests.simulation.marking_study import main

if __name__ == "__main__":
    sys.exit(main({name: (each.sheet, each.mistakes) for name, each in STUDENTS.items()}))
