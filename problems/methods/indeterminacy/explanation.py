"""The worked solution."""

from collections.abc import Iterator, Mapping

from problems.drawing.text import number
from problems.methods.indeterminacy.counting import Count
from problems.methods.parts import Heading, Part, Text, Working


def explain(count: Count) -> Iterator[Part]:
    yield from _counts(count)
    yield from _static(count)
    yield from _kinematic(count)
    yield Heading("Stability")
    yield Text(stability(count))


def stability(count: Count) -> str:
    if count.stable:
        degree = f"indeterminate to degree {count.static}" if count.static else "determinate"
        return f"No part can move without straining a member, so it is stable, and {degree}."
    joints = count.movement.moving
    moves = f"{', '.join(joints)} can move" if joints else "part of it can turn or slide"
    if count.static < 0:
        return f"It has fewer unknown forces than equations, so it is unstable: {moves} freely."
    return (
        "The count is enough, but the members and reactions are badly arranged: "
        f"{moves} without straining any member. It is unstable."
    )


def _itemised(counts: Mapping[str, int]) -> str:
    return f" ({', '.join(f'{n} at {joint}' for joint, n in counts.items())})" if counts else ""


def _counts(count: Count) -> Iterator[Part]:
    yield Heading("Counts")
    lines = [
        f"Members: m = {count.members}",
        f"Joints, with the supports: j = {count.joints}",
        f"Reactions: r = {count.reactions}{_itemised(count.reactions_at)}",
    ]
    if not count.framework.truss:
        lines.append(f"Releases: c = {count.releases}{_itemised(count.releases_at)}")
    yield Working(tuple(lines))
    if count.idle:
        yield Text(
            f"Of those releases, {count.idle} would only let a member spin about its own axis, "
            "and are not counted."
        )


def _static(count: Count) -> Iterator[Part]:
    m, j, r, c = count.members, count.joints, count.reactions, count.releases
    each, whole = count.per_joint, count.framework.freedoms
    if count.framework.truss:
        formula = f"m + r − {each}j = {m} + {r} − {each}×{j}"
    else:
        formula = f"{each}m + r − {each}j − c = {each}×{m} + {r} − {each}×{j} − {c}"
    yield Heading("Static indeterminacy")
    yield Working(
        (
            f"Total = {formula} = {number(count.static)}",
            f"External = r − {whole} = {number(count.external)}",
            f"Internal = total − external = {number(count.internal)}",
        )
    )
    if taken := next(iter(count.conditions[1:]), 0):
        yield Text(
            "Some books take the equations of condition from the external degree, which makes it "
            f"{number(count.external - taken)} and the internal degree "
            f"{number(count.internal + taken)}. Either split is right."
        )


def _kinematic(count: Count) -> Iterator[Part]:
    each, truss = count.per_joint, count.framework.truss
    formula, numbers = f"{each}j − r", f"{each}×{count.joints} − {count.reactions}"
    for name, size in (
        ("+ c", count.releases),
        ("+ springs", count.springs),
        ("− end rotations of links", count.link_rotations),
    ):
        if size:
            formula, numbers = f"{formula} {name}", f"{numbers} {name[0]} {size}"
    lines = [f"With axial strain: {formula} = {numbers} = {count.kinematic}"]
    lost = count.movement.length_constraints
    if not truss:
        lines.append(f"Without axial strain: {count.kinematic} − {lost} = {count.inextensible}")
    yield Heading("Kinematic indeterminacy")
    yield Working(tuple(lines))
    if not truss and lost == count.members:
        yield Text("Each member that cannot stretch takes away one freedom.")
    elif not truss:
        yield Text(
            f"The {count.members} members take away only {lost} freedoms, because some of them "
            "hold joints that the supports and the other members already hold."
        )
