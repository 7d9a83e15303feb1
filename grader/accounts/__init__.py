"""Identity: users and signing in."""
