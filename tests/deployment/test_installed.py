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


def test_it_works_from_a_wheel_and_from_a_git_url(tmp_path):
    """The two share an environment, since its dependencies take most of the time."""
    venv.create(tmp_path / "venv", symlinks=True)
    tools = tmp_path / "venv" / "bin"
    pip = partial(
        output_of, sys.executable, "-m", "pip", "--python", tools / "python", env=environment()
    )
    output_of(sys.executable, "-m", "build", "--outdir", tmp_path, ROOT)
    for name, source in {
        "wheel": next(tmp_path.glob("*.whl")),
        "git": f"git+{ROOT.as_uri()}",
    }.items():
        pip("uninstall", "--yes", "carryover")
        pip("install", "--no-compile", "--constraint", ROOT / "requirements.txt", source)
        (tmp_path / name).mkdir()
        mark_a_sheet_and_serve_the_demo(tools, tmp_path / name)


def mark_a_sheet_and_serve_the_demo(tools, home):
    elsewhere = {"cwd": home, "env": environment(HOME=str(home))}
    carryover = partial(output_of, tools / "carryover", **elsewhere)

    graded = json.loads(carryover("grade", PORTAL, PORTAL_SHEET, "--pdf", "out", "--json"))
    assert graded["score"] == 1
    assert (home / graded["written"]).read_bytes().startswith(b"%PDF")
    assert len(carryover("library").splitlines()) == len(library())

    with demo_server([tools / "carryover"], home / "web.log", **elsewhere) as address:
        assert json.loads(fetch(f"{address}/healthz"))["status"] == "ok"
        page = fetch(address)
        assert 'type="password"' in page
        assert "{" in fetch(address + re.search(r'"(/static/[^"]+\.css)"', page)[1])
    assert "demo-instructor" in (home / "web.log").read_text()
