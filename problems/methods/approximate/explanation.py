"""The worked solution, and how far it lies from the exact answer."""

from collections.abc import Iterator, Mapping, Sequence

from problems.analysis.stiffness import analyse
from problems.methods.approximate.plan import Plan, Quantity, Stage, figures
from problems.methods.parts import Heading, Part, Table, Text, Working
from problems.sheets.numbers import format_figures
from problems.structures.structure import Structure


def explain(structure: Structure, stages: Sequence[Stage], plan: Plan) -> Iterator[Part]:
    yield Text(
        f"End moments are positive {structure.positive}, shears clockwise, and axial forces in "
        "tension. The storeys are numbered from the ground, and worked from the top down."
    )
    for stage in stages:
        unit = getattr(structure.units, stage.unit)
        quantities = [each for key, each in plan.quantities.items() if key[0] == stage.id]
        yield Heading(stage.title)
        yield Text(stage.lesson)
        yield Working(tuple(_lines(stage, plan, quantities, unit)))


def _lines(stage: Stage, plan: Plan, quantities: Sequence[Quantity], unit: str) -> list[str]:
    """A value that merely repeats the one before shares its line."""
    lines: list[tuple[list[str], list[str]]] = []
    before = None
    for quantity in quantities:
        way, name = quantity.ways[0], f"{stage.symbol}({quantity.key[1]})"
        if quantity.key in plan.asides:
            lines.append(([plan.asides[quantity.key]], []))
        if before and not way.shown and way.needs == (before.key,) and before.true == quantity.true:
            lines[-1][0].append(name)
        else:
            working = way.shown.format(*(figures(plan[need]) for need in way.needs))
            result = format_figures(quantity.true)
            repeats = working.replace("−", "-") in ("", result)
            lines.append(([name], [*[working] * (not repeats), f"{result} {unit}"]))
        before = quantity
    return [" = ".join([*names, *rest]).replace("-", "−") for names, rest in lines]


def comparison(structure: Structure, moments: Mapping[str, float]) -> Iterator[Part]:
    """`moments` are the approximate ones, in the problem's convention."""
    sign = structure.positive.sign
    exact = {end: sign * moment for end, moment in analyse(structure).end_moments.items()}
    largest = max(map(abs, exact.values())) or 1.0
    gaps = {end: abs(moments[end] - moment) / largest for end, moment in exact.items()}
    worst = max(gaps, key=lambda end: round(gaps[end], 9))
    inertias = {name: member.inertia for name, member in structure.members.items()}
    listed = ", ".join(f"{name} {format_figures(value)}" for name, value in inertias.items())
    alike = len(set(inertias.values())) == 1
    yield Heading("How near is the approximation?")
    yield Text(
        "You are marked against the method's own assumptions. An exact analysis, with "
        f"{'the same I in every member' if alike else f'relative I of {listed}'}, gives the "
        f"moments below, in {structure.units.moment}. The method is furthest out at {worst}, by "
        f"{100 * gaps[worst]:.0f} % of the largest exact moment."
    )
    rows = tuple(
        (end, format_figures(moments[end]), format_figures(moment), f"{100 * gaps[end]:.0f} %")
        for end, moment in exact.items()
    )
    yield Table(("End", "Approximate", "Exact", "Gap, of the largest"), rows)
