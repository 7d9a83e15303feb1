"""The row that names a table's columns."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from problems.methods.moment_distribution.labels import Kind, end_named, kind_of
from problems.sheets.numbers import quoted
from problems.sheets.sheet import SheetError

_CORNER = re.compile(r"(member )?ends?|member", re.IGNORECASE).fullmatch


@dataclass(frozen=True)
class Header:
    """Columns count from 1. Labels stand to the left of the moments, or failing that the right."""

    columns: dict[str, int]
    first: int
    last: int
    label_columns: tuple[int, ...]  # the nearest first
    kind: Kind  # of its own corner cell
    notes: tuple[str, ...]

    def label_column(self, row: Sequence[str]) -> int:
        """The nearest column with a known label, or else with anything, or else the nearest."""
        if len(self.label_columns) == 1:
            return self.label_columns[0]
        written = [at for at in self.label_columns if at <= len(row) and row[at - 1].strip()]
        if len(written) > 1:
            written.sort(key=lambda at: kind_of(row[at - 1]) is Kind.UNKNOWN)
        return next(iter(written or self.label_columns), 0)

    def label(self, row: Sequence[str]) -> tuple[str, Kind]:
        at = self.label_column(row)
        label = row[at - 1].strip() if 0 < at <= len(row) else ""
        return label, kind_of(label.partition("=")[0])


def read_header(
    ends: Collection[str], number: int, row: Sequence[str], above: Sequence[str]
) -> Header | None:
    """Raises SheetError where two columns claim the same end."""
    words = {
        at: text.strip() for at, text in enumerate(row, 1) if text.strip()[-1:] not in "0123456789"
    }
    if len(words) < 2:
        return None
    named = {at: end for at, text in words.items() if (end := end_named(text, ends))}
    if len(named) < 2 or 2 * len(named) < sum(bool(text) for text in row[: max(named)]) - 2:
        return None
    if len(set(named.values())) < len(named):
        named = _by_joint(named, above)
    columns: dict[str, int] = {}
    for at, end in named.items():
        if columns.setdefault(end, at) != at:
            raise SheetError(
                f"Line {number}: columns {columns[end]} and {at} are both headed {end}. "
                f"Head each column with its own joint first, as in {end} and {end[::-1]}."
            )
    joints = {end[0] for end in ends}
    first = min(named)
    labels = [at for at in range(first - 1, 0, -1) if words.get(at, "").upper() not in joints]
    last = max(named)
    if not labels:
        labels = [at for at in (last + 1,) if _CORNER(words.get(at, ""))]
    strangers = [
        f"Line {number}, column {at}: {quoted(text)} is not a member end of this problem, "
        "so that column was not read."
        for at, text in words.items()
        if at > first
        and at not in named
        and text.upper() not in joints
        and (at < last or (len(text) == 2 and text.isalpha()))
    ]
    corner = next((words[at] for at in labels if at in words), "")
    return Header(columns, first, last, tuple(labels), kind_of(corner), tuple(strangers))


def _by_joint(named: dict[int, str], above: Sequence[str]) -> dict[int, str]:
    """Columns headed by members, not ends, take their end from the row of joints above."""
    turned = {}
    for at, end in named.items():
        joint = next((text.strip() for text in reversed(above[:at]) if text.strip()), "")
        turned[at] = end[::-1] if joint.upper().removeprefix("JOINT").strip() == end[1] else end
    return turned
