"""Drafts, submissions and their markings."""
