"""Checks the two routes to the key, and marks a simulated student's sheets.

python -m benchmarks.influence_line [--variants N] [--sheets N]
"""

import sys

from benchmarks.worksheets import run
from tests.simulation.influence_line.student import work

if __name__ == "__main__":
    sys.exit(run("influence-line", work))
