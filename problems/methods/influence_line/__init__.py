"""Influence lines of beams, and the effects of moving loads."""
