"""The tables for shears, reactions and span moments, and their lines on a sheet."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from problems.methods.frames.statics import steps
from problems.methods.frames.statics.equilibrium import MOMENT, Component, X, Y
from problems.methods.frames.statics.key import Key
from problems.methods.method import Problem
from problems.sheets.drafts import header_columns, holds_value
from problems.sheets.form import Block, Field, Row
from problems.sheets.labels import matches
from problems.sheets.numbers import format_figures
from problems.sheets.sheet import Sheet
from problems.structures.structure import Structure

SHEAR_ROW = "Shear"
HEADINGS = {X: "Horizontal", Y: "Vertical", MOMENT: "Moment"}
NOT_HELD = "n/a"

_WORDS = {
    X: (("→", "right"), ("←", "left")),
    Y: (("↑", "up"), ("↓", "down")),
    MOMENT: (("↻", "cw", "clockwise"), ("↺", "ccw", "acw", "counterclockwise", "anticlockwise")),
}
_ARROWS = dict.fromkeys((word for axis in (X, Y) for way in _WORDS[axis] for word in way), 1.0)
_BENDS = dict.fromkeys(("sagging", "sag", "hogging", "hog"), 1.0)


def directions(axis: str, sign: int) -> dict[str, float]:
    """The words that may follow a reaction, where `sign` is 1 if clockwise is positive."""
    along, against = _WORDS[axis]
    factor = float(sign if axis == MOMENT else 1)
    return dict.fromkeys(along, factor) | dict.fromkeys(against, -factor)


def axes(key: Key) -> list[str]:
    """The columns of reactions. A level beam under upright loads has no horizontal ones."""
    routes = key.statics.routes
    live = {p.axis for p, sums in routes.items() if sums[0].shares or abs(sums[0].direct) > 1e-9}
    return [axis for axis in HEADINGS if axis in live]


def worked_rows(key: Key) -> dict[str, dict[str, tuple[str, ...]]]:
    """By step, then by the row's label."""
    return {
        steps.SHEARS: {SHEAR_ROW: tuple(map(format_figures, key.shears.values()))},
        steps.REACTIONS: {
            joint: tuple(
                format_figures(key.reaction(part)) if part in key.reactions else NOT_HELD
                for part in (Component(joint, axis) for axis in axes(key))
            )
            for joint in key.supports
        },
        steps.SPANS: {name: tuple(map(format_figures, peak)) for name, peak in key.spans.items()},
    }


def build_form(problem: Problem[Structure], key: Key) -> list[Block]:
    named = [step.id for step in steps.named_steps(problem)]
    blocks = [
        block
        for block in _blocks(key)
        if block.rows
        and block.id in named
        and (problem.asks(block.id) or block.id in problem.given)
    ]
    return [_given(b, worked_rows(key)[b.id]) if b.id in problem.given else b for b in blocks]


def _given(block: Block, texts: Mapping[str, tuple[str, ...]]) -> Block:
    return replace(block, rows=tuple(replace(row, given=texts[row.label]) for row in block.rows))


def _blocks(key: Key) -> Iterator[Block]:
    structure, units = key.structure, key.structure.units
    yield Block(
        steps.SHEARS,
        "End shears",
        "End",
        tuple(Field(end, group=end[0], suffixes=_ARROWS) for end in structure.ends),
        (Row(SHEAR_ROW, f"End shears, {units.force}", step=steps.SHEARS),),
        help="Use any sign convention: only the sizes are marked.",
    )
    columns, sign = axes(key), structure.positive.sign
    yield Block(
        steps.REACTIONS,
        "Reactions",
        "Support",
        tuple(Field(HEADINGS[axis], suffixes=directions(axis, sign)) for axis in columns),
        tuple(
            Row(
                joint,
                f"Reactions at {joint}",
                given=tuple("" if (joint, axis) in key.reactions else NOT_HELD for axis in columns),
                step=steps.REACTIONS,
            )
            for joint in key.supports
        ),
        help=(
            f"What each support exerts on the structure, in {units.force} and {units.moment}: "
            "positive to the right, upwards, and in the same sense as your end moments."
        ),
    )
    yield Block(
        steps.SPANS,
        "Span moments",
        "Member",
        (Field("Moment", suffixes=_BENDS), Field("Position")),
        tuple(Row(name, f"Position from {name[0]}", step=steps.SPANS) for name in key.spans),
        help=(
            "The greatest moment that bends each member as its loads do (sagging, under downward "
            f"loads), in {units.moment}, and where it is, in {units.length}. If the shear never "
            "passes through zero, it is at an end."
        ),
    )


def split(form: Sequence[Block], sheet: Sheet) -> tuple[Sheet, Sheet]:
    """The method's own lines, and those of these tables. Every line keeps its number."""
    ours: set[int] = set()
    block: Block | None = None
    for line, row in enumerate(sheet.rows):
        texts = [text.strip() for text in row]
        if not any(texts):
            continue
        if opened := next((each for each in form if _opens(each, texts)), None):
            block = opened
        elif block and not _continues(block, texts, first=line - 1 in ours):
            block = None
        if block:
            ours.add(line)
    if not ours:
        return sheet, replace(sheet, rows=(), notes=())
    theirs = [() if line in ours else row for line, row in enumerate(sheet.rows)]
    while theirs and len(theirs) - 1 in ours:
        theirs.pop()
    rows = tuple(row if line in ours else () for line, row in enumerate(sheet.rows))
    return replace(sheet, rows=tuple(theirs)), replace(sheet, rows=rows, notes=())


def _opens(block: Block, texts: list[str]) -> bool:
    """By its title; or by its header, unless that only names member ends, as other tables' do."""
    first, *rest = filter(None, texts)
    if matches(first, [block.title]):
        return not any(map(holds_value, rest))
    headings = [column.heading for column in block.columns]
    whole = {at for text in rest for at in matches(text, headings)} == set(range(len(headings)))
    return block.id != steps.SHEARS and whole and bool(matches(first, [block.corner]))


def _continues(block: Block, texts: list[str], *, first: bool) -> bool:
    """`first` is whether the line comes straight after one of the table's own."""
    label = next(filter(None, texts))
    if matches(label, [row.label for row in block.rows]):
        return True
    joints = [column.group for column in block.columns]
    heads = header_columns(block, texts) or all(matches(t, joints) for t in texts[1:] if t)
    return first and (any(map(holds_value, texts)) or bool(heads and any(texts[1:])))
