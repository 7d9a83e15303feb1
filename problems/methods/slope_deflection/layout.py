"""What stands where on a sheet, found from its labels. Nothing here knows the key."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from problems.methods.slope_deflection import steps
from problems.methods.slope_deflection.expressions import MAX_LENGTH, read_expression
from problems.methods.slope_deflection.system import System
from problems.methods.slope_deflection.tokens import (
    CHORD,
    MOMENT,
    ROTATION,
    SWAY,
    EquationError,
    Symbol,
)
from problems.sheets.labels import label_key
from problems.sheets.numbers import is_blank, read_entry
from problems.sheets.sheet import NOWHERE, Cell, Entry, Sheet, SheetError

MOST_EQUATIONS = 120
SUFFIXES = {"/EI": 1.0}

_TITLES = {
    steps.FIXED_END: re.compile(r"fixedend(moments?)?|fems?"),
    steps.MEMBERS: re.compile(r"(member|slopedeflection)equations?"),
    steps.EQUILIBRIUM: re.compile(r"(joint)?equilibrium(equations?)?|(joint|shear)equations?"),
    steps.ROTATIONS: re.compile(r"rotations?(andsways?)?|unknowns|solution"),
    steps.FINALS: re.compile(r"(final|end|finalend)moments?|finals?|sum|total|m|moments?"),
}
_END = re.compile(r"(fem|mf|m)?([a-z]{2})")
_UNIT = re.compile(r"(?<=\S)\s*[(\[](?:k?N|kip|lb|t|rad|mm|m|ft|in)\b[^()]*[)\]]$|\s*=$")
_LOOKS_LIKE_AN_EQUATION = re.compile(r"=|^[^-+−]*[-+−].*[^\W\d_]|^[\W\d_]*[^\W\d_].*[-+−]")


class Typed(NamedTuple):
    cell: Cell = NOWHERE
    text: str = ""
    label: str = ""

    @property
    def blank(self) -> bool:
        return is_blank(self.text)


@dataclass
class Layout:
    """`cells` is by step, then by member end; for rotations, by the form's name for the unknown."""

    decimal_mark: str
    cells: dict[str, dict[str, Typed]] = field(default_factory=lambda: {s: {} for s in _TITLES})
    equations: list[Typed] = field(default_factory=list)  # blank rows too
    declared: int | None = None  # the sign convention
    strays: list[int] = field(default_factory=list)  # lines of values that were not read

    def typed(self, step: str, name: str) -> Typed:
        return self.cells[step].get(name, Typed())

    def entry(self, step: str, name: str) -> Entry:
        cell, text, _ = self.typed(step, name)
        if step != steps.ROTATIONS:
            return read_entry(text, cell, self.decimal_mark)
        value = text.rpartition("=")[2] if text.find("=") > 0 else text
        return read_entry(value.strip(), cell, self.decimal_mark, SUFFIXES)


def read_layout(system: System, sheet: Sheet) -> Layout:
    reader = _Reader(system, sheet)
    for line, row in enumerate(sheet.rows, 1):
        reader.read(line, [text.strip() for text in row])
    layout = reader.layout
    if not (layout.equations or any(layout.cells.values())):
        raise SheetError(
            "No slope-deflection working was found. Label each line, as in "
            f"M{system.ends[0]} for an equation, or FEM and Final under a row of member ends."
        )
    return layout


class _Reader:
    def __init__(self, system: System, sheet: Sheet) -> None:
        self.system = system
        self.layout = Layout(sheet.decimal_mark)
        self.section = ""
        self.columns: dict[str, int] = {}

    def read(self, line: int, row: Sequence[str]) -> None:
        cells = [Typed(Cell(line, at), text) for at, text in enumerate(row, 1) if text]
        if not cells or self._header(cells):
            return
        first, *rest = cells
        label = _UNIT.sub("", first.text[:MAX_LENGTH])
        step = next((s for s, words in _TITLES.items() if words.fullmatch(label_key(label))), "")
        rest = [cell for cell in rest if cell.text != "="]
        value = rest[0] if rest else Typed(Cell(line, first.cell.column + 1))
        if self.section == steps.EQUILIBRIUM and self._is_equation(value.text):
            self._equation(value._replace(label=first.text))
        elif label_key(label) in ("positive", "convention", "signconvention"):
            self._convention(label_key(value.text))
        elif step in (steps.FIXED_END, steps.FINALS) and self.columns and (rest or len(row) > 1):
            self._row(step, line, row)
        elif step and not rest:
            self.section = step
        elif not (self._labelled(label, value) or self._joined(first)):
            self._unlabelled(first, value, cells)

    def _header(self, cells: Sequence[Typed]) -> bool:
        named = {self._end(cell.text): cell.cell.column for cell in cells}
        columns = {end: column for (prefix, end), column in named.items() if end}
        if len(columns) > 1 and len(cells) - len(columns) <= 2:
            self.columns = columns
            return True
        words = [label_key(cell.text) for cell in cells]
        return words[1:] == ["equation"] or words == ["unknown", "value"]

    def _end(self, text: str) -> tuple[str, str]:
        """The end that a label names, and what stands before its letters."""
        found = _END.fullmatch(label_key(_UNIT.sub("", text[:MAX_LENGTH])))
        end = found[2].upper() if found and "=" not in text[:-1] else ""
        return (found[1] or "", end) if found and end in self.system.index else ("", "")

    def _convention(self, word: str) -> None:
        if word.startswith(("counter", "anti")) or word in ("ccw", "acw"):
            self.layout.declared = -1
        elif word.startswith("clockwise") or word == "cw":
            self.layout.declared = 1

    def _row(self, step: str, line: int, row: Sequence[str]) -> None:
        for end, column in self.columns.items():
            self._put(step, end, Typed(Cell(line, column), "".join(row[column - 1 : column])))

    def _put(self, step: str, name: str, typed: Typed) -> None:
        """Of two for one place, the later stands, unless it is blank."""
        if not typed.blank or name not in self.layout.cells[step]:
            self.layout.cells[step][name] = typed

    def _labelled(self, label: str, value: Typed) -> bool:
        prefix, end = self._end(label)
        number = read_entry(value.text, value.cell, self.layout.decimal_mark).value is not None
        unknown = self._unknown(label)
        if unknown and not (end and self.section != steps.ROTATIONS):
            self._put(steps.ROTATIONS, unknown, value._replace(label=label))
        elif not end or (self.section == steps.EQUILIBRIUM and value.blank):
            return False
        elif prefix in ("fem", "mf") or (number and self.section == steps.FIXED_END):
            self._put(steps.FIXED_END, end, value)
        elif self.section == steps.FINALS or (number and self._past_members(end)):
            self._put(steps.FINALS, end, value)
        else:
            self._put(steps.MEMBERS, end, value)
        return True

    def _past_members(self, end: str) -> bool:
        cells = self.layout.cells
        stated = not self.layout.typed(steps.MEMBERS, end).blank
        return self.section != steps.MEMBERS and bool(stated or cells[steps.ROTATIONS])

    def _unknown(self, label: str) -> str:
        """The form's name for the unknown that a label stands for, with EI or without."""
        system = self.system
        try:
            (key, number), *others = read_expression(label, system.subscripts).items()
        except EquationError:
            return ""
        if others or number.value != 1 or not key.symbol or "=" in label:
            return ""
        letter, name = key.symbol
        if letter == ROTATION:
            nodes = zip(system.symbols, system.frame.nodes, strict=False)
            here = [(s, node.ends[0]) for s, node in nodes if name in (node.joint, *node.ends, "")]
            rigid = [s for s, end in here if end[0] not in system.frame.member[end].hinged]
            fitting = rigid or [s for s, _ in here]
        else:
            sways = [symbol for symbol in system.symbols if symbol.letter == SWAY]
            fitting = [s for s in sways if letter in (SWAY, CHORD) and s.subscript in ("", name)]
        exact = [symbol for symbol in fitting if symbol == Symbol(letter, name)]
        return str((exact or fitting)[0]) if exact or len(fitting) == 1 else ""

    def _joined(self, typed: Typed) -> bool:
        """A label and its value in one cell: MAB = 0.5EIθB − 26.7."""
        label, equals, value = (part.strip() for part in typed.text.partition("="))
        balancing = self.section == steps.EQUILIBRIUM and not self._unknown(label)
        if not equals or (balancing and not self.layout.cells[steps.ROTATIONS]):
            return False
        if self._symbols(value) & ({MOMENT} if self._end(label)[1] else {ROTATION, SWAY, MOMENT}):
            return False
        return self._labelled(label, Typed(typed.cell, value))

    def _symbols(self, text: str) -> set[str]:
        try:
            terms = read_expression(text, self.system.subscripts, self.layout.decimal_mark)
        except EquationError:
            return set()
        return {key.symbol.letter for key in terms if key.symbol}

    def _is_equation(self, text: str) -> bool:
        number = read_entry(text, NOWHERE, ".", SUFFIXES).value is not None
        return not number and bool(_LOOKS_LIKE_AN_EQUATION.search(text[:MAX_LENGTH]))

    def _unlabelled(self, first: Typed, value: Typed, cells: Sequence[Typed]) -> None:
        found = [cell for cell in cells if self._is_equation(cell.text)]
        beside = [cell for cell in found if cell is not first]
        if beside or (found and "=" in first.text):
            for cell in beside or found:
                self._equation(cell._replace(label=first.text if beside else ""))
        elif self.section == steps.EQUILIBRIUM:
            self._equation(first if found else value._replace(label=first.text))
        elif any(character.isdigit() for cell in cells[1:] for character in cell.text):
            self.layout.strays.append(first.cell.line)

    def _equation(self, typed: Typed) -> None:
        if len(self.layout.equations) < MOST_EQUATIONS:
            self.layout.equations.append(typed)
        elif not typed.blank:
            self.layout.strays.append(typed.cell.line)
