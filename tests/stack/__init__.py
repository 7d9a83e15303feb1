"""A whole installation on loopback, and simulated students to use it: for load and fault tests."""
