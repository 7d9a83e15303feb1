"""The one grade for each student and assignment."""
