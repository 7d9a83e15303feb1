"""Plastic collapse in bending: mechanisms by virtual work, and a lower bound by statics."""
