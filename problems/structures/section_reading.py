"""The `section` of a problem file as a Section."""

from collections.abc import Iterator, Mapping
from typing import Annotated

from problems.structures import quantities
from problems.structures.faults import Fault, ProblemError
from problems.structures.quantities import Quantity
from problems.structures.schemas import Entry
from problems.structures.sections import Section, Shape
from problems.structures.validation import choice, fault_at, quantity

MAX_SIZE_RATIO = 1e4  # of a section's largest size to its smallest

Size = Annotated[Quantity, quantity(quantities.LENGTH, positive=True)]

_SOLID = ("width", "depth")
_FLANGED = (*_SOLID, "flange", "web")
_LOWER = ("bottom_width", "bottom_flange")
_KEYS = {
    Shape.RECTANGLE: _SOLID,
    Shape.CIRCLE: ("diameter",),
    Shape.DIAMOND: _SOLID,
    Shape.TRIANGLE: _SOLID,
    Shape.TUBE: ("diameter", "thickness"),
    Shape.BOX: (*_SOLID, "thickness"),
    Shape.I: _FLANGED,
    Shape.T: _FLANGED,
    Shape.CHANNEL: _FLANGED,
}
_OTHER_NAMES = {"tee": Shape.T, "H": Shape.I, "C": Shape.CHANNEL, "pipe": Shape.TUBE}


class SectionSchema(Entry):
    """To be validated with `section_units`."""

    shape: Annotated[Shape, choice({shape.value: shape for shape in Shape}, _OTHER_NAMES)]
    width: Size | None = None
    depth: Size | None = None
    diameter: Size | None = None
    thickness: Size | None = None
    flange: Size | None = None
    web: Size | None = None
    bottom_width: Size | None = None
    bottom_flange: Size | None = None
    axis: Annotated[bool, choice({"major": False, "minor": True})] = False


def build_section(schema: SectionSchema) -> Section:
    """Raises ProblemError."""
    sizes = {key: size.value for key, size in schema if isinstance(size, Quantity)}
    shape = schema.shape
    if shape is Shape.TUBE and "width" in sizes and "diameter" not in sizes:
        shape = Shape.BOX
    section = Section(shape, sizes, schema.axis)
    if faults := list(_key_faults(section)) or list(_size_faults(shape, sizes)):
        raise ProblemError(faults)
    return section


def _key_faults(section: Section) -> Iterator[Fault]:
    needed = _KEYS[section.shape]
    takes = f"The shape '{section.shape}' takes {', '.join(needed)}"
    allowed = (*needed, *_LOWER) if section.shape is Shape.I and not section.on_its_side else needed
    for key in needed:
        if key not in section.sizes:
            yield fault_at(("section", key), f"is missing. {takes}")
    for key in section.sizes:
        if key not in allowed:
            yield fault_at(("section", key), f"has no meaning here. {takes}")
    if section.on_its_side and section.shape not in (Shape.I, Shape.CHANNEL):
        yield fault_at(("section", "axis"), "can be 'minor' only for an I or a channel")


def _size_faults(shape: Shape, sizes: Mapping[str, float]) -> Iterator[Fault]:
    least = min(sizes, key=sizes.__getitem__)
    if sizes[least] * MAX_SIZE_RATIO < max(sizes.values()):
        yield fault_at(("section", least), "is tiny beside the other sizes. Check its unit")
    if "thickness" in sizes:
        across = min(size for key, size in sizes.items() if key != "thickness")
        if 2 * sizes["thickness"] >= across:
            yield fault_at(("section", "thickness"), "leaves no hole: it is that of one wall")
    if "flange" in sizes:
        lower = 0.0 if shape is Shape.T else sizes.get("bottom_flange", sizes["flange"])
        if sizes["flange"] + lower >= sizes["depth"]:
            yield fault_at(("section", "flange"), "leaves no web: it is the flange's thickness")
        if sizes["web"] >= min(sizes["width"], sizes.get("bottom_width", sizes["width"])):
            yield fault_at(("section", "web"), "must be less than the width: it is a thickness")
