#!/usr/bin/env python3
"""Carryover's commands, and Django's, from a checkout."""

import sys

from grader.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
