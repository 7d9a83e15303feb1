"""The answer sheet, blank or filled in."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from problems.methods.force import steps
from problems.methods.force.key import worked_numbers
from problems.methods.force.redundants import in_words, kind
from problems.methods.force.task import (
    CONSTANT,
    EQUALS,
    FINAL,
    FORCE,
    POSITIVE,
    SENSE,
    SUM,
    Slot,
    Task,
    choice_row,
    equation_row,
)
from problems.sheets.blocks import fill
from problems.sheets.form import Block, Field, Kind, Row
from problems.sheets.numbers import format_figures
from problems.sheets.sheet import Sheet

FIGURES = 5
MEMBER = "Member"
_WIDEST = 6  # columns in one table of products
_SHORT_FORMS = {
    "tension": ("T", "tens"),
    "compression": ("C", "comp"),
    "right": ("→",),
    "left": ("←",),
    "up": ("↑",),
    "down": ("↓",),
    "clockwise": ("cw", "↻"),
    "counterclockwise": ("ccw", "acw", "anticlockwise", "↺"),
    "sagging": ("sag",),
    "hogging": ("hog",),
}


def directions(task: Task, name: str) -> dict[str, float]:
    """The words that may follow a force's size, with 1 for right, up, tension and clockwise."""
    senses = task.forces.senses(name).items()
    return {word: float(sign) for sense, sign in senses for word in (sense, *_SHORT_FORMS[sense])}


def slots(block: Block, row: Row) -> list[Slot]:
    return [(row.label, "")] if row.fields else [(row.label, c.heading) for c in block.columns]


def worked_texts(task: Task) -> dict[Slot, str]:
    numbers = worked_numbers(task, task.key)
    texts = {slot: format_figures(number, FIGURES) for slot, number in numbers.items()}
    for index, (name, sense) in enumerate(zip(task.key.redundants, task.key.senses, strict=True)):
        texts[choice_row(index), FORCE] = name
        texts[choice_row(index), SENSE] = task.forces.sense_word(name, sense)
    return texts | {POSITIVE: task.conventions[0]}


def written_out(form: Sequence[Block], texts: Mapping[Slot, str]) -> Sheet:
    values = {
        block.id: {row.label: [texts.get(slot) for slot in slots(block, row)] for row in block.rows}
        for block in form
    }
    return fill(form, values)


class Layout:
    """Steps that are neither asked nor given have no place, unless the layout is `whole`."""

    def __init__(self, task: Task, *, whole: bool = False) -> None:
        self.task, self.units = task, task.structure.units
        self.shows = (lambda _: True) if whole else task.shows
        self.texts = worked_texts(task) if task.given or task.fixed else {}

    def form(self) -> list[Block]:
        working = self._truss_tables() if self.task.truss else [self._deflections()]
        blocks = [self._choice(), *working, self._compatibility(), self._values(), self._finals()]
        kept = [replace(b, rows=tuple(r for r in b.rows if self.shows(r.step))) for b in blocks]
        kept = [self._with_given(block) for block in kept if block.rows]
        return [*self._convention(), *kept]

    def any_tables(self) -> list[Block]:
        """A truss's form whose members' columns may be grouped into tables in any way."""
        form = self.form()
        tables = [block for block in form if block.corner == MEMBER]
        columns = tuple(column for block in tables for column in block.columns)
        rows = tuple(Row(label) for label in (*self.task.structure.members, SUM))
        joined = replace(tables[0], columns=columns, rows=rows, repeats=len(columns))
        return [joined if b is tables[0] else b for b in form if b not in tables[1:]]

    def _with_given(self, block: Block) -> Block:
        task = self.task
        known = {FORCE: task.fixed, SENSE: task.senses_fixed}
        known |= {heading: step in task.given for heading, step in task.table.items()}

        def given(row: Row) -> tuple[str, ...]:
            return tuple(
                self.texts[slot] if known.get(slot[1], row.step in task.given) else ""
                for slot in slots(block, row)
            )

        rows = (replace(row, given=given(row)) if any(given(row)) else row for row in block.rows)
        return replace(block, rows=tuple(rows))

    def _first(self, *among: str) -> str:
        """The step for a row that serves several."""
        shown = [step for step in among if self.shows(step)] or [among[0]]
        return next(filter(self.task.asks, shown), shown[0])

    def _convention(self) -> Iterator[Block]:
        task = self.task
        step = self._first(*[steps.RELEASED, steps.UNIT] * bool(task.truss), steps.FINAL)
        if self.shows(step):
            field = Field("", Kind.CHOICE, task.conventions, task.conventions[0])
            words = f"The sign of {'member forces' if task.truss else 'end moments'}"
            yield Block(
                "convention", rows=(Row(POSITIVE[0], words, (field,), optional=True, step=step),)
            )

    def _choice(self) -> Block:
        task = self.task
        senses = dict.fromkeys(w for name in task.forces.choices for w in task.forces.senses(name))
        step = self._first(steps.REDUNDANTS, *steps.WORKING)
        return Block(
            steps.REDUNDANTS,
            "Choice of redundants",
            "Choice",
            (
                Field(FORCE, Kind.CHOICE, task.forces.choices),
                Field(SENSE, Kind.CHOICE, tuple(senses)),
            ),
            tuple(Row(choice_row(i), x, step=step) for i, x in enumerate(task.unknowns)),
            help="Name each redundant, and the sense in which you take it as positive. Ax and Ay "
            "are the horizontal and vertical reactions at A"
            + ("." if task.truss else ", and M_AB is the moment on member AB at A."),
        )

    def _members(self, step: str) -> tuple[Row, ...]:
        return tuple(Row(name, step=step) for name in self.task.structure.members)

    def _number(self, heading: str) -> Field:
        """A deflection may be written over AE or EI."""
        truss = self.task.truss
        if not truss:
            return Field(heading, suffixes={"/EI": 1 / self.task.rigidity})
        reference = truss.reference.value if truss.reference else 1.0
        return Field(heading, suffixes=dict.fromkeys(("/AE", "/EA"), 1 / reference))

    def _truss_tables(self) -> Iterator[Block]:
        task = self.task
        signed = directions(task, next(iter(task.structure.members)))
        columns = tuple(
            self._number(heading)
            if step == steps.FLEXIBILITIES
            else Field(heading, suffixes=signed)
            for heading, step in task.table.items()
            if self.shows(step)
        )
        meanings = ["P is the force in the released truss under the loads"] * ("P" in task.table)
        meanings += ["u is the force when a redundant is 1"]
        meanings += ["e is how much too long a member would be if free"] * ("e" in task.table)
        yield Block(
            "members",
            "Released truss",
            MEMBER,
            columns,
            self._members(self._first(*reversed(task.table.values()))),
            help=f"{'; '.join(meanings)}. A constant E or AE, or a power of ten, may be left out "
            "of a whole column.",
        )
        parts = -(-len(task.terms) // _WIDEST)
        size = -(-len(task.terms) // parts)
        for part in range(parts):
            yield Block(
                f"{steps.PRODUCTS}_{part + 1}",
                f"Products {'ABCDEFGH'[part]}" if parts > 1 else "Products",
                MEMBER,
                tuple(self._number(task.product(t)) for t in task.terms[part * size :][:size]),
                (
                    *self._members(steps.PRODUCTS),
                    Row(SUM, "The deflection", step=steps.DEFLECTIONS),
                ),
            )

    def _deflections(self) -> Block:
        rows = tuple(
            Row(term.symbol, f"T{term.words[1:]}", (self._number(""),), step=steps.DEFLECTIONS)
            for term in self.task.terms
        )
        words = (
            "Of the released structure, times EI or as true values. Their sizes are marked here, "
            "and their signs in the equations."
        )
        return Block(steps.DEFLECTIONS, "Deflections", rows=rows, help=words)

    def _compatibility(self) -> Block:
        task = self.task
        left = " + ".join(f"… × {x}" for x in task.unknowns)
        return Block(
            steps.COMPATIBILITY,
            "Compatibility",
            "Terms",
            tuple(map(self._number, (CONSTANT, *task.unknowns, EQUALS))),
            tuple(
                Row(equation_row(i), f"At {x}", step=steps.COMPATIBILITY)
                for i, x in enumerate(task.unknowns)
            ),
            help=f"Each row reads: constant + {left} = …. Any multiple of an equation will do.",
        )

    def _values(self) -> Block:
        words = "Positive in the sense that you chose"
        rows = (Row(x, words, (Field(""),), step=steps.VALUES) for x in self.task.unknowns)
        return Block(steps.VALUES, "Values of the redundants", rows=tuple(rows))

    def _finals(self) -> Block:
        task, units = self.task, self.units
        if task.truss:
            column = Field(FINAL, suffixes=directions(task, task.forces.finals[0]))
            rows = self._members(steps.FINAL)
            return Block(
                steps.FINAL, "Final forces", MEMBER, (column,), rows, help=f"In {units.force}."
            )
        rows = tuple(
            Row(
                name,
                f"T{in_words(name)[1:]}, {units.moment if kind(name) == 'moment' else units.force}",
                (Field("", suffixes=directions(task, name)),),
                optional=name in task.forces.twins,
                step=steps.FINAL,
            )
            for name in task.forces.finals
        )
        words = "Reactions are positive upwards and to the right."
        words += " Where just two ends meet, either moment is enough." * bool(task.forces.twins)
        return Block(steps.FINAL, "Final forces", rows=rows, help=words)
