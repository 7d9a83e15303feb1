import re
from pathlib import Path

import pytest

from problems.structures.document import read_document
from tests.cli.samples import BEAM, PORTAL, copy


def test_it_prints_the_answers_of_each_file_in_order(carryover):
    outcome = carryover("solve", PORTAL, "--json", BEAM)
    assert outcome.status == 0
    for file, record in zip((PORTAL, BEAM), outcome.records, strict=True):
        expected = read_document(file.read_text()).data["meta"]["expect"]["end_moments"]
        assert record["problem"] == str(file)
        assert record["end_moments"] == pytest.approx(expected, abs=0.01)
    assert sum(force["x"] for force in outcome.records[0]["reactions"].values()) == (
        pytest.approx(-10, abs=0.01)
    )


def test_it_prints_the_working_for_people_and_writes_nothing(carryover, tmp_path):
    out = carryover("solve", PORTAL).out
    assert "Portal with a side load" in out
    assert re.search("AB +BA +BC +CB +CD +DC", out)
    assert not list(tmp_path.iterdir())


def test_the_sheet_it_writes_scores_full_marks(carryover):
    assert carryover("solve", PORTAL, "--sheets", "new/sheets").status == 0
    [record] = carryover("grade", PORTAL, "new/sheets/sway-portal.csv", "--json").records
    assert (record["score"], record["errors"]) == (1, [])


def test_problems_with_one_stem_get_a_sheet_each(carryover):
    names = [copy(BEAM, "a/q.yaml"), copy(PORTAL, "b/Q.yaml"), copy(BEAM, "a/q-2.yaml")]
    records = carryover("solve", *names, "--sheets", "out", "--json").records
    assert [Path(record["written"]).name for record in records] == ["q.csv", "Q-3.csv", "q-2.csv"]
    assert carryover("grade", PORTAL, "out/Q-3.csv", "--json").records[0]["score"] == 1


def test_an_input_is_never_written_over(carryover):
    name = copy(BEAM, "misnamed.csv")
    carryover("solve", name, "--sheets", ".")
    assert Path(name).read_text() == BEAM.read_text()
    assert Path("misnamed-2.csv").exists()


def test_a_bad_file_gets_its_cause_and_the_others_are_still_solved(carryover):
    bad = copy(PORTAL, "bad.yaml", "at: 2}", "at: 9}")
    outcome = carryover("solve", bad, "missing.yaml", ".", BEAM, "--json")
    causes = [record.get("unreadable", "") for record in outcome.records]
    assert outcome.status == 2
    assert causes[0].startswith("line 15: ")
    assert causes[1:] == ["There is no such file.", "This is a folder, not a file.", ""]


def test_the_method_may_be_named_in_place_of_the_files_own(carryover):
    name = copy(BEAM, "beam.yaml", "method: moment-distribution", "")
    assert carryover("solve", name, "--method", "moment-distribution").status == 0
    assert "no method" in carryover("solve", name, "--method", "guessing").out


def test_a_folder_that_cannot_be_made_is_reported(carryover):
    outcome = carryover("solve", BEAM, "--sheets", copy(BEAM, "a-file"))
    assert (outcome.status, "a-file" in outcome.err) == (2, True)
