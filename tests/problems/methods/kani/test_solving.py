import pytest

from problems.methods.loading import problem_from_data
from problems.methods.parts import Text
from problems.structures.faults import ProblemError
from tests.problems.methods.sheet_edits import DATA, case, case_data, cut_down, result, worked

CASES = sorted(f"frames/{path.stem}" for path in (DATA / "frames").iterdir())


def row(problem, label):
    line = next(each for each in worked(problem) if each[0] == label and len(each) > 1)
    return [float(text) for text in line[1:] if text]


@pytest.mark.parametrize("name", CASES)
def test_it_meets_each_case_and_its_own_sheet_earns_full_marks(name):
    problem = case(name, method="kani")
    expected = problem.data["meta"]["expect"]["end_moments"]
    assert problem.method.solve(problem).answers["end_moments"] == pytest.approx(expected, abs=1e-4)
    assert problem.method.verify(problem) == []
    assert result(problem, worked(problem)) == (1, [])


def test_a_pinned_column_counts_as_half_as_high_again():
    problem = case("frames/sway-pinned-base", method="kani")
    c, k = 4 / (1.5 * 5), 0.75 * 1.5 / 5
    whole = 0.25 + 0.75 * c**2 * k
    expected = [-1.5 * 0.25 / whole, -1.5 * c * k / whole]
    assert row(problem, "Displacement factor") == pytest.approx(expected, rel=1e-4)


def test_a_storey_takes_all_the_wind_above_it_and_half_of_its_own():
    problem = case("frames/sway-two-storey", method="kani")
    assert row(problem, "Storey shear") == pytest.approx([13.5, 4.5])


def test_a_column_through_two_storeys_sways_with_both():
    places = {"A": (0, 0), "B": (0, 3), "C": (0, 6), "D": (4, 0), "E": (4, 3), "F": (4, 6)}
    places |= {"G": (9, 0), "H": (9, 6)}
    joints = {n: {"at": at, "support": None if at[1] else "fixed"} for n, at in places.items()}
    members = {name: {} for name in ("AB", "BC", "DE", "EF", "GH", "BE", "CF", "FH")}
    loads = [{"joint": "C", "force": 20, "direction": "right"}, {"member": "FH", "uniform": 6}]
    data = {"method": "kani", "joints": joints, "members": members, "loads": loads}
    problem = problem_from_data(data)
    assert problem.method.verify(problem) == []
    assert ["Column", "AB", "DE", "GH 1", "BC", "EF", "GH 2"] in worked(problem)
    assert result(problem, worked(problem)) == (1, [])


@pytest.mark.parametrize("name", ["frames/beam-overhang", "frames/sway-pinned-base"])
def test_every_step_can_be_asked_or_given(name):
    for problem in cut_down(case(name, method="kani")):
        assert result(problem, worked(problem)) == (1, [])


def test_it_can_go_on_to_reactions_shears_and_span_moments():
    also = ["reactions", "end_shears", "span_moments"]
    problem = case("frames/sway-portal", method="kani", also=also)
    assert ["Reactions"] in worked(problem)
    assert result(problem, worked(problem)) == (1, [])


def test_the_question_says_when_to_stop_and_the_worked_solution_obeys():
    problem = case("frames/sway-two-storey", method="kani", stop={"cycles": 2})
    texts = [part.text for part in problem.method.question(problem) if isinstance(part, Text)]
    assert "Stop after 2 cycles" in texts[-1]
    assert sum(line[0].startswith("Cycle") for line in worked(problem)) == 2
    assert result(problem, worked(problem)) == (1, [])


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"stop": {"cycles": 2, "within": 1}}, "not both"),
        ({"loads": []}, "nothing to find"),
        ({"given": ["contributions"]}, "give 'fixed_end_moments' too"),
        ({"joints": {"B": {"at": [5, 0], "support": "spring", "stiffness": 900}}}, "spring"),
        ({"joints": {"A": {"at": [0, 0]}, "C": {"at": [10, 0]}}}, "mechanism"),
    ],
)
def test_it_refuses_what_it_cannot_do(keys, cause):
    data = case_data("frames/beam-two-span") | {"method": "kani", "EI": 9000}
    with pytest.raises(ProblemError, match=cause):
        problem_from_data(data | keys | {"joints": data["joints"] | keys.get("joints", {})})
