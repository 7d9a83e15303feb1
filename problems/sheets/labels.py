"""Labels and headings, compared as a person would compare them."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

_NOT_ALPHANUMERIC = re.compile(r"[\W_]+")
_UNIT_IN_BRACKETS = re.compile(r"(?<=.)[(\[][^()\[\]]*[)\]]\s*$")


@lru_cache(maxsize=4096)
def label_key(text: str) -> str:
    """Case, spacing and punctuation do not matter."""
    return _NOT_ALPHANUMERIC.sub("", unicodedata.normalize("NFKC", text).casefold())


def matches(text: str, labels: Sequence[str]) -> list[int]:
    """Which labels the text stands for: those written just so, or else the nearest.

    A unit in brackets may be added or left out.
    """
    for form in (str.strip, label_key, _bare_key):
        key = form(text)
        found = [index for index, label in enumerate(labels) if key and form(label) == key]
        if found:
            return found
    return []


def _bare_key(text: str) -> str:
    return label_key(_UNIT_IN_BRACKETS.sub("", text))
