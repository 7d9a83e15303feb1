from itertools import combinations

import numpy as np
import pytest

from problems.analysis.flexibility import ForceModel
from problems.methods.force.task import task_of
from problems.methods.loading import problem_from_data
from problems.structures.faults import ProblemError
from tests.problems.methods.force.sheets import (
    CROSSED,
    DATA,
    NAMES,
    PANEL,
    PROPPED,
    case,
    data_of,
    outcome,
)

FRAMES = sorted(file.stem for file in (DATA / "frames").glob("*.yaml"))


def answers(problem):
    return problem.method.solve(problem).answers


@pytest.mark.parametrize("name", [name for name in NAMES if "meta" in data_of(name)])
def test_it_meets_the_checked_answers(name):
    found = answers(case(name))
    for kind, values in data_of(name)["meta"]["expect"].items():
        for key, value in values.items():
            own = found[kind][key]
            own = {way: own[way] for way in value} if kind == "reactions" else own
            assert own == pytest.approx(value, abs=1e-4)


@pytest.mark.parametrize("name", NAMES)
def test_the_worked_solution_is_verified_and_earns_full_marks(name):
    problem = case(name)
    assert problem.method.verify(problem) == []
    assert outcome(problem, problem.method.solve(problem).sheet) == (1, [])


def test_frames_agree_with_the_stiffness_solver_up_to_the_limit_of_redundants():
    solved = 0
    for name in FRAMES:
        data = data_of(name, "frames")
        try:
            problem = problem_from_data(data, method="force")
        except ProblemError as error:
            assert "the limit is 6" in str(error)  # noqa: PT017
            continue
        solution = problem.method.solve(problem)
        for end, moment in data["meta"]["expect"]["end_moments"].items():
            assert solution.answers["end_moments"][end] == pytest.approx(moment, abs=1e-3), name
        assert problem.method.verify(problem) == []
        assert outcome(problem, solution.sheet) == (1, []), name
        solved += 1
    assert solved > 10


@pytest.mark.parametrize("name", ["beam-three-redundants", "truss-three-redundants"])
def test_every_valid_choice_of_redundants_gives_the_same_forces(name):
    task = task_of(case(name))
    valid = list(filter(task.model.can_release, combinations(task.forces.choices, 3)))
    assert len(valid) > 20
    for chosen in valid:
        assert np.allclose(task.model.release(chosen, (1, -1, 1)).forces, task.key.forces)


def test_a_fault_in_the_flexibilities_is_caught_by_the_second_route(monkeypatch):
    monkeypatch.setattr(ForceModel, "supports", property(lambda model: model.members([])))
    problem = case(CROSSED)
    assert "disagree" in problem.method.verify(problem)[0].cause


@pytest.mark.parametrize(
    ("beam", "flexibility"),
    [
        ({"span": 4}, 4**3 / 48),
        ({"span": 4, "I": 2, "ends": "fixed"}, 4**3 / 192 / 2),
        ({"span": 4, "at": 1}, 1 * 9 / 12),
    ],
)
def test_a_crossing_beam_is_a_spring_and_needs_no_value_of_ei(beam, flexibility):
    joints = data_of(CROSSED)["joints"] | {"B": {"at": [3, 0], "rests_on": beam}}
    share = (6**3 / 48) / (6**3 / 48 + flexibility)
    found = answers(case(CROSSED, joints=joints, EI=None))
    assert found["reactions"]["B"]["y"] == pytest.approx(35 * share)


@pytest.mark.parametrize("strain", [{"lack_of_fit": "3 mm"}, {"temperature": "50 °C"}])
def test_a_member_that_is_too_long_is_put_in_compression(strain):
    problem = case(PANEL, loads=[{"member": "CA", **strain}], alpha=12e-6)
    assert answers(problem)["member_forces"]["AC"] == pytest.approx(-0.003 / 1.364e-4)
    assert outcome(problem, problem.method.solve(problem).sheet) == (1, [])


def test_a_truss_may_stand_on_a_spring_and_a_support_that_settles():
    joints = data_of("truss-three-redundants")["joints"]
    joints["B"] |= {"support": "spring", "stiffness": 20000}
    joints["C"] |= {"settles": "5 mm"}
    problem = case("truss-three-redundants", joints=joints)
    assert problem.method.verify(problem) == []
    assert outcome(problem, problem.method.solve(problem).sheet) == (1, [])


def test_couples_varying_loads_and_a_turning_support_agree_with_the_stiffness_solver():
    joints = joint(PROPPED, "A", support="fixed", rotates=0.002)
    loads = [
        {"member": "AB", "couple": 9, "at": 1},
        {"member": "BA", "linear": [3, 8], "from": 1, "to": 2.5},
        {"joint": "B", "couple": 5},
    ]
    problem = case(PROPPED, joints=joints, loads=loads, EI=9000)
    assert problem.method.verify(problem) == []


def test_a_beam_fixed_at_both_ends_has_two_redundants():
    joints = {"A": {"at": [0, 0], "support": "fixed"}, "B": {"at": [6, 0], "support": "fixed"}}
    found = answers(case(PROPPED, joints=joints, positive="counterclockwise"))
    assert found["redundants"] == pytest.approx({"By": 30, "M_BA": -10 * 6**2 / 12})


def test_a_redundant_that_comes_to_nothing_makes_a_variant_unfair():
    loads = [{"joint": "C", "force": 60}, {"joint": "B", "force": 0.01, "direction": "right"}]
    members = data_of(PANEL)["members"] | {"CD": {"A": 0.1}}
    problem = case(PANEL, loads=loads, members=members)
    assert "so small" in problem.method.unfit(problem)[0].cause


def without(name, *members):
    return {k: v for k, v in data_of(name)["members"].items() if k not in members}


def joint(name, letter, **keys):
    joints = data_of(name)["joints"]
    return joints | {letter: {"at": joints[letter]["at"], **keys}}


@pytest.mark.parametrize(
    ("name", "keys", "cause", "path"),
    [
        (PANEL, {"members": without(PANEL, "AC")}, "determinate", ("joints",)),
        (PANEL, {"members": without(PANEL, "AC", "BD")}, "mechanism", ("joints", "B")),
        (PANEL, {"loads": []}, "Nothing loads", ("loads",)),
        (PANEL, {"loads": [{"member": "BC", "uniform": 4}]}, "as this is a truss", ("loads", 0)),
        (
            PANEL,
            {"loads": [{"member": "BC", "temperature": 9}]},
            "'alpha'",
            ("loads", 0, "temperature"),
        ),
        (
            PANEL,
            {"loads": [{"member": "BC", "lack_of_fit": 3}]},
            "unit",
            ("loads", 0, "lack_of_fit"),
        ),
        (
            PANEL,
            {"loads": [{"member": "BC", "lack_of_fit": "3 mm"}], "E": None},
            "real",
            ("loads", 0),
        ),
        (PANEL, {"members": without(PANEL) | {"AB": {}}}, "its real A", ("members", "AB", "A")),
        (PANEL, {"joints": joint(PANEL, "A", support="fixed")}, "pin", ("joints", "A", "support")),
        (PANEL, {"EI": 5}, "no meaning", ("EI",)),
        (PANEL, {"structure": "trus"}, "Did you mean 'truss'", ("structure",)),
        (PANEL, {"redundants": "Dy"}, "does not leave a stable", ("redundants", 0)),
        (PANEL, {"redundants": ["AC", "BD"]}, "the structure has 1", ("redundants", 0)),
        (PANEL, {"also": ["span_moments"]}, "for beams", ("structure",)),
        (PROPPED, {"redundants": ["Cy"]}, "no force 'Cy'", ("redundants", 0)),
        (
            CROSSED,
            {"joints": joint(CROSSED, "B", rests_on={"span": 4, "at": 4})},
            "inside",
            ("joints", "B", "rests_on", "at"),
        ),
    ],
)
def test_what_it_cannot_do_is_refused_with_the_cause_and_the_place(name, keys, cause, path):
    with pytest.raises(ProblemError) as refusal:
        case(name, **keys)
    assert [fault.path for fault in refusal.value.faults if cause in fault.cause] == [path]
