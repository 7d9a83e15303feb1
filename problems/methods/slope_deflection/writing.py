"""Vectors of coefficients as the text that a student would write."""

from problems.analysis.linear import Array
from problems.methods.slope_deflection.system import NOISE, System
from problems.sheets.numbers import format_figures


def term_names(system: System) -> list[str]:
    return [*(f"M{end}" for end in system.ends), *(f"EI{s}" for s in system.symbols), ""]


def signed(value: float, figures: int = 4) -> str:
    return format_figures(value, figures).replace("-", "−")


def joined(terms: list[tuple[float, str]], figures: int = 4) -> str:
    """Coefficients, each with what it multiplies, as a sum."""
    text = ""
    for value, name in terms:
        size = format_figures(abs(value), figures)
        sign = (" − " if value < 0 else " + ") if text else "−" * (value < 0)
        text += sign + ("" if name and size == "1" else size) + name
    return text or "0"


def expression(system: System, vector: Array, figures: int = 4) -> str:
    sizes = abs(vector * system.sizes)
    terms = zip(vector.tolist(), term_names(system), sizes, strict=True)
    return joined([(v, name) for v, name, size in terms if size > NOISE * sizes.max()], figures)


def equation(system: System, vector: Array, figures: int = 4) -> str:
    """With the constant on the right."""
    constant = system.unit(-1, vector[-1])
    small = abs(vector[-1]) <= NOISE * abs(vector * system.sizes).max()
    right = "0" if small else signed(-vector[-1], figures)
    return f"{expression(system, vector - constant, figures)} = {right}"
