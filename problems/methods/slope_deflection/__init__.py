"""The slope-deflection method, for beams and frames with or without sway."""
