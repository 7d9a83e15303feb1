from pathlib import Path

ROOT = Path(__file__).parents[2]
FRAMES = ROOT / "tests" / "data" / "frames"
SHEETS = ROOT / "tests" / "data" / "sheets"
PORTAL = FRAMES / "sway-portal.yaml"
PORTAL_SHEET = SHEETS / "sway-portal.plain.csv"
BEAM = FRAMES / "beam-two-span.yaml"
BEAM_SHEET = SHEETS / "beam-two-span.plain.csv"


def copy(source, name, old="", new=""):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(source.read_text().replace(old, new))
    return name
