from pathlib import Path

import pytest

from problems.generation.patterns import Dice
from problems.generation.template import read_template
from problems.structures.document import read_document
from problems.structures.faults import ProblemError
from tests.problems.generation.templates import fault, template, variant, variants

FRAMES = sorted((Path(__file__).parents[2] / "data" / "frames").glob("*.yaml"))


def values_of(text, count=60):
    return {repr(data["x"]) for data in variants(text, count)}


def test_a_range_gives_every_step_and_no_float_noise():
    text = "variables: {a: {from: 0.7, to: 1.1, step: 0.1}}\nx: 3 * a"
    assert values_of(text) == {"2.1", "2.4", "2.7", "3", "3.3"}


def test_a_range_goes_in_ones_unless_told_and_never_passes_its_end():
    assert values_of("variables: {a: {from: -1, to: 1.5}}\nx: a") == {"-1", "0", "1"}


def test_a_range_may_depend_on_a_variable_written_after_it():
    text = """
        variables:
          a: {from: 1, to: L - 1}
          L: [2, 3]
        x: [L, a]
    """
    assert values_of(text) == {"[2, 1]", "[3, 1]", "[3, 2]"}


def test_values_that_leave_a_range_empty_are_drawn_again():
    assert values_of("variables: {L: [1, 2], a: {from: 1, to: L - 1}}\nx: L") == {"2"}


def test_a_variable_may_be_worked_out_from_others_exactly():
    assert variant("variables: {L: 5, third: L / 3}\nx: 3 * third")["x"] == 5


def test_a_word_may_be_a_variable():
    text = "variables: {base: [fixed, wall-roller]}\nx: {support: base}"
    assert values_of(text) == {"{'support': 'fixed'}", "{'support': 'wall-roller'}"}


@pytest.mark.parametrize("requirement", ["[a != L / 2]", "a != L / 2", "[a > 0, a % 2 == 1]"])
def test_every_requirement_holds(requirement):
    text = f"variables: {{L: 4, a: [1, 2, 3]}}\nrequire: {requirement}\nx: a"
    assert values_of(text) == {"1", "3"}


def test_a_joint_member_or_load_is_left_out_unless_its_condition_holds():
    drawn = variants("""
        variables: {L: [4, 6]}
        joints: {A: {at: L}, B: {at: 1, when: L > 5}}
        members: {AB: {when: L > 5}}
        loads: [{force: 1, when: L > 5}, {force: 2}]
    """)
    assert {str([data["joints"], data["members"], data["loads"]]) for data in drawn} == {
        "[{'A': {'at': 4}}, {}, [{'force': 2}]]",
        "[{'A': {'at': 6}, 'B': {'at': 1}}, {'AB': {}}, [{'force': 1}, {'force': 2}]]",
    }


def test_what_is_left_out_is_not_worked_out():
    assert variant("variables: {a: 0}\nloads: [{force: 1 / a, when: a > 0}]")["loads"] == []


@pytest.mark.parametrize(
    ("choice", "expected"),
    [
        ("{one_of: [1, 2 * L, pin]}", ["1", "8", "'pin'"]),
        ("{one_of: [{shape: T, b: L}, {d: 1}]}", ["{'shape': 'T', 'b': 4}", "{'d': 1}"]),
        ("{one_of: [1, {one_of: [2, 3]}]}", ["1", "2", "3"]),
        ("{one_of: [{a: 1, when: L > 5}, {a: 2}]}", ["{'a': 2}"]),
        ("{m: AB, one_of: [{w: 1}, {P: L}]}", ["{'m': 'AB', 'w': 1}", "{'m': 'AB', 'P': 4}"]),
        ("[{one_of: [[{a: 1}, {b: 2}], null, []]}]", ["[{'a': 1}, {'b': 2}]", "[]"]),
        ("[{one_of: [[0, L]]}]", ["[[0, 4]]"]),
        ("{from: 2, to: L, step: 2}", ["2", "4"]),
    ],
)
def test_a_choice_may_stand_in_place_of_any_value(choice, expected):
    assert values_of(f"variables: {{L: 4}}\nx: {choice}") == set(expected)


def test_a_function_keeps_its_arguments_inside_yaml_brackets():
    data = variant("""
        variables: {L: 4, a: {from: max(2, L - 1), to: 3}}
        require: [min(L, a) == 3, L > 0]
        x: [0, max(1, 2.5, min(L, a)), {y: min(L, 9), z: 1}]
    """)
    assert data["x"] == [0, 3, {"y": 4, "z": 1}]


def test_a_variable_may_hold_a_whole_load():
    text = "variables: {load: [{member: AB, uniform: 2, from: 1, to: 3}]}\nloads: [load]"
    assert variant(text)["loads"] == [{"member": "AB", "uniform": 2, "from": 1, "to": 3}]


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("d mm", "12 mm"),
        ('"{d} mm"', "12 mm"),
        ("d / 8 + 1 mm", "2.5 mm"),
        ("d kN/m", "12 kN/m"),
        ("d in", "12 in"),
        ("d * 1e6 mm^4", "12000000 mm^4"),
        ('"{d}e6 mm4"', "12e6 mm4"),
        ("8e6 mm4", "8e6 mm4"),
        ("5 m", "5 m"),
        ('"{d}"', 12),
        ("{d}", 12),
        ("d-m", 9),
        ("1/4", 0.25),
        ("q", "5 mm"),
        ("{from: 4 mm, to: 5 mm, step: 2 mm}", "4 mm"),
        ("wall-roller", "wall-roller"),
        ("\"'d'\"", "d"),
    ],
)
def test_quantities_and_words(written, expected):
    assert variant(f"variables: {{d: 12, m: 3, q: [5 mm]}}\nx: {written}")["x"] == expected


def test_the_title_and_text_quote_variables_and_keep_other_braces():
    data = variant("""
        variables: {L: 4.5, base: pin}
        title: L
        text: "L = {L} m, {2 * L} m in all, on a {base}. Find M_{AB} for {A, B}."
        meta: {note: L}
    """)
    assert data["text"] == "L = 4.5 m, 9 m in all, on a pin. Find M_{AB} for {A, B}."
    assert (data["title"], data["meta"]) == ("L", {"note": "L"})
    assert "variables" not in data


def test_a_variable_may_share_its_name_with_a_joint_a_member_or_a_key():
    data = variant("""
        variables: {H: 3, AB: 5, I: 2, E: 200, kN: 1, m: 1}
        units: kN-m
        E: E GPa
        joints: {H: {at: [AB, H]}, E: {at: [0, 0]}}
        members: {BA: {I: I, hinged: [E, H]}}
        loads: [{joint: H, force: H}, {member: AB, at: AB}]
    """)
    assert (data["units"], data["E"], data["joints"]["H"]) == ("kN-m", "200 GPa", {"at": [5, 3]})
    assert data["members"] == {"BA": {"I": 2, "hinged": ["E", "H"]}}
    assert data["loads"] == [{"joint": "H", "force": 3}, {"member": "AB", "at": 5}]


def test_a_variable_may_share_its_name_with_a_direction_or_a_support():
    data = variant("""
        variables: {right: [pin], spring: 600, fixed: [fixed]}
        joints: {A: {support: right}, B: {support: spring, stiffness: spring}, C: {support: fixed}}
        loads: [{direction: right}]
    """)
    assert [joint["support"] for joint in data["joints"].values()] == ["pin", "spring", "fixed"]
    assert (data["joints"]["B"]["stiffness"], data["loads"]) == (600, [{"direction": "right"}])


@pytest.mark.parametrize("file", FRAMES, ids=lambda file: file.stem)
def test_a_problem_file_is_a_template_of_itself(file):
    text = file.read_text().replace("moment-distribution", "any-keys")
    assert read_template(text).draft(Dice(0)).data == read_document(text).data


def test_a_template_knows_its_title_and_method():
    read = template("title: Two spans\nvariables: {L: [4, 5]}")
    assert (read.title, read.method) == ("Two spans", "any-keys")


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("variables: [L]", 1, "each name a range or a list"),
        ("variables:\n  2L: [1]", 2, "cannot name a variable"),
        ("variables:\n  lambda: [1]", 2, "reserved word"),
        ("variables:\n  L:", 2, "needs a range, a list or a value"),
        ("variables:\n  L: []", 2, "at least one choice"),
        ("variables:\n  L: {from: 1}", 2, "both from and to"),
        ("variables:\n  L:\n    from: 1\n    to: 2\n    by: 1", 5, "not by"),
        ("variables:\n  L: {from: 1, to: 2, step: 0}", 2, "more than 0"),
        ("variables:\n  L: {from: 0, to: 1e9, step: 1e-9}", 2, "too small"),
        ("variables:\n  L: {from: 5, to: 2}", 2, "from 5 to 2 is empty"),
        ("variables:\n  L: {from: 1, to: [2]}", 2, "to must be a number"),
        ("variables:\n  L: {from: 1 mm, to: 2 m}", 2, "same unit"),
        ("variables:\n  L: {from: 1, to: M}", 2, "no variable M"),
        ("variables:\n  L: {from: 1, to: L}", 2, "L needs L"),
        ("variables:\n  a: b + 1\n  b: a + 1", 2, "a needs b needs a"),
        ("variables: {L: [1]}\nx: 1\ny: Lx / 2", 3, "no variable Lx"),
        ("variables: {L: [1]}\nx: L-b", 2, "no variable b"),
        ("variables: {L: [1]}\nx: (L + 1", 2, "not an expression"),
        ("variables: {L: [1]}\nx: 1 / (L - 1)", 2, "divides by zero"),
        ("variables: {L: [1]}\ntext: Span {l}", 2, "no variable l"),
        ("variables: {L: [1]}\nrequire:\n  - L > 0\n  - 5", 4, "condition is needed"),
        ("variables: {L: [1]}\nrequire:\n  - L > 0\n  - L > 1", 4, "“L > 1” does not hold"),
        ("x: 1\ny: {one_of: 3}", 2, "at least one choice"),
        ("x: 1\ny: {a: 1, one_of: [3]}", 2, "keys and values"),
        ("x: 1\ny: {one_of: [{when: false}]}", 2, "rules out every choice"),
        ("x: 1\nwhen: true", 2, "belongs to a joint"),
    ],
)
def test_a_bad_template_gets_its_line_and_the_cause(text, line, cause):
    found = fault(text)
    assert cause in found.cause
    assert found.line == line


@pytest.mark.parametrize("double", ["{{a: v{0}, b: v{0}}}", '"{{v{0}}}{{v{0}}}"'])
def test_variables_cannot_double_up_without_end(double):
    lines = "".join(f"\n  v{n + 1}: {double.format(n)}" for n in range(40))
    assert "too much" in fault(f"variables:\n  v0: word{lines}").cause


def test_a_fault_in_every_variant_is_found_on_reading_at_the_line_of_the_template():
    with pytest.raises(ProblemError) as caught:
        template("""
            variables: {L: [4, 5]}
            loads:
              - {force: 1, when: L > 9}
              - one_of:
                  - {force: 2, when: false}
                  - - {force: 3}
                    - force: L
                      refused: true
        """)
    assert [found.line for found in caught.value.faults] == [8]
