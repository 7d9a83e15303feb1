"""What a hand method must provide. Nothing outside its package knows more of it than this."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, Generic, TypeVar

from pydantic import BaseModel, ConfigDict

from problems.marking.findings import Mistake, Remark, Step
from problems.marking.marker import Marker
from problems.methods.parts import Part
from problems.sheets.blocks import arrange, proofread_form
from problems.sheets.form import Arranged, Block
from problems.sheets.sheet import Sheet
from problems.structures.faults import Fault
from problems.structures.units import Units

SubjectT = TypeVar("SubjectT")
ReadingT = TypeVar("ReadingT")


class Options(BaseModel):
    """The top-level keys of a problem file that only one method knows."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


@dataclass(frozen=True, eq=False)
class Problem(Generic[SubjectT]):
    method: "Method[SubjectT, Any]"
    title: str
    units: Units
    subject: SubjectT
    options: Options
    data: Mapping[str, Any]  # the file's content, as JSON; reading it again gives this problem
    text: str = ""
    given: frozenset[str] = frozenset()
    ask: frozenset[str] | None = None  # None asks for every step that is not given
    # Where a method keeps what it has worked out from the problem alone.
    cache: dict[str, Any] = field(default_factory=dict, repr=False)

    def asks(self, step: str) -> bool:
        return step not in self.given and (self.ask is None or step in self.ask)


@dataclass(frozen=True)
class Solution:
    answers: Mapping[str, Any]  # as `solve --json` prints them
    sheet: Sheet  # earns full marks
    explanation: tuple[Part, ...]


class Method(ABC, Generic[SubjectT, ReadingT]):
    name: ClassVar[str]
    title: ClassVar[str]
    version: ClassVar[int]  # raised whenever a sheet could be marked differently
    options: ClassVar[type[Options]] = Options
    mistakes: ClassVar[tuple[Mistake, ...]] = ()
    # Every step it can mark, in order, with its weight, by the name of the scheme.
    schemes: ClassVar[Mapping[str, tuple[Step, ...]]]

    @abstractmethod
    def read_subject(self, data: Mapping[str, Any], units: Units) -> SubjectT:
        """Read the keys that are neither common nor options. Raises ProblemError."""

    def check(self, problem: Problem[SubjectT]) -> list[Fault]:
        """Why the method does not apply to this problem."""
        return []

    def steps(self, problem: Problem[SubjectT]) -> tuple[Step, ...]:
        """The steps that a sheet for this problem may hold, asked for or not."""
        return next(iter(self.schemes.values()))

    @abstractmethod
    def question(self, problem: Problem[SubjectT]) -> list[Part]:
        """The figure and the instructions. They hold no key."""

    @abstractmethod
    def form(self, problem: Problem[SubjectT]) -> list[Block]:
        """The blank tables. They hold no key, except the steps that are given."""

    @abstractmethod
    def read(self, problem: Problem[SubjectT], sheet: Sheet) -> Iterable[ReadingT]:
        """A bounded number of ways to read the sheet, the likeliest first; at least one.

        Raises SheetError only where the sheet is ambiguous or holds no table at all.
        """

    @abstractmethod
    def examine(self, problem: Problem[SubjectT], reading: ReadingT, marker: Marker) -> None:
        """Put each checkpoint to the marker, in the order in which a student works."""

    @abstractmethod
    def solve(self, problem: Problem[SubjectT]) -> Solution: ...

    @abstractmethod
    def verify(self, problem: Problem[SubjectT]) -> list[Fault]:
        """Where the key disagrees with a second, independent route to it."""

    def unfit(self, problem: Problem[SubjectT]) -> list[Fault]:
        """Why a sound problem would be unfair as one student's variant among many."""
        return []

    def arrange(self, problem: Problem[SubjectT], sheet: Sheet) -> Arranged:
        """Lay an uploaded sheet into the form, as it will be read."""
        return arrange(self.form(problem), sheet)

    def proofread(self, problem: Problem[SubjectT], sheet: Sheet) -> Sequence[Remark]:
        """The free check. It must tell nothing of the key."""
        return [Remark(*found) for found in proofread_form(self.form(problem), sheet)]

    def review(
        self, problem: Problem[SubjectT], answers: Mapping[str, float], *, released: bool
    ) -> list[Part]:
        """Figures drawn from a marking's `answers`; beside the true ones only if `released`."""
        return []
