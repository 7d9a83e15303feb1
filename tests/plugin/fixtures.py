"""Import `plugin_method` into a test module or a conftest to use the test-only method."""

from pathlib import Path

import pytest

from problems.methods.registry import register, unregister
from tests.plugin.method import METHOD

PROBLEM_FILE = Path(__file__).with_name("problem.yaml")
TEMPLATE_FILE = Path(__file__).with_name("template.yaml")
PROBLEM_TEXT = PROBLEM_FILE.read_text(encoding="utf-8")
TEMPLATE_TEXT = TEMPLATE_FILE.read_text(encoding="utf-8")


@pytest.fixture
def plugin_method():
    register(METHOD)
    yield METHOD
    unregister(METHOD.name)
