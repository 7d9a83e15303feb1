import pytest

from tests.grader.exams.hall import set_exam
from tests.plugin.fixtures import PROBLEM_TEXT


@pytest.fixture
def exam(course, plugin_method):
    return set_exam(course, PROBLEM_TEXT)
