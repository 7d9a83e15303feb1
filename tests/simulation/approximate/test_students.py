import pytest

from tests.simulation.approximate.students import STUDENTS
from tests.simulation.marking_study import TARGETS, shortfalls, study


@pytest.mark.parametrize("method", STUDENTS)
def test_a_simulated_student_is_marked_fairly(method):
    outcomes = study(method, STUDENTS[method].sheet, STUDENTS[method].mistakes, variants=3)
    assert outcomes.keys() == TARGETS.keys()
    assert shortfalls(outcomes) == []
