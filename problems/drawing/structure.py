"""A beam or frame drawn as a textbook sets it."""

from collections.abc import Mapping, Sequence

from problems.analysis.sway import Sway
from problems.drawing import wording
from problems.drawing.arrows import arrow, curved_arrow
from problems.drawing.canvas import Rank
from problems.drawing.description import describe
from problems.drawing.geometry import DOWN, LEFT, RIGHT, UP, Vector
from problems.drawing.legend import Note, footnotes
from problems.drawing.loads import LoadArtist
from problems.drawing.measurements import measure_joints, measure_loads
from problems.drawing.placement import Spot
from problems.drawing.shapes import Figure, Ink
from problems.drawing.skeleton import Skeleton
from problems.drawing.supports import Footing
from problems.drawing.text import Lettering
from problems.structures.loads import DistributedLoad
from problems.structures.structure import Convention, Structure

_SYMBOL = Lettering(size=17, italic=True)
_SMALL = Lettering(size=12)


def draw_structure(
    structure: Structure,
    *,
    props: Sequence[Sway] = (),
    member_labels: Mapping[str, str] | None = None,
    convention: bool = True,
) -> Figure:
    """`member_labels`, by member name, stand in place of the I values and EI; {} shows none."""
    return Skeleton.roomiest(
        structure, lambda skeleton: _draw(skeleton, props, member_labels, convention)
    )


def _draw(
    skeleton: Skeleton,
    props: Sequence[Sway],
    member_labels: Mapping[str, str] | None,
    convention: bool,
) -> Figure:
    structure = skeleton.structure
    notes = _load_notes(structure)
    if member_labels is None:
        member_labels = {n: wording.inertia(structure, m) for n, m in structure.members.items()}
        notes += filter(None, [wording.rigidity(structure)])

    footings = skeleton.draw_supports()
    skeleton.draw_members()
    artist = LoadArtist(skeleton, footings)
    artist.draw()
    sentences = describe(structure, member_labels)
    sentences += [_prop(skeleton, artist, prop, n) for n, prop in enumerate(props, 1)]
    skeleton.draw_hinges()
    skeleton.name_joints()
    _label_supports(skeleton, footings)
    _label_members(skeleton, member_labels)
    measure_loads(skeleton, footings)
    measure_joints(skeleton)

    block = [*map(Note, notes), *([_convention(skeleton)] if convention else [])]
    footnotes(skeleton.canvas, block)
    title = f"{'Beam' if skeleton.is_beam else 'Frame'} {''.join(structure.joints)}"
    description = " ".join([*sentences, *(f"{note.text}." for note in block)])
    return skeleton.canvas.figure(title, description)


def _load_notes(structure: Structure) -> list[str]:
    spread = (load for load in structure.loads if isinstance(load, DistributedLoad))
    sloping = {load.member for load in spread if all(structure.members[load.member].axis)}
    if not sloping:
        return []
    return [f"Distributed loads on {', '.join(sorted(sloping))} are per unit of sloping length"]


def _prop(skeleton: Skeleton, artist: LoadArtist, prop: Sway, count: int) -> str:
    """Draws the prop as an arrow in the sense of a positive holding force, and describes it."""
    level = prop.axis == "x"
    joint = skeleton.structure.joints[prop.joint]
    tail, tip, spots = artist.berth(joint, RIGHT if level else UP)
    arrow(skeleton.canvas, tail, tip, Ink.PROP, 1.2, dashed=True)
    skeleton.canvas.label(f"prop {count}", spots, Lettering(Ink.PROP, 12), Rank.DETAIL)
    way = "horizontally, positive to the right" if level else "vertically, positive upwards"
    return f"Prop {count} holds {prop.joint} {way}."


def _label_supports(skeleton: Skeleton, footings: Mapping[str, Footing]) -> None:
    for name, footing in footings.items():
        facts = wording.support_facts(skeleton.structure, skeleton.structure.joints[name])
        text = "\n".join(facts).replace(" counterclockwise", "\ncounterclockwise")
        spots = [Spot(footing.at + 14 * side, side) for side in (DOWN, RIGHT, LEFT)]
        if not footing.facing.real:
            spots[0] = Spot(footing.at, footing.facing)
        skeleton.canvas.label(text.replace(" clockwise", "\nclockwise"), spots, _SMALL)


def _label_members(skeleton: Skeleton, labels: Mapping[str, str]) -> None:
    for name, text in labels.items():
        member = skeleton.structure.members[name]
        outside = skeleton.outside(member)
        spots = [
            Spot(skeleton.along(member, member.length * share), side)
            for share in (0.5, 0.4, 0.6, 0.3, 0.7)
            for side in (-outside, outside)
        ]
        symbolic = text.isascii() and "=" not in text
        skeleton.canvas.label(text, spots, _SYMBOL if symbolic else _SMALL, Rank.DETAIL)


def _convention(skeleton: Skeleton) -> Note:
    positive = skeleton.structure.positive

    def symbol(at: Vector) -> None:
        clockwise = positive is Convention.CLOCKWISE
        curved_arrow(skeleton.canvas, at + DOWN, 7, clockwise=clockwise, ink=Ink.STRUCTURE, width=1)

    return Note(f"End moments are positive {positive}", symbol)
