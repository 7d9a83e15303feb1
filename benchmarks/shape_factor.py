"""Checks the two routes to each section's key.

python -m benchmarks.shape_factor [--variants N]
"""

import sys

from benchmarks.worksheets import run

if __name__ == "__main__":
    sys.exit(run("shape-factor"))
