"""What one problem asks of a student, and the names of the places on its sheet."""

from functools import cached_property
from itertools import combinations_with_replacement
from typing import Annotated, NamedTuple

from pydantic import BeforeValidator, Field

from problems.analysis.flexibility import ForceModel, Release
from problems.methods.force import steps
from problems.methods.force.redundants import Forces
from problems.methods.method import Options, Problem
from problems.structures.schemas import as_list
from problems.structures.structure import Structure

MOST_REDUNDANTS = 6
LOADS, EXTENSIONS = "0", "e"

Slot = tuple[str, str]  # a row's label and a column's heading, which is empty in a row of one cell

POSITIVE: Slot = ("Positive", "")
FORCE, SENSE, CONSTANT, EQUALS, FINAL, SUM = "Force", "Sense", "Constant", "Equals", "Final", "Sum"
FLEXIBILITY = "L/AE"


class ForceOptions(Options):
    redundants: Annotated[tuple[str, ...], BeforeValidator(as_list)] = Field((), max_length=20)


class Term(NamedTuple):
    """The movement at a redundant, due to another redundant, the LOADS or the EXTENSIONS."""

    at: int
    cause: int | str

    @property
    def symbol(self) -> str:
        if isinstance(self.cause, str):
            return f"Δ{self.at + 1}{self.cause}"
        return f"f{self.at + 1}{self.cause + 1}"

    @property
    def words(self) -> str:
        causes = {LOADS: "the loads", EXTENSIONS: "lack of fit and temperature"}
        due = causes[self.cause] if isinstance(self.cause, str) else f"X{self.cause + 1} = 1"
        return f"the movement at X{self.at + 1} due to {due}"


class Task:
    def __init__(self, problem: Problem[Structure]) -> None:
        self.structure = problem.subject
        self.model = ForceModel(self.structure)
        self.forces = Forces(self.model)
        self.truss = self.model.truss
        self.degree = self.model.degree
        self.given, self.asks = problem.given, problem.asks
        options = problem.options
        self.listed = options.redundants if isinstance(options, ForceOptions) else ()

    def shows(self, step: str) -> bool:
        return self.asks(step) or step in self.given

    @property
    def fixed(self) -> bool:
        """Whether the student has no choice of redundants."""
        return bool(self.listed) or steps.REDUNDANTS in self.given or self.senses_fixed

    @property
    def senses_fixed(self) -> bool:
        return not self.given.isdisjoint(steps.WORKING)

    @cached_property
    def key(self) -> Release:
        """As in the worked solution."""
        listed = [name for name in map(self.forces.named, self.listed) if name]
        chosen = listed or self.forces.usual_choice()
        return self.model.release(chosen, [self.forces.usual_sense(name) for name in chosen])

    @cached_property
    def terms(self) -> tuple[Term, ...]:
        strained = bool(self.truss and self.truss.strains)
        causes = [LOADS] * bool(self.structure.loads) + [EXTENSIONS] * strained
        pairs = combinations_with_replacement(range(self.degree), 2)
        return (
            *(Term(i, c) for c in causes for i in range(self.degree)),
            *(Term(*p) for p in pairs),
        )

    @cached_property
    def table(self) -> dict[str, str]:
        """The headings of a truss's opening table, each with its step."""
        causes = {term.cause for term in self.terms}
        columns = {FLEXIBILITY: steps.FLEXIBILITIES}
        columns |= {"e": steps.FLEXIBILITIES} if EXTENSIONS in causes else {}
        columns |= {"P": steps.RELEASED} if LOADS in causes else {}
        return columns | {self.unit(i): steps.UNIT for i in range(self.degree)}

    def unit(self, index: int) -> str:
        return f"u{index + 1}" if self.degree > 1 else "u"

    def product(self, term: Term) -> str:
        """The heading of the column that adds up to a term."""
        u = self.unit(term.at)
        if isinstance(term.cause, str):
            return f"P{u}L/AE" if term.cause == LOADS else f"{u}e"
        return f"{u}²L/AE" if term.cause == term.at else f"{u}{self.unit(term.cause)}L/AE"

    def term_slot(self, term: Term) -> Slot:
        return (SUM, self.product(term)) if self.truss else (term.symbol, "")

    def final_slot(self, name: str) -> Slot:
        return name, FINAL if self.truss else ""

    @cached_property
    def unknowns(self) -> tuple[str, ...]:
        return tuple(f"X{index + 1}" for index in range(self.degree))

    @property
    def conventions(self) -> tuple[str, ...]:
        """The problem's own comes first."""
        if self.truss:
            return "tension", "compression"
        turning = ("clockwise", "counterclockwise")[:: self.structure.positive.sign]
        return (*turning, "sagging", "hogging") if self.forces.level else turning

    def sign(self, name: str, convention: str) -> int:
        """What a force is multiplied by when it is written. No convention alters a reaction."""
        return self.forces.senses(name).get(convention, 1)

    @property
    def rigidity(self) -> float:
        """What the worked solution multiplies deflections by: a beam's are given times EI."""
        return self.structure.rigidity or 1.0


def choice_row(index: int) -> str:
    return f"Redundant {index + 1}"


def equation_row(index: int) -> str:
    return f"Equation {index + 1}"


def task_of(problem: Problem[Structure]) -> Task:
    if "force" not in problem.cache:
        problem.cache["force"] = Task(problem)
    task: Task = problem.cache["force"]
    return task
