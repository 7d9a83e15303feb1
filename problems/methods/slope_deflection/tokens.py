"""The numbers, symbols and signs in an equation, however a keyboard lets a student write them."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from typing import NamedTuple

from problems.sheets.decimals import read_digits
from problems.sheets.numbers import quoted

ROTATION, SWAY, CHORD, MOMENT = "θ", "Δ", "ψ", "M"


class EquationError(ValueError):
    """Why an equation cannot be read. The message is for the student."""


class Symbol(NamedTuple):
    letter: str
    subscript: str = ""

    def __str__(self) -> str:
        return self.letter + self.subscript


class Number(NamedTuple):
    value: float
    rounding: float  # half a unit in the last decimal place; a whole number is exact


Token = Number | Symbol | str  # a string is an operator, a bracket, or one of E, I and EI

_POWERS = re.compile("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_SIGNS = str.maketrans("−–—‐×·⋅∙•÷⁄∕[]{}∆", "----*****///()()Δ", "\\$\u200b\u2060\ufeff")
_NUMBER = re.compile(r"([0-9]+(?:[.,][0-9]+)*\.?|[.,][0-9]+)(?:[eE]([-+]?[0-9]{1,3})(?![0-9iI]))?")
_RIGIDITY = re.compile("ei|e|i", re.IGNORECASE | re.ASCII)
_LETTERS = {
    ROTATION: re.compile("theta|[θøt]", re.IGNORECASE),
    SWAY: re.compile("delta|[δd]", re.IGNORECASE),
    CHORD: re.compile("psi|phi|[ψφp]", re.IGNORECASE),
    MOMENT: re.compile("m", re.IGNORECASE),
}
_BRACKETED = re.compile(r"_\(([A-Za-z0-9]{1,2})\)|\(([A-Za-z]{1,2})\)")
_WORD = re.compile(r"\w+|.", re.DOTALL)


def tidied(text: str) -> str:
    """With one spelling for each sign, and subscripts brought up to the line."""
    text = _POWERS.sub(lambda power: f"^({power[0]})", text)
    text = re.sub("[¼-¾⅐-⅞]", lambda fraction: f"({fraction[0]})", text)
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS).replace("**", "^")
    return " ".join(text.split())


def tokens(text: str, subscripts: Collection[str], decimal_mark: str) -> Iterator[Token]:
    """`text` is tidied, and `subscripts` are the names of the joints and the member ends."""
    at = 0
    while at < len(text):
        token: Token
        if text[at] == " ":
            at += 1
            continue
        if text[at] in "+-*/^()":
            token, at = text[at], at + 1
        elif text[at] in "xX":
            token, at = "*", at + 1
        elif found := _NUMBER.match(text, at):
            token, at = _number(found, decimal_mark), found.end()
        elif found := _RIGIDITY.match(text, at):
            token, at = found[0].upper(), found.end()
        else:
            token, at = _symbol(text, at, subscripts)
        yield token


def _number(found: re.Match[str], decimal_mark: str) -> Number:
    written = found[1].removesuffix(".")
    digits = read_digits(written, decimal_mark)
    if digits is None:
        raise EquationError(f"{quoted(written)} is not a number.")
    (whole, decimals), exponent = digits, int(found[2] or 0)
    rounding = float(f"0.5e{exponent - len(decimals)}") if decimals else 0.0
    return Number(float(f"0{whole}.{decimals}e{exponent}"), rounding)


def _symbol(text: str, at: int, subscripts: Collection[str]) -> tuple[Symbol, int]:
    for letter, spelling in _LETTERS.items():
        if found := spelling.match(text, at):
            subscript, end = _subscript(text, found.end(), letter, subscripts)
            return Symbol(letter, subscript), end
    word = _WORD.findall(text, at)[0]
    raise EquationError(
        f"{quoted(word)} is not understood. Use numbers, EI, rotations (θB or tB), "
        "sways (Δ or D), chord rotations (ψAB) and end moments (MAB)."
    )


def _subscript(text: str, at: int, letter: str, subscripts: Collection[str]) -> tuple[str, int]:
    found = _BRACKETED.match(text, at)
    if found and (found[1] or found[2].upper() in subscripts):
        return (found[1] or found[2]).upper(), found.end()
    joined = text[at : at + 1] == "_" or (text[at : at + 1] == " " and letter in (ROTATION, MOMENT))
    rest = text[at + joined :].upper()
    if letter in (SWAY, CHORD) and (digits := re.match(r"[0-9]{1,2}(?![0-9.,])", rest)):
        return digits[0], at + joined + digits.end()
    for size in (2, 1):
        # In θBEI the E belongs to EI, though BE may be a member.
        cuts_rigidity = letter != MOMENT and rest[size - 1 : size + 1] == "EI"
        if len(rest) >= size and rest[:size] in subscripts and not cuts_rigidity:
            return rest[:size], at + joined + size
    return "", at
