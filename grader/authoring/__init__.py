"""Problem templates and their versions."""
