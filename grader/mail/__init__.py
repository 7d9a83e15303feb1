"""Invitations and password resets by e-mail."""
