"""The tables of the answer sheet."""

from collections.abc import Iterator
from dataclasses import replace

from problems.analysis.plastic.linkage import Mechanism
from problems.methods.method import Problem
from problems.methods.plastic_collapse import scheme
from problems.methods.plastic_collapse.hinges import HOW_TO_LIST, hinge_names
from problems.methods.plastic_collapse.reading import MOST_MECHANISMS
from problems.methods.plastic_collapse.subject import Collapse, Goal
from problems.methods.worksheets.items import Item, item_block, item_rows, keys_of
from problems.sheets.blocks import fill
from problems.sheets.form import Block, Field, Kind, Row
from problems.sheets.sheet import Sheet

COUNTS, MECHANISM, COLLAPSE = "counts", "mechanism", "collapse"
SITES, NEEDED, INDEPENDENT = "Possible hinges", "Hinges for collapse", "Independent mechanisms"
HINGES, INTERNAL, EXTERNAL = "Hinges", "Internal work", "External work"
FREE, REACTANT = "Free moment", "Reactant moment"
LOAD, COEFFICIENT = "Collapse load", "Multiple of Mp/L"

_ROTATIONS = ("θ", "theta", "δ", "Δ")
_COPIES = 3  # on a blank form, unless paper would then have too few
_SPARE_COPIES = 4


def result_label(collapse: Collapse) -> str:
    return "Mp" if collapse.designing else "Load factor"


def final_label(collapse: Collapse) -> str:
    return "Required Mp" if collapse.designing else "Collapse factor"


def build_form(problem: Problem[Collapse]) -> list[Block]:
    collapse = problem.subject
    return [
        *item_block(problem, COUNTS, "Counts", _counts(collapse)),
        *_mechanism_blocks(problem),
        *item_block(problem, COLLAPSE, "Collapse", _finals(collapse)),
    ]


def worked_sheet(problem: Problem[Collapse]) -> Sheet:
    collapse = problem.subject
    copies = [keys_of(_mechanism(collapse, trial)) for trial in collapse.trials.values()]
    numbered = {f"{MECHANISM} {count}": copy for count, copy in enumerate(copies, 1)}
    tables = {COUNTS: keys_of(_counts(collapse)), COLLAPSE: keys_of(_finals(collapse))}
    return fill(build_form(problem), {**tables, **numbered, MECHANISM: copies})


def _mechanism_blocks(problem: Problem[Collapse]) -> Iterator[Block]:
    """Mechanisms whose hinges are given each have a table of their own."""
    collapse = problem.subject
    if scheme.HINGES in problem.given:
        for count, trial in enumerate(collapse.trials.values(), 1):
            rows = item_rows(problem, _mechanism(collapse, trial))
            yield Block(f"{MECHANISM} {count}", f"Mechanism {count}", rows=rows, symbols=("θ",))
        return
    rows = item_rows(problem, _mechanism(collapse, collapse.governing))
    if rows and not problem.asks(scheme.HINGES):
        meaning = f"Not marked, but they show which mechanism this is. {HOW_TO_LIST}"
        rows = (Row(HINGES, meaning, (Field("", Kind.EXPRESSION),), optional=True), *rows)
    if rows:
        block = Block(MECHANISM, "Mechanism", rows=rows, repeats=MOST_MECHANISMS + _SPARE_COPIES)
        advice = "One table for each mechanism, in any order and at any virtual rotation."
        yield replace(block, copies=max(_COPIES, len(collapse.trials)), help=advice, symbols=("θ",))


def _counts(collapse: Collapse) -> list[Item]:
    sites, redundancy = collapse.site_counts[0], collapse.linkage.redundancy
    return [
        Item(SITES, "Places at which a plastic hinge could form", scheme.COUNTS, sites),
        Item(NEEDED, "Hinges that a complete collapse needs", scheme.COUNTS, redundancy + 1),
        Item(INDEPENDENT, "How many there are", scheme.COUNTS, max(sites - redundancy, 1)),
    ]


def _mechanism(collapse: Collapse, mechanism: Mechanism) -> Iterator[Item]:
    moment, beam = collapse.structure.units.moment, collapse.sites.is_beam
    resisting = "multiples of Mp" if collapse.designing else moment
    strength = dict.fromkeys(_ROTATIONS, 1.0) | {
        f"Mp{symbol}": collapse.unit_strength for symbol in ("", *_ROTATIONS)
    }
    loading = {f"{factor}{symbol}": 1.0 for factor in ("", "λ") for symbol in _ROTATIONS}
    loading |= {"λ": 1.0, "θλ": 1.0}

    def work(label: str, meaning: str, step: str, key: float | None) -> Item:
        unit, symbols = (resisting, strength) if step == scheme.INTERNAL else (moment, loading)
        return Item(label, meaning, step, key, unit, optional=beam, suffixes=symbols)

    yield Item(HINGES, HOW_TO_LIST, scheme.HINGES, hinge_names(collapse.sites, mechanism))
    yield work(INTERNAL, "Done in the hinges", scheme.INTERNAL, mechanism.internal)
    yield work(EXTERNAL, "Done by the loads shown", scheme.EXTERNAL, mechanism.external)
    if beam:
        statics = "By statics, in place of the work:"
        meaning = f"{statics} the simple-span moment at the span's hinge"
        yield work(FREE, meaning, scheme.EXTERNAL, None)
        yield work(REACTANT, f"{statics} what the end hinges add there", scheme.INTERNAL, None)
    unit = moment if collapse.designing else ""
    result = collapse.result(mechanism)
    yield Item(result_label(collapse), "From this mechanism", scheme.FACTORS, result, unit)


def _finals(collapse: Collapse) -> Iterator[Item]:
    units, result = collapse.structure.units, collapse.result(collapse.governing)
    unit = units.moment if collapse.designing else ""
    meaning = "From the mechanism that governs"
    yield Item(final_label(collapse), meaning, scheme.COLLAPSE, result, unit)
    if collapse.goal is Goal.COLLAPSE_LOAD:
        yield Item(LOAD, "W at collapse", scheme.COLLAPSE, collapse.collapse_load, units.force)
        symbols = {"Mp/L": 1.0, "Mp/L^2": 1.0}
        meaning = "W at collapse, divided by Mp/L"
        yield Item(COEFFICIENT, meaning, scheme.COLLAPSE, collapse.coefficient, suffixes=symbols)
