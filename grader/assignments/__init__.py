"""Items, variants, sittings and deadlines, and what a student may see."""
