"""Rows of ordinates are known by the number in their label, however it is written."""

import re
from dataclasses import replace

from problems.methods.influence_line.subject import Station, Study
from problems.sheets.numbers import read_entry
from problems.sheets.sheet import NOWHERE, Sheet

_PLACE = re.compile(
    r"(?:x ?=? ?)?(?P<x>\d[\d.,]*) ?(?:mm?|ft|in)?[ (]*(?:just )?(?P<side>left|right|[lr+−-])?\)?",
    re.IGNORECASE,
)
_NEAR = 1e-3  # of the beam's length


def relabelled(study: Study, sheet: Sheet) -> Sheet:
    """With the form's own label on each such row. At a jump, the left comes first unless named."""
    waiting, rows = list(study.stations), []
    for row in sheet.rows:
        written = [column for column, text in enumerate(row) if text.strip()]
        station = _station(study, waiting, row[written[0]], sheet) if written else None
        # A number alone on its line is an ordinate with no label.
        if station and (len(written) > 1 or row[written[0]] == station.label):
            waiting.remove(station)
            row = (*row[: written[0]], station.label, *row[written[0] + 1 :])
        rows.append(row)
    return replace(sheet, rows=tuple(rows))


def _station(study: Study, waiting: list[Station], label: str, sheet: Sheet) -> Station | None:
    if own := next((station for station in waiting if station.label == label), None):
        return own
    found = _PLACE.fullmatch(label.strip())
    if not found or (x := read_entry(found["x"], NOWHERE, sheet.decimal_mark).value) is None:
        return None
    side = 0 if not found["side"] else 1 if found["side"][0] in "rR+" else -1
    near = [s for s in waiting if abs(s.x - x) <= _NEAR * study.beam.length and s.side * side >= 0]
    return min(near, key=lambda station: abs(station.x - x), default=None)
