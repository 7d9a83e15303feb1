"""One cell read as a number, however a person wrote it, and numbers written for people."""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping
from decimal import Decimal

from problems.sheets.arithmetic import NOT_A_NUMBER, TOO_LARGE, TOO_LONG, NumberError, evaluate
from problems.sheets.decimals import DIGITS, read_digits
from problems.sheets.limits import MAX_EXPRESSION_LENGTH, MAX_MAGNITUDE, MIN_MAGNITUDE
from problems.sheets.sheet import Cell, Entry
from problems.sheets.suffixes import without_suffixes, without_units
from problems.sheets.tuples import packed

_PLAIN = re.compile(r"-?\d{1,15}(?:\.(\d{1,20}))?", re.ASCII).fullmatch
_HALF_UNITS = tuple(float(f"5e-{places + 1}") for places in range(21))

_CHARACTERS = str.maketrans(
    dict.fromkeys("−‐‑‒–—―－﹣﹘⁃˗➖─ー", "-")
    | dict.fromkeys("×·⋅∙•∗✕", "*")
    | dict.fromkeys("÷⁄∕", "/")
    | dict.fromkeys("’‘ʼ`´", "'")
    | dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u2060\ufeff", "")
    | {"٫": ".", "٬": "'", "。": "."}
)
_SUPERSCRIPT = re.compile("[⁺⁻]?[⁰¹²³⁴-⁹]+")
_VULGAR = re.compile("[¼-¾⅐-⅞]")
_LITERAL = re.compile(
    rf"([-+]?) ?({DIGITS})(?:(?:e| ?[*x] ?10 ?\^ ?)([-+]?\d{{1,4}}))?", re.IGNORECASE
)
_NEGATIVE = re.compile(r"\( ?([\d.,][\d.,' ]*(?:e[-+]?\d+)?)([^-+*/^()]*)\)|([\d.,]+)-", re.I)
_MIXED_FRACTION = re.compile(r"([-+]?) ?(\d+) (\d{1,2}/\d+)")
_MONTH = (
    "(?:jan|ene|gen|f[eé][bv]|m[aä]r|mrz|a[pbv]r|ma[yig]|mei|jun|jui|giu|jul|lug|aug|ago|ao[uû]"
    r"|se[pt]|o[cktu]t|nov|d[eéi][cz])[^\W\d]{0,6}\.?"
)
_DATE = re.compile(
    rf"(?:\d\d?[-./ ]{{0,2}}{_MONTH}(?:[-./ ]+\d{{2,4}})?|{_MONTH}[-./ ]?\d{{1,4}}(?:, \d{{4}})?"
    r"|(?:19|20)\d\d([-/.])[01]?\d\1[0-3]?\d|[0-3]?\d([-/.])[0-3]?\d\2(?:19|20)\d\d"
    r"|0\d/\d\d/\d\d|\d\d/0\d/\d\d|[0-3]\d\.[01]\d\.\d\d|\d\d?月\d\d?日)(?:[ T]\d\d?:[\d:]+)?",
    re.IGNORECASE,
)
_SPREADSHEET_ERROR = re.compile(r"#[\w/#]+[!?]?|Err:\d+")


def read_entry(
    text: str, cell: Cell, decimal_mark: str = ".", suffixes: Mapping[str, float] | None = None
) -> Entry:
    """Never raises: what cannot be read comes back with a fault, worded for the student.

    `suffixes` are the words that may go with the number, and what each multiplies it by.
    """
    if not text:
        return packed(Entry, (cell, text, None, 0.0, None))
    plain = _PLAIN(text)
    if plain:
        places = len(plain[1] or "")
        if places != 3 or decimal_mark == ".":
            value = float(text) + 0.0
            rounding = _HALF_UNITS[places] if places or value else 0.0
            return packed(Entry, (cell, text, value, rounding, None))
    try:
        found = _read(text, decimal_mark, suffixes or {})
    except NumberError as error:
        return Entry(cell, text, fault=f"{quoted(text)} {error}.")
    return Entry(cell, text) if found is None else Entry(cell, text, *found)


def are_plain(texts: Iterable[str]) -> bool:
    """Whether each is empty, or digits with at most a minus and a point."""
    return all(map(_PLAIN, filter(None, texts)))


def is_blank(text: str) -> bool:
    """Nothing, or only the dash that people put in an unused cell."""
    return not text.translate(_CHARACTERS).strip().strip("'-")


def quoted(text: str) -> str:
    """A student's text, short enough to stand in a message."""
    text = " ".join(text.split())
    return f"“{text}”" if len(text) <= 40 else f"“{text[:39]}…”"


def format_number(value: float, places: int) -> str:
    text = f"{value:.{places}f}"
    return text.removeprefix("-") if float(text) == 0 else text


def format_figures(value: float, figures: int = 4) -> str:
    """To so many significant figures, with no trailing zeros."""
    text = f"{value + 0.0:.{figures}g}"
    if "e" not in text:
        return text
    if 1e-7 <= abs(value) <= MAX_MAGNITUDE:
        return f"{Decimal(text):f}"
    digits, _, exponent = text.partition("e")
    return f"{digits}e{int(exponent)}"


def _read(
    text: str, decimal_mark: str, suffixes: Mapping[str, float]
) -> tuple[float, float] | None:
    if is_blank(text):
        return None
    if len(text.strip()) > MAX_EXPRESSION_LENGTH:
        raise NumberError(TOO_LONG)
    text = _tidied(text)
    if text.startswith("="):
        text = re.sub(r"^\(([\d.,]+)\)$", r"\1", text[1:].strip(' "'))  # not an accountant's minus
    elif _DATE.fullmatch(text):
        raise NumberError(
            "is a date: the spreadsheet has probably turned a fraction or a decimal into one. "
            "Type it again after an equals sign, as in =3/7"
        )
    if _SPREADSHEET_ERROR.fullmatch(text):
        raise NumberError("is a spreadsheet's error, not a number. Mend its formula")
    text, factor = without_suffixes(text, {_tidied(word): by for word, by in suffixes.items()})
    text = without_units(text)
    if text.endswith("%"):
        text, factor = text[:-1].rstrip(), factor / 100
    value, rounding = _number(text, decimal_mark)
    # In "-70.7 (C)" the sign and the word say the same thing; they do not cancel.
    value = -abs(value * factor) if factor < 0 else value * factor
    if not math.isfinite(value) or abs(value) > MAX_MAGNITUDE:
        raise NumberError(TOO_LARGE)
    return value if abs(value) >= MIN_MAGNITUDE else 0.0, rounding * abs(factor)


def _tidied(text: str) -> str:
    """With plain signs, digits and spaces."""
    if not text.isascii():
        text = _VULGAR.sub(r" \g<0>", _SUPERSCRIPT.sub(r"^\g<0>", text))
        text = unicodedata.normalize("NFKC", text.translate(_CHARACTERS)).translate(_CHARACTERS)
        text = re.sub(r"\d", lambda digit: str(int(digit[0])), text)
    return " ".join(text.split()).lstrip("'≈~ ")


def _number(text: str, decimal_mark: str) -> tuple[float, float]:
    if negative := _NEGATIVE.fullmatch(text):
        text = without_units("-" + "".join(negative.groups("")).strip())
    if literal := _LITERAL.fullmatch(text):
        return _literal(*literal.groups(""), decimal_mark=decimal_mark)
    if mixed := _MIXED_FRACTION.fullmatch(text):
        text = mixed.expand(r"\1(\2+\3)")
    return evaluate(text, decimal_mark), 0.0


def _literal(sign: str, digits: str, exponent: str, *, decimal_mark: str) -> tuple[float, float]:
    if exponent and digits.count(".") + digits.count(",") == 1:
        decimal_mark = "," if "," in digits else "."  # nobody groups thousands before an exponent
    parts = read_digits(digits, decimal_mark)
    if parts is None:
        raise NumberError(NOT_A_NUMBER)
    whole, decimals = parts
    power = int(exponent or 0)
    value = float(f"{sign}{whole}.{decimals}e{power}")
    if value == 0 and (exponent or not decimals):
        return 0.0, 0.0
    return value, float(f"5e{power - len(decimals) - 1}")
