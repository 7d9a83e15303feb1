"""Joints, members, supports, loads and units, and the reading of problem files."""
