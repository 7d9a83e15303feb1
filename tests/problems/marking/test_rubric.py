import json

import pytest

from problems.marking import documents
from problems.marking.findings import Finding, Marking, Mistake, Place, Role, Step, Verdict
from problems.marking.rubric import Rubric, score
from problems.marking.tolerance import Tolerance
from problems.sheets.sheet import Cell

STEPS = (Step("work", "Work", 3), Step("answer", "Answer", 1, Role.FINAL))
SIGN = Mistake("sign", "Sign")
ANSWER = Finding("answer", (), Verdict.RIGHT)


def work(verdict, share=1.0, mistake=None):
    return Finding("work", (Place(Cell(2, 3), (("end", "AB"),)),), verdict, share, mistake)


def total(*findings, **rubric):
    return score(Marking(STEPS, findings), Rubric(**rubric)).total


def test_a_step_with_nothing_to_mark_drops_out():
    assert total(work(Verdict.RIGHT, 0), ANSWER) == 1


def test_the_smallest_slip_costs_a_hundredth():
    assert total(work(Verdict.RIGHT, 1000), work(Verdict.WRONG), ANSWER) == 0.99
    assert total(work(Verdict.WRONG, 0), ANSWER) == 0.99


def test_a_repeated_mistake_costs_at_most_half_its_step():
    assert total(*[work(Verdict.WRONG, mistake=SIGN)] * 4, ANSWER) == 0.625
    assert total(*[work(Verdict.WRONG)] * 4, ANSWER) == 0.25


def test_a_waived_mistake_costs_nothing():
    assert total(work(Verdict.WRONG, mistake=SIGN), ANSWER, waived=frozenset({"sign"})) == 1


def test_the_instructor_sets_weights_and_what_following_keeps():
    findings = work(Verdict.FOLLOWS), ANSWER._replace(verdict=Verdict.FOLLOWS)
    assert total(*findings) == 0.875
    assert total(*findings, follows=0.5, final_follows=0) == 0.375
    assert total(*findings, weights={"work": 1}) == 0.75


def test_a_run_of_bare_verdicts_is_stored_as_one_entry_and_loses_only_its_tags():
    def at(line, verdict, share, **words):
        return Finding("work", (Place(Cell(line, 2), (("end", "AB"),)),), verdict, share, **words)

    run = [at(line, Verdict.RIGHT, 1 / line) for line in (3, 4, 7)]
    hinted, after = at(8, Verdict.RIGHT, 1.0, hint="Just."), at(9, Verdict.FOLLOWS, 0.0)
    stored = json.loads(
        json.dumps(documents.marking_to_json(Marking(STEPS, (*run, hinted, after))))
    )
    assert len(stored["findings"]) == 3
    *run, after = (f._replace(places=(Place(f.places[0].cell),)) for f in (*run, after))
    assert documents.marking_from_json(stored).findings == (*run, hinted, after)


def test_stored_documents_read_back():
    marking = Marking(
        STEPS, (work(Verdict.WRONG, mistake=SIGN), ANSWER), ("unrelated",), ("A note",)
    )
    rubric, tolerance = Rubric({"work": 2}, 0.9, 0.4, frozenset({"sign"})), Tolerance(0.02, 0.01)
    stored = json.loads(json.dumps(documents.marking_to_json(marking)))
    assert documents.marking_from_json(stored) == marking
    assert documents.rubric_from_json(documents.rubric_to_json(rubric)) == rubric
    assert documents.tolerance_from_json(documents.tolerance_to_json(tolerance)) == tolerance
    with pytest.raises(ValueError, match="format 99"):
        documents.marking_from_json(stored | {"format": 99})
