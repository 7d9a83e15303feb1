"""Gravity loads on a regular frame, with points of inflection assumed in its beams."""
