"""A section and its steel, as a problem file gives them."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from problems.analysis.sections import Properties, properties
from problems.methods.shape_factor import scheme
from problems.structures.quantities import MOMENT, read_quantity
from problems.structures.schemas import Entry, Stress
from problems.structures.section_reading import SectionSchema, build_section
from problems.structures.sections import Section, section_units
from problems.structures.units import Units
from problems.structures.validation import validate


class _Keys(Entry):
    section: SectionSchema
    yield_stress: Stress | None = None


@dataclass(frozen=True)
class Specimen:
    section: Section
    yield_stress: float | None
    units: Units  # the problem's, in which moments are given

    @cached_property
    def properties(self) -> Properties:
        return properties(self.section)

    @property
    def size_unit(self) -> str:
        return section_units(self.units).length

    @property
    def stress_unit(self) -> str:
        return "ksi" if self.units.customary else "MPa"

    @cached_property
    def conversion(self) -> float:
        """From a stress times a modulus to the problem's unit of moment."""
        return read_quantity(f"1 {section_units(self.units).moment}", MOMENT, self.units).value

    @cached_property
    def key(self) -> dict[str, float]:
        """The answer to each step."""
        found = self.properties
        key = {
            scheme.CENTROID: found.centroid,
            scheme.SECOND_MOMENT: found.second_moment,
            scheme.ELASTIC_MODULUS: found.elastic_modulus,
            scheme.EQUAL_AREA_AXIS: found.equal_area_axis,
            scheme.PLASTIC_MODULUS: found.plastic_modulus,
            scheme.SHAPE_FACTOR: found.shape_factor,
        }
        if self.yield_stress:
            strength = self.yield_stress * self.conversion
            key[scheme.YIELD_MOMENT] = strength * found.elastic_modulus
            key[scheme.PLASTIC_MOMENT] = strength * found.plastic_modulus
        return key


def read_specimen(data: Mapping[str, Any], units: Units) -> Specimen:
    keys = validate(_Keys, data, section_units(units))
    stress = keys.yield_stress.value if keys.yield_stress else None
    return Specimen(build_section(keys.section), stress, units)
