"""Courses, enrolments, roles and permissions."""
