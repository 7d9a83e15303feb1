"""Tables with one labelled result to a row, cut down to the steps that are asked or given."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from problems.methods.method import Problem
from problems.sheets.blocks import Table, TableRow, Tables
from problems.sheets.form import Block, Field, Kind, Row
from problems.sheets.numbers import format_figures
from problems.sheets.sheet import NOWHERE, Entry

MISSING = Entry(NOWHERE, "")
_FIGURES = 5


class Item(NamedTuple):
    label: str
    help: str
    step: str
    key: float | str | None  # shown only where its step is given
    unit: str = ""
    optional: bool = False
    suffixes: Mapping[str, float] | None = None


def item_rows(problem: Problem[Any], items: Iterable[Item]) -> tuple[Row, ...]:
    return tuple(
        _row(item, given=item.step in problem.given)
        for item in items
        if item.step in problem.given or problem.asks(item.step)
    )


def item_block(problem: Problem[Any], name: str, title: str, items: Iterable[Item]) -> list[Block]:
    """One block, or none where no row is left."""
    rows = item_rows(problem, items)
    return [Block(name, title, rows=rows)] if rows else []


def keys_of(items: Iterable[Item]) -> dict[str, float | str | None]:
    return {item.label: item.key for item in items}


def row_in(table: Table, label: str) -> TableRow | None:
    return next((row for row in table.rows if row.label == label), None)


def entry_in(table: Table, label: str) -> Entry:
    """A row that the form leaves out reads as blank."""
    row = row_in(table, label)
    return row.entry() if row else MISSING


def entry_at(tables: Tables, block: str, label: str) -> Entry:
    return entry_in(tables[block], label) if block in tables else MISSING


def _row(item: Item, *, given: bool) -> Row:
    key = item.key
    kind = Kind.EXPRESSION if isinstance(key, str) else Kind.NUMBER
    text = key if isinstance(key, str) else "-" if key is None else format_figures(key, _FIGURES)
    return Row(
        item.label,
        f"{item.help}, in {item.unit}" if item.unit else item.help,
        (Field(item.unit, kind, suffixes=item.suffixes),),
        (text,) if given else (),
        optional=item.optional,
        step=item.step,
    )
