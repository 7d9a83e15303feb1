import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from problems.methods.slope_deflection.expressions import read_equation, read_expression
from problems.methods.slope_deflection.tokens import EquationError

NAMES = {"A", "B", "C", "D", "E", "AB", "BA", "BC", "BE"}


def plain(terms):
    return {"EI" * k.power + str(k.symbol or ""): n.value for k, n in terms.items() if n.value}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0.5EI θB - 26.7", {"EIθB": 0.5, "": -26.7}),
        ("2EI/4 (2tB + tC - 3D/4)", {"EIθB": 1, "EIθC": 0.5, "EIΔ": -0.375}),
        ("M_AB = 2E(2I)/8[θ_B − 3ψAB] = 0,5 θBEI", {"EIθB": 0.5}),
        ("6EIΔ₁/4² + ½ theta D", {"EIΔ1": 0.375, "θD": 0.5}),
        (r"\theta_{B} x 2e3 - 20 kN·m", {"θB": 2000, "": -20}),
    ],
)
def test_it_reads_an_expression_as_students_write_it(text, expected):
    assert plain(read_expression(text, NAMES)) == pytest.approx(expected)


def test_it_reads_the_end_of_a_chain_as_the_equation():
    terms = read_equation("ΣM_B = 0: MBA + MBC = 2EItB - 5 = 1 ... (1)", NAMES)
    assert plain(terms) == {"EIθB": 2, "": -6}


@pytest.mark.parametrize(
    "text",
    ["tB tC", "1/tB", "1/0", "(tB", "tB)", "2 3", "9^9^9", "1e999", "(" * 99, "1+" * 999, "2EI/L"],
)
def test_it_refuses_what_is_not_linear_or_not_whole(text):
    with pytest.raises(EquationError):
        read_equation(text, NAMES)


PIECES = [*"0159.,+-*/^()=_ :θΔψtDMABEIe²½ßİ٣", "EI", "1e308", "1e-300", "theta"]


@settings(max_examples=300, deadline=None)
@given(st.one_of(st.text(), st.lists(st.sampled_from(PIECES), max_size=30).map("".join)))
def test_any_text_gives_finite_terms_or_a_message(text):
    with contextlib.suppress(EquationError):
        assert all(abs(number.value) <= 1e30 for number in read_equation(text, NAMES).values())
