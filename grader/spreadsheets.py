"""CSV files in which what users typed stays text."""

import csv
import io
from collections.abc import Iterable, Sequence
from decimal import Decimal

from grader.records import points_text

Value = str | Decimal | None
FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def csv_bytes(rows: Iterable[Sequence[Value]]) -> bytes:
    """With a byte order mark, without which Excel mangles accented names."""
    out = io.StringIO()
    csv.writer(out).writerows([_cell(value) for value in row] for row in rows)
    return out.getvalue().encode("utf-8-sig")


def _cell(value: Value) -> str:
    if not isinstance(value, str):
        return points_text(value)
    return f"'{value}" if value.lstrip().startswith(FORMULA_STARTS) else value
