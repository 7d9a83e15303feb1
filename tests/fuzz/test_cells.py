"""Numbers and equations, as a student types them."""

import math
from contextlib import suppress

from hypothesis import strategies as st

from problems.methods.slope_deflection.expressions import read_equation
from problems.methods.slope_deflection.tokens import EquationError
from problems.sheets.limits import MAX_MAGNITUDE
from problems.sheets.numbers import read_entry
from problems.sheets.sheet import NOWHERE
from tests.fuzz.effort import fuzz
from tests.fuzz.garbage import edits, spoil_text, texts

MARKS = st.sampled_from(".,")
NUMBERS = ("-12*5^2/12", "1 250,5 kN·m", "70.7 (C)", "3 1/2", "2.5 x 10^-3", "120/(2 EI)", "(4.5)")
EQUATIONS = ("MAB = 2EI/4(2θA + θB − 3Δ/4) − 12.5", "(M_BA + M_BC)^1/2 = 0 kN·m ...(1)")


def spoilt(samples):
    return texts | st.builds(spoil_text, st.sampled_from(samples), edits(texts))


@fuzz(100, text=spoilt(NUMBERS), mark=MARKS)
def test_a_cell_is_a_number_within_the_limit_a_blank_or_a_fault(text, mark):
    entry = read_entry(text, NOWHERE, mark, {"(C)": -1, "(T)": 1, "/EI": 0.5, "EI": 2})
    if entry.value is not None:
        assert entry.fault is None
        assert abs(entry.value) <= MAX_MAGNITUDE
        assert 0 <= entry.rounding < math.inf


@fuzz(100, text=spoilt(EQUATIONS), mark=MARKS)
def test_an_equation_has_finite_terms_or_is_refused(text, mark):
    with suppress(EquationError):
        terms = read_equation(text, {"A", "B", "C", "AB", "BA", "BC"}, mark)
        assert all(math.isfinite(value + rounding) for value, rounding in terms.values())
