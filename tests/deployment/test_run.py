"""`run`, in a folder whose .venv has a stand-in for Python that records how it is called."""

import os
import shutil
import subprocess
import sys
import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.cli.samples import ROOT

pytestmark = pytest.mark.skipif(os.name == "nt", reason="the stand-in is a shell script")

STAND_IN = """#!/bin/sh
echo "called $*"
case "$*" in *"pip install"*) exit "${PIP_STATUS:-0}";; esac
"""


@pytest.fixture
def run(tmp_path):
    for name in ("run", "requirements.txt", "requirements-dev.txt"):
        shutil.copy(ROOT / name, tmp_path)
    python = tmp_path / ".venv" / "bin" / "python"
    python.parent.mkdir(parents=True)
    python.write_text(STAND_IN)
    python.chmod(0o755)
    return lambda *arguments, **environment: subprocess.run(
        [sys.executable, tmp_path / "run", *arguments],
        env={"PATH": str(tmp_path), **environment},
        capture_output=True,
        text=True,
    )


def test_it_serves_the_demo_with_the_options_given(run):
    assert run("--port", "8123").stdout.endswith("manage.py serve --demo --port 8123\n")


def test_it_installs_again_only_what_has_changed(run, tmp_path):
    installs = [run().stdout, run().stdout, run("test").stdout, run("test").stdout]
    (tmp_path / "requirements.txt").write_text("six\n")
    installs.append(run().stdout)
    assert [out.count("pip install") for out in installs] == [1, 0, 1, 0, 1]


def test_an_install_that_failed_is_tried_again(run):
    failed = run(PIP_STATUS="1")
    assert (failed.returncode, "serve" in failed.stdout) == (1, False)
    assert "pip install" in run().stdout


def test_without_chromium_it_goes_on_and_says_what_is_skipped(run):
    out = run("test").stdout
    assert "browser tests are skipped" in out
    assert "-m pytest" in out


def test_without_chromium_ci_fails(run):
    failed = run("test", CI="true")
    assert (failed.returncode, "Chromium" in failed.stderr) == (1, True)


def test_each_dependency_is_pinned_within_its_range():
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    pins = [line.split("==") for line in lines if "==" in line]
    versions = {canonicalize_name(name): version for name, version in pins}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    for needed in map(Requirement, project["dependencies"]):
        assert versions[canonicalize_name(needed.name)] in needed.specifier, needed
