"""Static and kinematic indeterminacy, and stability, by counting."""
