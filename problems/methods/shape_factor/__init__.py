"""The elastic and plastic properties of a cross-section."""
