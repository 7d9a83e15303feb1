import pytest

from problems.generation.generator import generate
from problems.generation.library import library
from problems.generation.template import read_template
from tests.problems.methods.force.sheets import THREE_REDUNDANTS, case
from tests.simulation.force.study import trials

TEMPLATES = [entry for entry in library() if entry.method == "force"]


def unfair(problems):
    found = (trial for seed, problem in enumerate(problems) for trial in trials(problem, seed))
    return [(trial.slip, trial.marking.errors) for trial in found if trial and not trial.fair]


@pytest.mark.parametrize("entry", TEMPLATES, ids=lambda entry: entry.name)
def test_correct_work_loses_nothing_and_one_slip_is_one_error(entry):
    template = read_template(entry.source)
    assert unfair(generate(template, seed) for seed in range(12)) == []


@pytest.mark.parametrize("name", THREE_REDUNDANTS)
def test_the_same_holds_with_three_redundants(name):
    assert unfair([case(name)] * 8) == []
