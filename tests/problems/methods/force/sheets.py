"""Problems, and sheets made by altering their worked solutions."""

from pathlib import Path

from problems.marking.rubric import score
from problems.methods.force.form import worked_texts, written_out
from problems.methods.force.task import task_of
from problems.methods.grading import mark
from problems.methods.loading import problem_from_data
from problems.sheets.sheet import Sheet
from problems.structures.document import read_document

DATA = Path(__file__).parents[3] / "data"
NAMES = sorted(file.stem for file in (DATA / "force-method").glob("*.yaml"))
THREE_REDUNDANTS = [name for name in NAMES if "three" in name]
PANEL, PROPPED, CROSSED = "truss-extra-member", "propped-cantilever", "crossed-beams"


def data_of(name, folder="force-method"):
    return read_document((DATA / folder / f"{name}.yaml").read_bytes()).data


def case(name, **keys):
    """A key that is set to None is taken out."""
    data = {**data_of(name), **keys}
    return problem_from_data({key: value for key, value in data.items() if value is not None})


def altered(problem, changes):
    """`changes` are by "row/heading", or by the row alone."""
    slots = {(*key.split("/", 1), "")[:2]: str(text) for key, text in changes.items()}
    return written_out(problem.method.form(problem), worked_texts(task_of(problem)) | slots)


def typed(text):
    return Sheet(tuple(tuple(line.strip().split(",")) for line in text.strip().splitlines()))


def outcome(problem, sheet):
    marking = mark(problem, sheet)
    errors = [(error.step, error.mistake and error.mistake.name) for error in marking.errors]
    return score(marking).total, errors
