"""JSON values as tidy YAML: one joint, member or load to a line."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

from problems.structures.composer import plain_value

_WIDTH = 100
_ALWAYS_SPREAD = ("joints", "members", "loads", "variables", "meta")
_PLAIN_IN_BRACKETS = re.compile(r"[\w(][\w ()./*+^<>=!%'·-]*(?<! )")
_PLAIN = re.compile(r"[\w(][\w ()./*+^<>=!%'·,;?{}-]*(?<! )")
_BOOLEANS_TO_OLDER_READERS = ("yes", "no", "on", "off")


def write_document(data: Mapping[str, Any]) -> str:
    """Reading the text gives the same data back."""
    return "".join(f"{line}\n" for line in _entries(data, "")) or "{}\n"


def _entries(data: Mapping[str, Any], indent: str) -> Iterator[str]:
    for key, value in data.items():
        head = f"{indent}{_text(str(key), _PLAIN_IN_BRACKETS)}:"
        line = f"{head} {_text(value, _PLAIN) if isinstance(value, str) else _inline(value)}"
        spread = len(line) > _WIDTH or (not indent and key in _ALWAYS_SPREAD)
        if spread and value and isinstance(value, Mapping):
            yield head
            yield from _entries(value, indent + "  ")
        elif spread and value and isinstance(value, list | tuple):
            yield head
            yield from (f"{indent}  - {_inline(item)}" for item in value)
        else:
            yield line


def _inline(value: Any) -> str:
    if isinstance(value, Mapping):
        pairs = (f"{_inline(str(key))}: {_inline(item)}" for key, item in value.items())
        return "{" + ", ".join(pairs) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_inline, value)) + "]"
    if isinstance(value, str):
        return _text(value, _PLAIN_IN_BRACKETS)
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    return json.dumps(value, allow_nan=False)


def _text(text: str, plain: re.Pattern[str]) -> str:
    mistakable = plain_value(text) != text or text.lower() in _BOOLEANS_TO_OLDER_READERS
    if plain.fullmatch(text) and not mistakable:
        return text
    quoted = json.dumps(text, ensure_ascii=False)
    return "".join(c if c.isprintable() else f"\\U{ord(c):08x}" for c in quoted)
