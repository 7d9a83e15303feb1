"""Editing a template in forms. Its YAML is the only state: a form changes parts of it."""
