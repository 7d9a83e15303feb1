"""Gradebook files, for an LMS in which no tool can be installed."""
