"""Marking the ordinates, and the line that a student's own ordinates make."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from problems.analysis.curves import Curve
from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.marker import Marker
from problems.marking.values import Value, Version, same
from problems.methods.influence_line import scheme
from problems.methods.influence_line.subject import Station, Study
from problems.methods.worksheets.choices import EITHER_ROUTE
from problems.methods.worksheets.items import entry_at
from problems.sheets.blocks import Tables

_LIKELY_RATIO = 5  # a line scaled by more than this is not one slip


class OwnLine(NamedTuple):
    """The student's influence line: `draw` makes it from any version of `basis`."""

    basis: tuple[Value, ...]
    draw: Callable[..., Curve]


def check_ordinates(study: Study, sense: int, tables: Tables, marker: Marker) -> OwnLine:
    """The largest comes first, since the others may have been scaled from it."""
    true = {station: sense * study.ordinate(station) for station in study.stations}
    scale = max(map(abs, true.values()))
    values: dict[Station, Value] = {}
    slips: dict[Station, float] = {}
    for station in sorted(true, key=lambda station: -abs(true[station])):
        entry, key = entry_at(tables, "Ordinates", station.label), true[station]
        carried = tuple(Version(n, True) for n in _carried(station, true, slips))
        point = Checkpoint(
            scheme.ORDINATES,
            entry,
            f"the ordinate at {station.label}",
            same if carried else partial(same, key),
            (Value(key, key, key, others=carried),) if carried else (),
            scale,
            (("x", station.label.removeprefix("x = ")),),
            advice="Stand the unit load there, and find the effect that it has.",
            diagnoses=partial(_diagnoses, study, sense, station),
            trivial=not key,
            blank_is_zero=not key,
        )
        before = len(marker.findings)
        value = values[station] = marker.check(point)
        named = any(finding.mistake for finding in marker.findings[before:])
        if value.tainted and not (slips or named):
            slips[station] = value.written
        if entry.value is not None:
            marker.answers[station.label] = sense * entry.value
    basis = (EITHER_ROUTE, *(values[station] for station in true))
    return OwnLine(basis, cache(partial(_through, study, sense)))


def _carried(
    station: Station, true: dict[Station, float], slips: dict[Station, float]
) -> Iterator[float]:
    """What similar triangles, or the unit jump, would make of an earlier slip."""
    for earlier, written in slips.items():
        if earlier.x == station.x:
            yield true[station] + written - true[earlier]
        ratio = written / true[earlier] if true[earlier] else 0.0
        if true[station] and 1 / _LIKELY_RATIO < ratio < _LIKELY_RATIO:
            yield true[station] * ratio


def _diagnoses(study: Study, sense: int, station: Station) -> Iterator[Diagnosis]:
    def giving(number: float) -> Callable[..., float]:
        return lambda *_: sense * number

    beam = study.beam
    if station.side:
        hint = "That belongs to the other side of the section. Which part is the unit load on?"
        other = study.ordinate(station._replace(side=-station.side))
        yield Diagnosis(scheme.SIDES_SWAPPED, giving(other), hint)
    hint = f"The ordinate at {station.label} has the wrong sign for your convention."
    yield Diagnosis(scheme.ORDINATE_SIGN, giving(-study.ordinate(station)), hint)
    held = [beam.places[joint.name] for joint in beam.joints if joint.support]
    if not held[0] <= station.x <= held[-1]:
        hint = "A load on an overhang has an effect too: the line runs on past the support."
        yield Diagnosis(scheme.OVERHANG_IGNORED, giving(0.0), hint)
    hint = "That is the ordinate at the same distance from the other end of the span."
    yield Diagnosis(scheme.WRONG_END, giving(study.line.at(held[0] + held[-1] - station.x)), hint)


def _through(study: Study, sense: int, route: float, *ordinates: float) -> Curve:
    """The true line, moved to pass through all the ordinates or only those at its corners."""
    line = study.line.times(sense)
    if not study.loads:
        return line
    errors = [
        (station.x, ordinate - line.at(*station))
        for station, ordinate in zip(study.stations, ordinates, strict=True)
        if not route or np.isclose(line.breaks, station.x, rtol=0, atol=100 * line.hair).any()
    ]
    return line.plus_polygon(errors)
