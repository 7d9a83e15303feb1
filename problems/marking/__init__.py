"""Checkpoints, tolerance, follow-through, findings and rubrics, for any method."""
