"""A sway portal that is the same for every student, and a correct sheet for it."""

from pathlib import Path

DATA = Path(__file__).parents[1] / "data"
PORTAL = (DATA / "frames" / "sway-portal.yaml").read_text(encoding="utf-8")
PORTAL_SHEET = (DATA / "sheets" / "sway-portal.plain.csv").read_text(encoding="utf-8")
