"""Class lists: reading them, matching them to a course, and applying them."""
