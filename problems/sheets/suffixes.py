"""The words that go with a number: its unit, and whatever else a step can take."""

import re
from collections.abc import Mapping
from functools import lru_cache

from problems.sheets.arithmetic import NumberError

_LETTER = r"[^\W\d_]"
_UNIT = (
    r"(?:[kmg]?pa|[km]?n|kips?|[kp]si|[kp]lf|lbf?s?|kgf?|tonnes?|[cm]?m|ft|in|rads?|radians?|k|tf?)"
)
_UNITS = rf"{_UNIT}(?:\^?[2-4])?(?:[-*./ ]{{0,3}}{_UNIT}(?:\^?[2-4])?){{0,2}}\.?"
_TRAILING_UNITS = re.compile(rf"(?<!{_LETTER})(?:{_UNITS}|[(\[]{_UNITS}[)\]])$", re.IGNORECASE)
_SIGN_ONLY = ("", "+", "-")


def without_units(text: str) -> str:
    """Units are dropped, not converted: a sheet is in its problem's units."""
    return _TRAILING_UNITS.sub("", text).rstrip()


def without_suffixes(text: str, suffixes: Mapping[str, float]) -> tuple[str, float]:
    """The arithmetic that is left, and what the words taken from it multiply it by."""
    factor = 1.0
    directions: set[float] = set()
    for word in sorted(suffixes, key=lambda word: (not word.startswith("/"), -len(word))):
        found = _pattern(word).search(text) if word.strip("/() ") else None
        if found is None:
            continue
        before, after = text[: found.start()].strip(), text[found.end() :].strip()
        if word.startswith("/"):
            divisor = found["bracketed"] or found["bare"]
            before += f"/{divisor}" if divisor else ""
        elif before in _SIGN_ONLY or before.endswith("("):
            # A quantity, which can also divide, may stand alone. A direction may not.
            if after.startswith(("/", "*")) or (not after and f"/{word}" in suffixes):
                before += "1"
        else:
            before = before.removesuffix("*")
        text = f"{before} {after}".strip()
        factor *= suffixes[word]
        if not word.startswith("/") and f"/{word}" not in suffixes:
            if -suffixes[word] in directions:
                raise NumberError("gives two opposite directions")
            directions.add(suffixes[word])
    return text, factor


@lru_cache(maxsize=256)
def _pattern(word: str) -> re.Pattern[str]:
    letters = word.replace(" ", "").removeprefix("/")
    if letters.startswith("(") and letters.endswith(")"):
        letters = letters[1:-1]
    core = " ?".join(map(re.escape, letters))
    if letters[0].isalpha():
        core = rf"(?<!{_LETTER}){core}"
    if letters[-1].isalpha():
        core = rf"{core}(?!{_LETTER})"
    if word.startswith("/"):
        times = r"[\d.,]*) ?\*? ?"
        pattern = rf"/ ?(?:\( ?(?P<bracketed>{times}{core} ?\)|(?P<bare>{times}{core})"
    else:
        pattern = rf"[(\[] ?{core} ?[)\]]|{core}"
    return re.compile(pattern, re.IGNORECASE)
