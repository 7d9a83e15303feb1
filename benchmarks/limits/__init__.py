"""Every stated limit, just inside and just past it, and the costliest input within it."""
