"""Kani's method: rotation and displacement contributions, found by iteration."""
