"""The worked solution's last part: from the end moments to shears, reactions and span moments."""

from collections.abc import Iterator, Sequence

from problems.methods.frames.statics import steps
from problems.methods.frames.statics.equilibrium import MOMENT, Component
from problems.methods.frames.statics.form import HEADINGS, axes
from problems.methods.frames.statics.key import Key
from problems.methods.parts import Heading, Part, Text, Working
from problems.sheets.numbers import format_figures


def explain(key: Key, named: Sequence[str]) -> Iterator[Part]:
    """The other two steps rest on the shears, so those are always shown."""
    yield Heading("End shears")
    turn = "−" if key.structure.positive.sign > 0 else "+"
    yield Text(
        "Take each member as a free body. Its end shear is that of a simple span, V₀, corrected "
        f"for its end moments: V = V₀ {turn} (sum of the end moments)/L. A shear is positive when "
        "it turns the member clockwise. The end moments here carry no rounding from the working."
    )
    yield Working(tuple(_shear(key, end, turn) for end in key.shears))
    if steps.REACTIONS in named:
        yield Heading("Reactions")
        yield Text(
            "Each support balances the shears and loads that reach it, directly or along a member. "
            "Forces are positive to the right and upwards, and moments "
            f"{key.structure.positive.value}."
        )
        yield Working(tuple(_reaction(key, p) for p in key.reactions if p.axis in axes(key)))
    if steps.SPANS in named and key.spans:
        yield Heading("Span moments")
        yield Text(
            "The moment peaks where the shear passes through zero. It is the simple span's moment "
            "there, plus the straight line between the end moments, and is counted positive where "
            "it bends the member as the loads do."
        )
        yield Working(tuple(_span(key, name) for name in key.spans))


def _number(value: float) -> str:
    return format_figures(0.0 if abs(value) < 1e-9 else value).replace("-", "−")


def _added(terms: Sequence[float]) -> str:
    first, *rest = terms or [0.0]
    return _number(first) + "".join(f" {'−' if t < 0 else '+'} {_number(abs(t))}" for t in rest)


def _shear(key: Key, end: str, turn: str) -> str:
    structure = key.structure
    moments = _added([structure.positive.sign * moment for moment in key.at_ends(end)])
    L = structure.member_at(end).length
    working = f"{_number(key.statics.simple[end])} {turn} ({moments})/{L:.4g}"
    return f"V at {end} = {working} = {_number(key.shears[end])} {structure.units.force}"


def _reaction(key: Key, part: Component) -> str:
    route, units = key.statics.routes[part][0], key.structure.units
    turning = part.axis == MOMENT
    values, sign = (key.moments, key.structure.positive.sign) if turning else (key.shears, 1)
    terms = [share * values[end] for end, share in route.shares.items()] + [route.direct]
    terms = [sign * term for term in terms if abs(term) > 1e-6 * key.scale(part)]
    working = f"{_added(terms)} = " if len(terms) > 1 else ""
    source = f", from the {'moment' if turning else 'shear'} at " + " and ".join(route.shares)
    return (
        f"{HEADINGS[part.axis]} at {part.joint} = {working}{_number(key.reaction(part))} "
        f"{units.moment if turning else units.force}{source if route.shares else ''}"
    )


def _span(key: Key, name: str) -> str:
    span, (moment, x), units = key.statics.spans[name], key.spans[name], key.structure.units
    start, end = key.at_ends(name)
    along = x / span.member.length
    line = span.sense * (start * (1 - along) - end * along)
    where = f"the shear is zero {_number(x)} {units.length} from {name[0]}"
    if along in (0, 1):
        where = f"the moment is greatest at the end {name[int(along)]}"
    working = _added([moment - line, line])
    return f"{name}: {where}, and M = {working} = {_number(moment)} {units.moment}"
