"""The force method, or method of consistent deformations, for trusses, beams and frames."""
