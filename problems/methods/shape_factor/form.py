"""The rows of the answer sheet."""

from problems.methods.shape_factor import scheme
from problems.methods.shape_factor.subject import Specimen
from problems.methods.worksheets.items import Item
from problems.structures.sections import section_units

BLOCK = "properties"
LABELS = {step.id: step.title for step in scheme.STEPS} | {scheme.SECOND_MOMENT: "I"}

_FROM_A_FACE = "Its distance from the top face, or from the bottom"
_MEANINGS = {  # with the power of length in its unit
    scheme.CENTROID: (_FROM_A_FACE, 1),
    scheme.SECOND_MOMENT: ("Second moment of area about the centroid", 4),
    scheme.ELASTIC_MODULUS: ("For the fibre that yields first", 3),
    scheme.EQUAL_AREA_AXIS: (_FROM_A_FACE, 1),
    scheme.PLASTIC_MODULUS: ("Plastic section modulus", 3),
}
_MOMENTS = {
    scheme.YIELD_MOMENT: "The moment at first yield",
    scheme.PLASTIC_MOMENT: "The fully plastic moment",
}
_POWERS = {1: "", 3: "³", 4: "⁴"}


def items(specimen: Specimen) -> list[Item]:
    return [_item(specimen, step, key) for step, key in specimen.key.items()]


def _item(specimen: Specimen, step: str, key: float) -> Item:
    item = Item(LABELS[step], "The ratio of the plastic moment to the yield moment", step, key)
    if step in _MOMENTS:
        own = section_units(specimen.units)
        spellings = [f"{own.force}{joint}{own.length}" for joint in ("", "*", "-", ".")]
        suffixes = dict.fromkeys(spellings, specimen.conversion)
        return item._replace(help=_MOMENTS[step], unit=specimen.units.moment, suffixes=suffixes)
    if step not in _MEANINGS:
        return item
    meaning, power = _MEANINGS[step]
    spellings = ["cm"] if power == 1 else [f"cm{power}", f"cm^{power}"]
    metric = None if specimen.units.customary else dict.fromkeys(spellings, 10.0**power)
    return item._replace(help=meaning, unit=specimen.size_unit + _POWERS[power], suffixes=metric)
