"""Exams: timed online, and printed on paper."""
