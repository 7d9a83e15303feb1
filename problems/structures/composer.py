"""Building JSON values from YAML events, counting as it goes so that a huge file stops early."""

import math
import re
from collections.abc import Iterable
from typing import Any, NoReturn

from ruamel.yaml import events

from problems.structures.faults import Fault, KeyPath, ProblemError, quote
from problems.structures.limits import MAX_ALIASES, MAX_DEPTH, MAX_TEXT, MAX_VALUES

_WORDS: dict[str, bool | None] = {
    **dict.fromkeys(("", "~", "null", "Null", "NULL")),
    **dict.fromkeys(("true", "True", "TRUE"), True),
    **dict.fromkeys(("false", "False", "FALSE"), False),
}
_INTEGER = re.compile(r"[-+]?[0-9]{1,18}")
_DECIMAL = re.compile(r"[-+]?(\.[0-9]+|[0-9]+(\.[0-9]*)?)([eE][-+]?[0-9]+)?")
_STANDARD_TAG = re.compile(r"tag:yaml\.org,2002:(str|int|float|bool|null|map|seq)")
_MERGE = "<<"


def plain_value(text: str) -> Any:
    """What unquoted text means in YAML 1.2. What JSON cannot hold, such as .inf, stays text."""
    if text in _WORDS:
        return _WORDS[text]
    if _INTEGER.fullmatch(text):
        return int(text)
    if _DECIMAL.fullmatch(text) and math.isfinite(float(text)):
        return float(text)
    return text


class Composer:
    def __init__(self, stream: Iterable[events.Event]) -> None:
        self.lines: dict[KeyPath, int] = {(): 1}
        self.line = 1
        self._stream = iter(stream)
        self._anchors: dict[str, Any] = {}
        self._aliases = self._values = self._characters = 0

    def compose(self) -> Any:
        """The value of the file's one document, or None where it has none."""
        data = None
        for event in self._stream:
            if isinstance(event, events.DocumentStartEvent):
                first = self._next()
                line = self.line
                if data is not None and getattr(first, "value", None) != "":
                    self._refuse("A second document starts here. Keep one problem to a file.")
                if data is None:
                    data = self._value(first, ())
                    self.lines[()] = line
        return data

    def _next(self) -> Any:
        event: Any = next(self._stream)
        self.line = event.start_mark.line + 1
        return event

    def _refuse(self, cause: str) -> NoReturn:
        raise ProblemError(Fault(cause, line=self.line))

    def _count(self, path: KeyPath, text: str = "") -> None:
        self._values += 1
        self._characters += len(text) + (len(str(path[-1])) if path else 0)
        if len(path) > MAX_DEPTH:
            self._refuse(f"Lists and mappings are nested more than {MAX_DEPTH} deep.")
        if self._values > MAX_VALUES:
            self._refuse(f"The file holds more than {MAX_VALUES:,} values.")
        if self._characters > MAX_TEXT:
            self._refuse(f"The file's aliases expand to more than {MAX_TEXT:,} characters.")

    def _value(self, event: Any, path: KeyPath) -> Any:
        if isinstance(event, events.AliasEvent):
            return self._alias(event.anchor, path)
        if event.tag and not _STANDARD_TAG.fullmatch(event.tag):
            self._refuse(f"The tag {quote(event.tag)} has no meaning here. Remove or quote it.")
        self._count(path, getattr(event, "value", ""))
        value: Any
        if isinstance(event, events.MappingStartEvent):
            value = self._mapping(path)
        elif isinstance(event, events.SequenceStartEvent):
            value = self._list(path)
        elif event.style or str(event.tag).endswith(":str"):
            value = self._text(event.value)
        else:
            value = plain_value(event.value)
        if event.anchor:
            self._anchors[event.anchor] = value
        return value

    def _text(self, text: str) -> str:
        """JSON escapes a rare character in two halves, which are joined here."""
        if "\0" in text:
            self._refuse("Text may not hold a null character.")
        return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")

    def _list(self, path: KeyPath) -> list[Any]:
        items: list[Any] = []
        while not isinstance(event := self._next(), events.SequenceEndEvent):
            self.lines[(*path, len(items))] = self.line
            items.append(self._value(event, (*path, len(items))))
        return items

    def _mapping(self, path: KeyPath) -> dict[str, Any]:
        own: dict[str, Any] = {}
        while not isinstance(event := self._next(), events.MappingEndEvent):
            if not isinstance(event, events.ScalarEvent):
                self._refuse("A key must be a word. Quote any text that starts with { or [.")
            key = self._text(event.value)
            if key in own:
                first = self.lines[(*path, key)]
                self._refuse(f"{quote(key)} is given twice; it is first given on line {first}.")
            self.lines[(*path, key)] = self.line
            own[key] = self._value(self._next(), (*path, key))
        return self._merged(own) if _MERGE in own else own

    def _merged(self, own: dict[str, Any]) -> dict[str, Any]:
        sources = own.pop(_MERGE)
        for source in sources if isinstance(sources, list) else [sources]:
            if not isinstance(source, dict):
                self._refuse("Only a mapping can be merged with <<.")
            own = source | own
        return own

    def _alias(self, name: str, path: KeyPath) -> Any:
        self._aliases += 1
        if self._aliases > MAX_ALIASES:
            self._refuse(f"The file has more than {MAX_ALIASES} aliases.")
        if name not in self._anchors:
            self._refuse(f"The alias {quote('*' + name)} names nothing that is complete above it.")
        return self._copy(self._anchors[name], path)

    def _copy(self, value: Any, path: KeyPath) -> Any:
        self._count(path, value if isinstance(value, str) else "")
        if isinstance(value, dict):
            return {key: self._copy(item, (*path, key)) for key, item in value.items()}
        if isinstance(value, list):
            return [self._copy(item, (*path, index)) for index, item in enumerate(value)]
        return value
