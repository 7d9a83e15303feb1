"""The frames in tests/data, set for any method, and sheets typed as text."""

from pathlib import Path

from problems.marking.rubric import score
from problems.methods.grading import mark
from problems.methods.loading import problem_from_data
from problems.sheets.sheet import Sheet
from problems.structures.document import read_document

FRAMES = Path(__file__).parents[3] / "data" / "frames"
NAMES = sorted(path.stem for path in FRAMES.glob("*.yaml"))

# Fixed at A, on a roller at B and pinned at C. The end moments are -40.5, 27, -27 and 0.
BEAM = {
    "joints": {
        "A": {"at": [0, 0], "support": "fixed"},
        "B": {"at": [6, 0], "support": "roller"},
        "C": {"at": [10.5, 0], "support": "pin"},
    },
    "members": {"AB": {}, "BC": {}},
    "loads": [{"member": "AB", "uniform": 12}, {"member": "BC", "point": 64 / 3, "at": 2.25}],
}


def data_of(name):
    return dict(read_document((FRAMES / f"{name}.yaml").read_text()).data)


def posed(data, method="slope-deflection", **keys):
    return problem_from_data({**data, "method": method, **keys})


def marked(problem, text):
    """The score, and each error's mistake or, where it has no name, its step."""
    rows = tuple(tuple(line.strip().split(",")) for line in text.splitlines())
    marking = mark(problem, Sheet(rows))
    return score(marking).total, [e.mistake.name if e.mistake else e.step for e in marking.errors]
