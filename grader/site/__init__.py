"""What spans the other apps: front pages, health and the demo."""
