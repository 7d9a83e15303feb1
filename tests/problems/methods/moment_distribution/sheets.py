"""Problems and sheets for the tests of moment distribution."""

from pathlib import Path

from problems.marking.rubric import score
from problems.methods.grading import mark
from problems.methods.loading import load_problem
from problems.sheets.files import read_sheet

DATA = Path(__file__).parents[3] / "data"
CASES = sorted(path.stem for path in (DATA / "frames").glob("*.yaml"))


def case(name, extra=""):
    return load_problem((DATA / "frames" / f"{name}.yaml").read_text() + extra)


def sample(name):
    return (DATA / "sheets" / f"{name}.csv").read_text()


def sheet(text):
    """Rows may be parted by `|`, to keep a short table on one line."""
    return read_sheet(text.replace("|", "\n").encode())


def marked(problem, text):
    return mark(case(problem) if isinstance(problem, str) else problem, sheet(text))


def total(problem, text):
    return score(marked(problem, text)).total


def errors(marking):
    return [(error.step, error.mistake and error.mistake.name) for error in marking.errors]


def earned(marking):
    return {each.step.id: each.earned / each.possible for each in score(marking).steps}
