import re
from pathlib import Path

import pytest

from tests.cli.samples import BEAM, ROOT, copy


def texts(folder):
    return [path.read_text() for path in sorted(Path(folder).iterdir())]


def test_it_writes_as_many_different_problems_as_asked_and_they_can_be_solved(carryover):
    outcome = carryover("generate", "sway-portal", "--count", 3, "--out", "out", "--json")
    files = [record["problem"] for record in outcome.records]
    assert (outcome.status, outcome.err) == (0, "")
    assert [Path(file).name for file in files] == [f"sway-portal-00{n}.yaml" for n in (1, 2, 3)]
    assert len(set(texts("out"))) == 3
    assert carryover("solve", *files).status == 0


def test_the_seed_decides_the_problems(carryover):
    for seed, folder in ((1, "overhang"), (1, "again"), (-2, "other")):
        carryover("generate", "overhang", "--count", 2, "--seed", seed, "--out", folder)
    assert texts("overhang") == texts("again") != texts("other")


def test_a_library_template_can_be_printed_and_used_as_a_file(carryover):
    Path("mine.yaml").write_text(carryover("library", "settlement").out)
    carryover("generate", "mine.yaml", "--out", "mine")
    carryover("generate", "settlement", "--out", "built-in")
    assert texts("mine") == texts("built-in")


def test_the_template_in_the_manual_works(carryover):
    manual = (ROOT / "docs" / "templates.md").read_text(encoding="utf-8")
    Path("t.yaml").write_text(re.search(r"```yaml\n(.*?)```", manual, re.DOTALL)[1])
    assert carryover("generate", "t.yaml", "--count", 5, "--out", "out").status == 0
    assert len(set(texts("out"))) == 5


def test_it_warns_when_problems_must_repeat(carryover):
    outcome = carryover("generate", BEAM, "--count", 3, "--out", "out")
    assert (outcome.status, len(texts("out"))) == (0, 3)
    assert "2 repeat both" in outcome.err


def test_it_warns_of_a_choice_that_can_never_be_issued(carryover):
    source = carryover("library", "symmetric-portal").out
    Path("t.yaml").write_text(source.replace("[fixed, pin]", "[fixed, pinn]"))
    outcome = carryover("generate", "t.yaml", "--out", "out")
    assert (outcome.status, "pinn" in outcome.err) == (0, True)


def test_a_bad_template_gets_its_line_and_nothing_is_written(carryover):
    name = copy(BEAM, "t.yaml", "units: kN-m", "variables: {L: {from: 1, to: M}}")
    outcome = carryover("generate", name, "--out", "out", "--json")
    assert (outcome.status, Path("out").exists()) == (2, False)
    assert outcome.records[0]["unreadable"].startswith("line 3: ")


def test_a_misspelt_library_name_gets_a_suggestion(carryover):
    outcome = carryover("generate", "sway-portl", "--out", "out")
    assert (outcome.status, "Did you mean sway-portal?" in outcome.out) == (2, True)


@pytest.mark.parametrize("count", ["0", "-1", "many"])
def test_the_count_must_be_a_positive_whole_number(carryover, count):
    outcome = carryover("generate", "overhang", "--count", count, "--out", "out")
    assert (outcome.status, "whole number" in outcome.err) == (2, True)


def test_the_library_lists_each_template(carryover):
    records = carryover("library", "--json").records
    portal = {"name": "sway-portal", "method": "moment-distribution"}
    assert portal | {"title": "Portal frame with sway"} in records
    listed = [line.split()[0] for line in carryover("library").out.splitlines()]
    assert listed == [record["name"] for record in records]
