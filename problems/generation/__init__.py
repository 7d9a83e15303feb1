"""Template and seed to problem, and the built-in library of templates."""
