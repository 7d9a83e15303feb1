import gc
import json
import weakref
from collections import Counter

import pytest

from problems.generation.generator import distinct_variants, generate, generate_distinct, survey
from problems.generation.likeness import signature
from problems.structures.faults import ProblemError
from tests.problems.generation.templates import fault, template, variant, variants


def grid(spans, forces, more=""):
    return template(f"""
        variables:
          L: {{from: 1, to: {spans}}}
          P: {{from: 1, to: {forces}}}
        span: L
        loads: [{{force: P}}]
        {more}
    """)


def pairs(problems):
    return [(problem.data["span"], problem.data["loads"][0]["force"]) for problem in problems]


def test_a_seed_gives_the_same_variant_in_every_release():
    drawn = pairs(generate(grid(1000, 1000), seed) for seed in (0, 1, -1, 2**70))
    assert drawn == [(362, 907), (479, 45), (78, 369), (171, 65)]


@pytest.mark.parametrize("key", ["unsound: L > 1", "unfair: L > 1"])
def test_a_variant_that_is_unsound_or_unfair_is_not_issued(key):
    assert {data["x"] for data in variants(f"variables: {{L: [1, 2, 3]}}\nx: L\n{key}")} == {1}


def test_a_variant_that_cannot_be_read_is_not_issued():
    drawn = variants("variables: {P: [1, 2, 3]}\nloads: [{force: P, refused: P > 1}]")
    assert {data["loads"][0]["force"] for data in drawn} == {1}


def test_one_fixed_problem_need_not_be_fair_but_must_be_sound():
    assert variant("unfair: true")["unfair"] is True
    assert fault("unsound: true").cause == "the two routes disagree"


def test_the_commonest_reason_is_given_when_there_is_no_variant():
    with pytest.raises(ProblemError, match=r"No variant could be found.*too small to mark"):
        generate(grid(20, 1, "unsound: true\n        unfair: L > 3"), 0)


def test_a_requirement_that_never_holds_is_named_with_its_line():
    found = fault("variables: {L: [1, 2, 3]}\nrequire:\n  - L > 1\n  - L > 3")
    assert (found.line, "“L > 3” does not hold" in found.cause) == (4, True)


def test_a_requirement_that_seldom_holds_is_still_met():
    assert pairs([generate(grid(30, 30, "require: L * P == 900"), 0)]) == [(30, 30)]


def test_each_variant_has_its_own_structure_and_its_own_loads():
    spans, forces = zip(*pairs(generate_distinct(grid(30, 30), 25, 1)), strict=True)
    assert len(set(spans)) == len(set(forces)) == 25


def test_asking_for_more_variants_leaves_the_first_ones_as_they_were():
    read = grid(30, 30)
    many = pairs(generate_distinct(read, 10, 7))
    assert many[:4] == pairs(generate_distinct(read, 4, 7))
    assert many[:1] == pairs([generate(read, 7)])


def test_variants_already_issued_are_avoided_even_after_a_database_has_rewritten_them():
    read = grid(6, 6)
    first = generate_distinct(read, 5, 1)
    stored = [json.loads(json.dumps(p.data, sort_keys=True), parse_int=float) for p in first]
    spans, forces = zip(*pairs(first + generate_distinct(read, 1, 1, stored)), strict=True)
    assert len(set(spans)) == len(set(forces)) == 6


def test_a_template_with_few_structures_still_gives_each_variant_its_own_loads():
    spans, forces = zip(*pairs(generate_distinct(grid(2, 20), 20, 1)), strict=True)
    assert (len(set(spans)), len(set(forces))) == (2, 20)


def test_no_variant_is_repeated_until_all_are_used_and_then_evenly():
    drawn = pairs(generate_distinct(grid(3, 4), 30, 1))
    assert len(set(drawn[:12])) == 12
    assert set(Counter(drawn).values()) == {2, 3}


def test_a_latecomer_to_a_full_class_gets_the_least_used_variant():
    read = grid(2, 1)
    one, other = generate_distinct(read, 2, 1)
    taken = [one.data, one.data, other.data]
    assert pairs(generate_distinct(read, 1, 5, taken)) == pairs([other])


def test_a_fixed_problem_goes_to_everyone():
    assert [p.data["x"] for p in generate_distinct(template("x: 1"), 3, 0)] == [1, 1, 1]


def test_a_settlement_is_loading_and_the_wording_is_nothing():
    one = signature({"text": "5 mm", "joints": {"A": {"at": [0, 0], "settles": "5 mm"}}})
    other = signature({"text": "9 mm", "joints": {"A": {"at": [0, 0], "settles": "9 mm"}}})
    assert (one.structure == other.structure, one.loading == other.loading) == (True, False)


def test_a_survey_passes_a_template_with_room():
    found = survey(grid(50, 50), 40)
    assert (found.enough, found.distinct, found.fixed) == (True, 40, False)


def test_a_survey_allows_one_fixed_problem():
    found = survey(template("x: 1"), 400)
    assert (found.enough, found.distinct, found.fixed) == (True, 1, True)


@pytest.mark.parametrize(
    ("spans", "forces", "more", "distinct", "reason"),
    [
        (5, 50, "", 5, "Give the spans, sections or supports more values"),
        (50, 5, "", 5, "Give the loads more values"),
        (50, 50, "unfair: L > 3", 3, "too small to mark"),
        (50, 50, "require: L <= 2", 2, "“L <= 2” does not hold"),
        (50, 50, "unsound: true", 0, "No variant could be found"),
    ],
)
def test_a_survey_says_why_a_template_falls_short(spans, forces, more, distinct, reason):
    found = survey(grid(spans, forces, more), 40)
    assert (found.enough, found.distinct) == (False, distinct)
    assert reason in found.reason


def test_a_search_keeps_only_the_last_problem_that_it_gave():
    search = distinct_variants(grid(9, 9), 0)
    given = [weakref.ref(next(search)) for _ in range(5)]
    gc.collect()
    assert sum(each() is not None for each in given) == 1
