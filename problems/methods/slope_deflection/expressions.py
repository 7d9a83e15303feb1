"""Reads a linear expression or equation. Its time and depth are bounded, and nothing is run."""

import math
import re
from collections.abc import Collection, Iterable
from typing import NamedTuple

from problems.methods.slope_deflection.tokens import (
    EquationError,
    Number,
    Symbol,
    Token,
    tidied,
    tokens,
)
from problems.sheets.limits import MAX_BRACKET_DEPTH, MAX_MAGNITUDE

MAX_LENGTH = 600
MAX_POWER = 2  # of EI
MAX_EXPONENT = 15

_LEAD_IN = re.compile(r".*(?::|;|=>|->|[→⇒⟹∴])")
_REFERENCE = re.compile(r"(?:\.{2,20}|-{2,20}) ?\(?\w{1,3}\)?$")
_UNIT = re.compile(r"(?<=[0-9)]) ?(?:kN|kips?|N|lb|k)(?:[-*. ]?(?:mm|m|ft|in))?$")


class Key(NamedTuple):
    """What a coefficient multiplies: a symbol, if any, and powers of E and of I."""

    symbol: Symbol | None = None
    E: int = 0
    I: int = 0

    @property
    def power(self) -> int:
        """Of EI. Either letter alone stands for both."""
        return self.E or self.I


Terms = dict[Key, Number]

_RIGIDITIES = {"E": Key(None, 1, 0), "I": Key(None, 0, 1), "EI": Key(None, 1, 1)}


def read_expression(text: str, subscripts: Collection[str], decimal_mark: str = ".") -> Terms:
    """What stands after the last equals sign. Raises EquationError."""
    return _parse(_sides(text)[-1], subscripts, decimal_mark)


def read_equation(text: str, subscripts: Collection[str], decimal_mark: str = ".") -> Terms:
    """The terms that add up to zero: the last two sides of a chain. Raises EquationError."""
    left, *right = (_parse(side, subscripts, decimal_mark) for side in _sides(text)[-2:])
    return _sum([left, *map(_negated, right)])


def _sides(text: str) -> list[str]:
    if len(text) > MAX_LENGTH:
        raise EquationError(f"It is longer than {MAX_LENGTH} characters.")
    text = tidied(text).lstrip("'").rstrip(";")
    if lead_in := _LEAD_IN.match(text):
        text = text[lead_in.end() :]
    text = _UNIT.sub("", _REFERENCE.sub("", text).strip())
    return re.split("=+|≈", text.lstrip("= "))


def _parse(text: str, subscripts: Collection[str], decimal_mark: str) -> Terms:
    parser = _Parser(list(tokens(text, subscripts, decimal_mark)))
    terms = parser.sum(0)
    if parser.next is not None:
        raise EquationError("A bracket is closed that was never opened.")
    return terms


class _Parser:
    """Products and quotients go from left to right, so 2EI/4(…) is 2EI/4 times the bracket."""

    def __init__(self, found: list[Token]) -> None:
        self.left = found[::-1]

    @property
    def next(self) -> Token | None:
        return self.left[-1] if self.left else None

    def sum(self, depth: int) -> Terms:
        if depth > MAX_BRACKET_DEPTH:
            raise EquationError("It has too many brackets, one inside another.")
        parts = [self.product(depth)]
        while self.next in ("+", "-"):
            parts.append(self.product(depth))
        return _sum(parts)

    def product(self, depth: int) -> Terms:
        terms = self.power(depth)
        while self.next not in ("+", "-", ")", None):
            operator = self.left.pop() if self.next in ("*", "/") else "*"
            factor = self.power(depth)
            terms = _product(terms, _inverse(factor) if operator == "/" else factor)
        return terms

    def power(self, depth: int) -> Terms:
        negative = self.signs()
        terms = self.atom(depth)
        if self.next == "^":
            self.left.pop()
            downward = self.signs()
            terms = _raised(terms, self.atom(depth))
            terms = _inverse(terms) if downward else terms
        return _negated(terms) if negative else terms

    def signs(self) -> bool:
        """Whether they come to a minus."""
        negative = False
        while self.next in ("+", "-"):
            negative ^= self.left.pop() == "-"
        return negative

    def atom(self, depth: int) -> Terms:
        token = self.left.pop() if self.left else ""
        if isinstance(token, Number):
            if isinstance(self.next, Number):
                raise EquationError("Two numbers stand together with no sign between them.")
            return _bounded({Key(): token})
        if isinstance(token, Symbol):
            return {Key(token): Number(1.0, 0.0)}
        if token in _RIGIDITIES:
            return {_RIGIDITIES[token]: Number(1.0, 0.0)}
        if token != "(":
            raise EquationError("A number or a symbol is missing beside one of its signs.")
        terms = self.sum(depth + 1)
        if not self.left:
            raise EquationError("A bracket is opened and never closed.")
        self.left.pop()
        return terms


def _sum(parts: Iterable[Terms]) -> Terms:
    terms: Terms = {}
    for part in parts:
        for key, (value, rounding) in part.items():
            so_far = terms.get(key, Number(0.0, 0.0))
            terms[key] = Number(so_far.value + value, so_far.rounding + rounding)
    return _bounded(terms)


def _negated(terms: Terms) -> Terms:
    return {key: Number(-value, rounding) for key, (value, rounding) in terms.items()}


def _product(first: Terms, second: Terms) -> Terms:
    if any(key.symbol for key in first) and any(key.symbol for key in second):
        raise EquationError("It multiplies two unknowns together. Is a + or a − missing?")
    return _sum(
        {
            Key(one.symbol or other.symbol, one.E + other.E, one.I + other.I): Number(
                a.value * b.value, abs(a.value) * b.rounding + abs(b.value) * a.rounding
            )
        }
        for one, a in first.items()
        for other, b in second.items()
    )


def _inverse(terms: Terms) -> Terms:
    (key, (value, rounding)), *others = terms.items()
    if others or key.symbol:
        raise EquationError("It divides by something other than a number or EI.")
    if abs(value) < 1 / MAX_MAGNITUDE:
        raise EquationError("It divides by zero.")
    return {Key(None, -key.E, -key.I): Number(1 / value, rounding / value**2)}


def _raised(base: Terms, exponent: Terms) -> Terms:
    times = exponent.get(Key(), Number(math.inf, 0.0)).value
    if len(exponent) > 1 or abs(times) > MAX_EXPONENT or times % 1:
        raise EquationError("A power must be a small whole number.")
    terms = {Key(): Number(1.0, 0.0)}
    for _ in range(abs(int(times))):
        terms = _product(terms, base)
    return _inverse(terms) if times < 0 else terms


def _bounded(terms: Terms) -> Terms:
    for key, number in terms.items():
        if not abs(number.value) + number.rounding <= MAX_MAGNITUDE**2:
            raise EquationError("A number in it is too large.")
        if max(abs(key.E), abs(key.I)) > MAX_POWER:
            raise EquationError("It has EI to too high a power.")
    return terms
