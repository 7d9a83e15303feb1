"""Exams printed on paper, and their marking."""
