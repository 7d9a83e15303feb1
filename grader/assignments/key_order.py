"""Keeping the order of a problem's keys, which PostgreSQL's JSON does not.

A form lists members as its problem does, and a draft holds its cells by position.
"""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from grader.records import document


def problem_document(data: Mapping[str, Any]) -> dict[str, Any]:
    stored = json.loads(json.dumps(dict(data)))  # in which every key is text
    return document(problem=stored, order=list(_orders(stored)))


def problem_in(content: Mapping[str, Any]) -> dict[str, Any]:
    data: dict[str, Any] = _ordered(content["problem"], iter(content.get("order", ())))
    return data


def _orders(value: object) -> Iterator[list[str]]:
    """The keys of each mapping that has several, depth first."""
    if isinstance(value, dict):
        if len(value) > 1:
            yield list(value)
        value = list(value.values())
    for each in value if isinstance(value, list) else ():
        yield from _orders(each)


def _ordered(value: Any, orders: Iterator[list[str]]) -> Any:
    if isinstance(value, list):
        return [_ordered(each, orders) for each in value]
    if not isinstance(value, dict):
        return value
    keys = next(orders, value) if len(value) > 1 else value
    return {key: _ordered(value[key], orders) for key in keys}
