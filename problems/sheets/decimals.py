"""Digits with their decimal mark and thousands separators, as each country writes them."""

import re
from collections.abc import Iterable

from problems.sheets.sheet import DecimalMark

# Digits and whatever may stand among them. Whether they make a number is for `read_digits`.
DIGITS = r"(?:\d{1,3}(?:[ ']\d{3}(?!\d))+(?:[.,]\d+)?|[.,]?\d+(?:[.,]\d+)*\.?)"

_RUN = re.compile(r"\d*(?:[.,]\d+)+|\d+", re.ASCII)
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:([.,])(?:\d{2}\1)*\d{3})(?:\1\d{3})*")
_COMMA_STYLE = re.compile(r",|\.\d{3}\.")
_WORD = re.compile(r"[^\W\d_]{4}")
_NUMERAL = re.compile(rf"\(?[-+−–—－﹣]? ?({DIGITS})(?:[eE][-+]?\d+)?\)? ?%?")


def is_numeral(text: str) -> bool:
    """Whether the text looks like one number and nothing else."""
    found = _NUMERAL.fullmatch(" ".join(text.split()))
    return found is not None and read_digits(found[1], ".") is not None


def read_digits(digits: str, decimal_mark: str) -> tuple[str, str] | None:
    """The whole and the decimal digits, or None where the separators make no sense."""
    mark = _own_mark(digits) or decimal_mark
    if " " in digits or "'" in digits:
        mark = "," if "," in digits else "."
        digits = digits.replace(" ", "").replace("'", "")
    whole, _, decimals = digits.partition(mark)
    if _GROUPED.fullmatch(whole):
        whole = whole.replace(",", "").replace(".", "")
    return (whole, decimals) if (whole + decimals).isdecimal() else None


def settle_decimal_mark(rows: Iterable[Iterable[str]], default: str = ".") -> DecimalMark:
    """The mark that most of a sheet's unambiguous numbers use; on a tie, the default."""
    texts = [text for row in rows for text in row if "." in text or "," in text]
    if default == "." and not _COMMA_STYLE.search("\n".join(texts)):
        return "."
    lead = sum(_vote(text) for text in texts if not _WORD.search(text))
    return "," if lead < 0 or (lead == 0 and default == ",") else "."


def with_mark(text: str, decimal_mark: str) -> str:
    """Text that was written with decimal points, for a sheet that has this mark."""
    if decimal_mark == ".":
        return text
    return _RUN.sub(lambda run: run[0].replace(".", ","), text)


def _vote(text: str) -> int:
    """1 for a decimal point, -1 for a decimal comma, 0 for no evidence."""
    for run in _RUN.findall(text):
        mark = _own_mark(run)
        if mark and read_digits(run, mark):
            return 1 if mark == "." else -1
    return 0


def _own_mark(digits: str) -> str | None:
    """The decimal mark that these digits must be using, if they show it."""
    last = max(digits.rfind("."), digits.rfind(","))
    if last < 0 or _AMBIGUOUS.fullmatch(digits):
        return None
    mark = digits[last]
    if digits.count(mark) > 1:
        return "." if mark == "," else ","
    return mark
