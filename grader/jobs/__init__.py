"""The sweep for pending work, long jobs and stored files."""
