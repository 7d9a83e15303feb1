"""Exact answers for plane beams and frames. Moments and rotations are clockwise positive."""
