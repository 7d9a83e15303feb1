"""A sheet as tables of rows, before anything is made of their numbers."""

from dataclasses import dataclass, field

from problems.methods.moment_distribution.labels import Kind
from problems.sheets.sheet import NOWHERE, Entry

MISSING = Entry(NOWHERE, "")


class Line:
    """One row of a table. `entries` has every column, blank or not."""

    __slots__ = ("blank", "entries", "kind", "label", "live", "number", "numeric")

    def __init__(self, number: int, label: str, kind: Kind, entries: dict[str, Entry]) -> None:
        self.number = number
        self.label = label
        self.kind = kind
        self.entries = entries
        self.live: dict[str, float] = {}  # the cells that are not blank or zero; 0 if unreadable
        self.numeric = False
        for end, (_, _, value, _, fault) in entries.items():
            if value is not None:
                self.numeric = True
            if value or fault:
                self.live[end] = value or 0.0
        self.blank = not (self.numeric or self.live)

    def __getitem__(self, end: str) -> Entry:
        return self.entries.get(end, MISSING)

    @property
    def rounding(self) -> float:
        """That of its most finely written number. A blank or a bare 0 may hide as much."""
        return min([e.rounding for e in self.entries.values() if e.rounding], default=0.0)

    def number_at(self, end: str) -> float:
        return self.live.get(end, 0.0)


NO_LINE = Line(0, "", Kind.UNKNOWN, {})


@dataclass
class Table:
    stiffness: Line = NO_LINE
    factors: Line = NO_LINE
    fixed_end: list[Line] = field(default_factory=list)
    working: list[Line] = field(default_factory=list)  # with subtotals, and ending with the sum
    forces: list[Entry] = field(default_factory=list)
    blanks: dict[Kind, Line] = field(default_factory=dict)  # labelled rows left empty
    titled: bool = False  # as a sway table
    force_kind: Kind | None = None

    @property
    def started(self) -> bool:
        return bool(self.fixed_end or self.working or self.force_kind)

    @property
    def empty(self) -> bool:
        rows = (self.factors, *self.fixed_end, *self.working)
        return all(row.blank for row in rows) and all(entry.blank for entry in self.forces)


@dataclass
class Layout:
    loads: Table
    sways: list[Table] = field(default_factory=list)
    sway_factors: list[Entry] = field(default_factory=list)
    final: Line = NO_LINE
    declared: int | None = None  # the sign convention
    notes: list[str] = field(default_factory=list)
    guessed: set[Kind] = field(default_factory=set)  # optional rows, taken for such unlabelled

    @property
    def tables(self) -> list[Table]:
        return [self.loads, *self.sways]
