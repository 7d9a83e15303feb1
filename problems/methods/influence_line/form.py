"""The tables of the answer sheet. Their shape shows nothing of which signs the line takes."""

from collections.abc import Iterator

from problems.analysis.influence import Action
from problems.methods.influence_line import scheme
from problems.methods.influence_line.subject import GREATEST, Study
from problems.methods.influence_line.wording import EXTREMES, SENSES, effect_unit
from problems.methods.method import Problem
from problems.methods.worksheets.items import Item, item_block
from problems.sheets.form import Block, Field, Kind, Row
from problems.structures.moving_loads import Crowd, MovingLoad, Patch, Train

CONVENTION, POSITIVE = "convention", "Positive"
SECTION, VALUE = "Section", "Value"
WEIGHT, CENTRE = "Total load", "Distance"
PLACES = {Train: "Axle position", Patch: "Load position", Crowd: "Loaded area"}

_SIDES = {-1: "just to the left of the section", 0: "there", 1: "just to the right of the section"}


def build_form(problem: Problem[Study]) -> list[Block]:
    study, blocks = problem.subject, []
    # Given values are in the usual convention, so they leave no choice.
    if study.effect and not problem.given:
        senses = SENSES[study.action]
        field = Field("", Kind.CHOICE, senses, default=senses[0])
        blocks.append(Block(CONVENTION, rows=(Row(POSITIVE, "Your sign convention", (field,)),)))
    for title, items in tables(study).items():
        blocks += item_block(problem, title, title, items)
    return blocks


def tables(study: Study) -> dict[str, list[Item]]:
    """By title, which is also the block's id."""
    found = {"Ordinates": list(_ordinates(study)), "Resultant": list(_resultant(study))}
    return found | {EXTREMES[sign]: list(_extreme(study, sign)) for sign in study.signs}


def _ordinates(study: Study) -> Iterator[Item]:
    unit = study.beam.structure.units.length if study.action is Action.MOMENT else ""
    for station in study.stations:
        meaning = f"The ordinate with the unit load {_SIDES[station.side]}"
        yield Item(station.label, meaning, scheme.ORDINATES, study.ordinate(station), unit)


def _resultant(study: Study) -> Iterator[Item]:
    if train := study.bisected_train:
        units = study.beam.structure.units
        yield Item(WEIGHT, "Of all the axles", scheme.RESULTANT, train.weight, units.force)
        meaning = "From the first axle to their resultant"
        yield Item(CENTRE, meaning, scheme.RESULTANT, train.centre, units.length)


def _extreme(study: Study, sign: int) -> Iterator[Item]:
    extreme, length = study.extremes[sign], study.beam.structure.units.length

    def place(label: str, meaning: str, key: float, unit: str = length) -> Item:
        shown = round(key, 9) if study.occurs(sign) else None
        return Item(label, meaning, scheme.POSITION, shown, unit, optional=True)

    if study.effect is None:
        yield place(SECTION, "The x at which it occurs", extreme.effect.x)
    for load, placing in extreme.loads:
        if isinstance(load, Crowd):
            unit = length + "²" * (study.action is Action.MOMENT)
            meaning = "The area of the influence line under the uniform load"
            yield place(PLACES[Crowd], meaning, placing.value / load.intensity, unit)
        else:
            yield place(PLACES[type(load)], f"The x of {mover(load)}", placing.position)
    meaning = (
        f"The most {'positive' if sign == GREATEST else 'negative'} value (0 if there is none)"
    )
    yield Item(VALUE, meaning, scheme.VALUES, study.value(sign), effect_unit(study))


def mover(load: MovingLoad) -> str:
    """The point whose place is the load's position."""
    if not isinstance(load, Train):
        return "the left end of the uniform load"
    return "the first axle" if len(load.axles) > 1 else "the rolling load"
