"""Learning management systems: LTI 1.3 Advantage, and gradebook files."""
