from tests.simulation.kani.student import MISTAKES, sheet
from tests.simulation.marking_study import TARGETS, shortfalls, study


def test_a_simulated_student_is_marked_fairly():
    outcomes = study("kani", sheet, MISTAKES, variants=4)
    assert outcomes.keys() == TARGETS.keys()
    assert shortfalls(outcomes) == []
