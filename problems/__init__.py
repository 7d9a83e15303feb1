"""The engine: problems, exact answers and marking. It knows nothing of Django."""
