"""What the methods for indeterminate beams and frames have in common. It is no method itself."""
