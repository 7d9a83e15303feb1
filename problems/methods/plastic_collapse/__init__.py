"""The plastic collapse of beams and portal frames."""
