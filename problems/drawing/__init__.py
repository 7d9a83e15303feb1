"""Structures and diagrams as neutral shapes, and the SVG writer."""
