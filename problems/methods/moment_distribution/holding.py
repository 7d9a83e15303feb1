"""Marking the forces in the props: R with the loads on, and F in each sway."""

from collections.abc import Iterator
from functools import partial

from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.marker import Marker
from problems.marking.tolerance import beyond_limit
from problems.marking.values import Value
from problems.methods.frames.forces import applied, force_scale, holding_force
from problems.methods.frames.frame import Prop
from problems.methods.moment_distribution import mistakes
from problems.methods.moment_distribution.key import open_props
from problems.methods.moment_distribution.layout import MISSING
from problems.methods.moment_distribution.steps import HOLDING, SUMS
from problems.methods.moment_distribution.tables import Examined
from problems.sheets.sheet import Entry

ADVICE = (
    "Find each member's shear from its end moments and loads, then take the frame's equilibrium."
)


def force_entries(table: Examined) -> list[Entry]:
    """One for each prop. A prop that no-shear members make needless may have been skipped."""
    count, entries = len(table.route.frame.props), table.table.forces
    written = [entry for entry in entries if not entry.blank]
    if table.route.groups and entries[: len(written)] == written:
        kept = open_props(table.route)
        if len(kept) == len(written):
            placed = dict(zip(kept, written, strict=True))
            return [placed.get(number, MISSING) for number in range(count)]
    return [*entries, *[MISSING] * count][:count]


def examine_forces(marker: Marker, table: Examined, *, optional: bool = False) -> list[Value]:
    """Each may be counted positive either way; its Value is positive along the prop's axis."""
    frame, movement = table.route.frame, table.movement
    letter = "R" if movement is None else "F"
    own = {end: value.written for end, value in table.sums.items()}
    entries, values = force_entries(table), []
    for number, (prop, entry) in enumerate(zip(frame.props, entries, strict=True)):
        if optional and entry.blank:
            continue
        ends = [end for name in prop.levers for end in (name, name[::-1])]
        levers = [prop.levers[frame.member[end].name] for end in ends]
        scale = max(force_scale(prop, sums, movement) for sums in (own, table.true_sums))
        band = marker.tolerance.of_value * scale
        true = holding_force(prop, table.true_sums, movement)
        drift = 0.0
        if table.stops and not marker.asks(SUMS):
            drift = table.stops.force_latitude(frame, number)
        # Small shears may rest on sums that hide more than any share of the force would allow.
        hidden = sum([abs(lever) * table.hidden(e) for lever, e in zip(levers, ends, strict=True)])
        latitude = drift + beyond_limit(hidden, entry.rounding, scale)
        value = marker.check(
            Checkpoint(
                HOLDING,
                entry,
                f"the force {letter} in {prop.name}",
                partial(_force, levers, applied(prop, movement)),
                tuple(table.sums[end] for end in ends),
                scale,
                slip="missing" if all(each.blank for each in entries) else "",
                advice=ADVICE,
                diagnoses=partial(_mistakes, prop, levers, entry) if movement is None else None,
                key=true,
                band=band,
                latitude=(latitude, latitude),
                trivial=abs(true) <= 1e-6 * scale,
                blank_is_zero=abs(true) <= band,
                is_sum=True,
                either_sign=True,
            )
        )
        values.append(value if entry.value is not None else value._replace(doubt=band + latitude))
    return values


def _force(levers: list[float], rest: float, *moments: float) -> float:
    return rest + sum([lever * moment for lever, moment in zip(levers, moments, strict=True)])


def _mistakes(prop: Prop, levers: list[float], entry: Entry) -> Iterator[Diagnosis]:
    hint = (
        f"Your {entry.text} for {prop.name} leaves out a load. The prop holds the loads that would "
        "move with the sway, as well as the shears from the end moments."
    )
    omitted = [prop.load_force, *(force for _, force in prop.loads)] if prop.loads else []
    for force in omitted if not entry.blank else ():
        yield Diagnosis(mistakes.OMITS_LOAD, partial(_force, levers, prop.load_force - force), hint)
