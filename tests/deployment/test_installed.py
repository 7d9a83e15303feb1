"""The package, installed into an environment of its own and used outside the checkout."""

import json
import re
import sys
import venv
from functools import partial

import pytest

from problems.generation.library import library
from tests.cli.samples import PORTAL, PORTAL_SHEET, ROOT
from tests.deployment.processes import demo_server, environment, fetch, output_of

pytestmark = pytest.mark.deployment


def wheel(folder):
    output_of(sys.executable, "-m", "build", "--outdir", folder, ROOT)
    return next(folder.glob("*.whl"))


def git_url(folder):
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_it_marks_a_sheet_and_serves_the_demo(source, tmp_path):
    venv.create(tmp_path / "venv", symlinks=True)
    tools = tmp_path / "venv" / "bin"
    pip = [sys.executable, "-m", "pip", "--python", tools / "python", "install", "--no-compile"]
    output_of(*pip, "--constraint", ROOT / "requirements.txt", source(tmp_path), env=environment())
    elsewhere = {"cwd": tmp_path, "env": environment(HOME=str(tmp_path))}
    carryover = partial(output_of, tools / "carryover", **elsewhere)

    graded = json.loads(carryover("grade", PORTAL, PORTAL_SHEET, "--pdf", "out", "--json"))
    assert graded["score"] == 1
    assert (tmp_path / graded["written"]).read_bytes().startswith(b"%PDF")
    assert len(carryover("library").splitlines()) == len(library())

    with demo_server([tools / "carryover"], tmp_path / "web.log", **elsewhere) as address:
        assert json.loads(fetch(f"{address}/healthz"))["status"] == "ok"
        page = fetch(address)
        assert 'type="password"' in page
        assert "{" in fetch(address + re.search(r'"(/static/[^"]+\.css)"', page)[1])
    assert "demo-instructor" in (tmp_path / "web.log").read_text()
