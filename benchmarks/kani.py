"""Check Kani's method against the stiffness solver, and mark a simulated student's sheets.

    python benchmarks/kani.py [--draws 1000] [--variants 100]

Both counts are for each template. The status is 1 if a target is missed.
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tests.simulation.kani.student import MISTAKES, sheet
from tests.simulation.marking_study import main

if __name__ == "__main__":
    sys.exit(main({"kani": (sheet, MISTAKES)}))
