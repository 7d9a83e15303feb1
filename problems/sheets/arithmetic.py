"""Arithmetic typed into a cell, such as -12*5^2/12, worked out by a small parser."""

import math
import re
from collections.abc import Callable

from problems.sheets.decimals import DIGITS, read_digits
from problems.sheets.limits import MAX_BRACKET_DEPTH, MAX_EXPRESSION_LENGTH

TOO_LARGE = "is too large"
TOO_LONG = f"is longer than {MAX_EXPRESSION_LENGTH} characters"
NOT_A_NUMBER = "is not a number"

_TOKEN = re.compile(rf"{DIGITS}(?:e[-+]?\d+)?|sqrt|pi|\*\*|\S")
_SPELLINGS = {"**": "^", "x": "*", "[": "(", "]": ")", "√": "sqrt", "π": "pi"}


class NumberError(ValueError):
    """Its message ends a sentence that starts with the text: "divides by zero"."""


def evaluate(text: str, decimal_mark: str = ".") -> float:
    """Takes + - * / ^, brackets, sqrt and pi. As on paper, -5^2 is -25. Raises NumberError."""
    if len(text) > MAX_EXPRESSION_LENGTH:
        raise NumberError(TOO_LONG)
    tokens = [_SPELLINGS.get(token, token) for token in _TOKEN.findall(text.lower())]
    try:
        return _Parser(tokens, decimal_mark).whole()
    except ZeroDivisionError:
        raise NumberError("divides by zero") from None
    except OverflowError:
        raise NumberError(TOO_LARGE) from None


def _finite(value: float) -> float:
    if not math.isfinite(value):
        raise OverflowError
    return value


def _raised(base: float, exponent: float) -> float:
    value = base**exponent
    if isinstance(value, complex):
        raise NumberError("takes a root of a negative number")
    return float(value)


class _Parser:
    def __init__(self, tokens: list[str], decimal_mark: str) -> None:
        self.waiting = ["", *reversed(tokens)]  # the next token is the last
        self.decimal_mark = decimal_mark
        self.depth = 0

    def whole(self) -> float:
        value = self.sum()
        if self.waiting[-1][:1].isdecimal():
            raise NumberError("holds more than one number")
        if self.waiting[-1]:
            raise NumberError(NOT_A_NUMBER)
        return value

    def take(self, *tokens: str) -> str:
        return self.waiting.pop() if self.waiting[-1] in tokens else ""

    def nested(self, part: Callable[[], float]) -> float:
        self.depth += 1
        if self.depth > MAX_BRACKET_DEPTH:
            raise NumberError(f"is nested more than {MAX_BRACKET_DEPTH} deep")
        value = part()
        self.depth -= 1
        return value

    def sum(self) -> float:
        value = self.product()
        while sign := self.take("+", "-"):
            value += self.product() * (1 if sign == "+" else -1)
        return _finite(value)

    def product(self) -> float:
        value = self.signed()
        while True:
            if self.take("/"):
                value /= self.signed()
            elif self.take("*") or self.waiting[-1] in ("(", "sqrt", "pi"):
                value *= self.signed()
            else:
                return _finite(value)

    def signed(self) -> float:
        sign = -1 if self.take("+", "-") == "-" else 1
        value = self.atom()
        return sign * (_raised(value, self.nested(self.signed)) if self.take("^") else value)

    def atom(self) -> float:
        if self.take("pi"):
            return math.pi
        if self.take("sqrt"):
            return _raised(self.nested(self.atom), 0.5)
        if self.take("("):
            value = self.nested(self.sum)
            if not self.take(")"):
                raise NumberError("has a bracket that is not closed")
            return value
        return self.number()

    def number(self) -> float:
        digits, _, exponent = self.waiting[-1].partition("e")
        parts = read_digits(digits, self.decimal_mark)
        if parts is None:
            raise NumberError(NOT_A_NUMBER)
        self.waiting.pop()
        return _finite(float(f"{parts[0]}.{parts[1]}e{exponent or 0}"))
