"""One package per hand method, and what they have in common."""
