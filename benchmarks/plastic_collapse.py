"""Checks the two routes to the key, and marks a simulated student's sheets.

python -m benchmarks.plastic_collapse [--variants N] [--sheets N]
"""

import sys

from benchmarks.worksheets import run
from tests.simulation.plastic_collapse.student import work

if __name__ == "__main__":
    sys.exit(run("plastic-collapse", work))
