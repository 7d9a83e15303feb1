"""Changing the rules for marks already given: first as a preview, and then in earnest."""
