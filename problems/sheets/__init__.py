"""A student's work as typed: numbers, files, and the form that it is typed into."""
