"""Moment distribution, with sway tables, for any plane beam or frame."""
