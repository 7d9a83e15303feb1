import pytest

from problems.analysis.stiffness import analyse, stability_faults
from problems.structures.faults import ProblemError
from tests.problems.analysis.examples import span, structure


def beam(supports, members="AB: {}, BC: {}", loads="", middle="[4, 0]", last="[9, 0]"):
    a, b, c = supports.split()
    return structure(f"""
        joints:
          A: {{at: [0, 0], support: {a}}}
          B: {{at: {middle}, support: {b}}}
          C: {{at: {last}, support: {c}}}
        members: {{{members}}}
        loads: [{loads}]
    """)


@pytest.mark.parametrize(
    ("frame", "path", "words"),
    [
        (beam("pin free roller", "AB: {hinged: B}, BC: {}"), ("joints", "B"), "B can move up"),
        (beam("pin free pin", "AB: {hinged: B}, BC: {}"), ("joints", "B"), "mechanism"),
        (beam("fixed roller free", "AB: {}, BC: {hinged: B}"), ("joints", "C"), "mechanism"),
        (beam("pin free free"), ("joints", "C"), "mechanism"),
        (beam("free free free"), ("joints",), "no joint has a 'support'"),
        (beam("roller free roller", middle="[4, 3]"), ("joints", "A"), "sideways"),
        (beam("guided free wall-roller"), ("joints", "A"), "up and down"),
        (beam("pin free pin", middle="[3, 1.33]", last="[9, 4]"), ("joints", "B"), "out of line"),
        (
            beam("fixed pin fixed", "AB: {hinged: B}, BC: {hinged: B}", "{joint: B, couple: 5}"),
            ("loads", 0),
            "every member is hinged",
        ),
        (
            beam("roller roller roller", loads="{member: AB, uniform: 2, direction: left}"),
            ("loads", 0),
            "along its rollers",
        ),
    ],
)
def test_a_structure_without_an_answer_is_told_where_and_why(frame, path, words):
    (fault,) = stability_faults(frame)
    assert fault.path == path
    assert words in fault.cause
    with pytest.raises(ProblemError, match=words):
        analyse(frame)


def test_a_settlement_that_would_stretch_a_member_is_refused():
    (fault,) = stability_faults(
        structure("""
            EI: 1000
            joints: {A: {at: [0, 0], support: fixed, settles: 0.01}, B: {at: [0, 4], support: pin}}
            members: {AB: {}}
        """)
    )
    assert fault.path == ("joints", "A", "settles")
    assert "member AB changes length" in fault.cause


@pytest.mark.parametrize(
    "frame",
    [
        beam("roller roller roller", loads="{member: AB, uniform: 2}"),
        beam("roller roller roller", middle="[4, 2]", last="[8, 4]"),
        beam("wall-roller wall-roller wall-roller", middle="[0, 2]", last="[0, 5]"),
        beam("pin free pin", "AB: {hinged: B}, BC: {hinged: B}", middle="[4, 1]"),
        span("{joint: B, force: 1}", "pin", "spring", "stiffness: 10"),
    ],
)
def test_beams_on_rollers_alone_three_hinged_arches_and_springs_stand(frame):
    assert stability_faults(frame) == []
