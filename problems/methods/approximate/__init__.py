"""What the approximate methods for regular frames have in common. It is no method itself."""
