"""A structure's quantities as text, as the problem file wrote them where it gave their units."""

import re

from problems.drawing.text import number
from problems.structures.faults import KeyPath
from problems.structures.loads import DistributedLoad, JointForce, PointLoad
from problems.structures.quantities import LENGTH, SECOND_MOMENT, STRESS, read_quantity
from problems.structures.structure import Joint, Member, Structure, Support

_POWERS = str.maketrans("234", "²³⁴")
_POWER = re.compile(r"(?<=[a-z])\^?([234])$")
_UNIT = re.compile(r"[A-Za-z]+(?=\.?$)")


def written(structure: Structure, *path: str | int) -> str:
    """A quantity's own text, or nothing where it was a bare number."""
    return _POWER.sub(lambda power: power[1].translate(_POWERS), structure.written.get(path, ""))


def length(structure: Structure, value: float) -> str:
    """In the unit that the file wrote its distances in, where it kept to one."""
    units = {
        found[0]
        for path, text in structure.written.items()
        if {"at", "from", "to"} & {*path} and (found := _UNIT.search(text))
    }
    unit = structure.units.length
    if len(units) == 1:
        unit = units.pop()
        value /= read_quantity(f"1 {unit}", LENGTH, structure.units).value
    exact = number(value) == number(value, 9)
    return f"{number(value, 6 if exact else 4)} {unit}"


def load_sizes(structure: Structure, index: int) -> tuple[str, ...]:
    """A load's size without its sign; for a distributed load, at each end."""
    load, units = structure.loads[index], structure.units
    if isinstance(load, DistributedLoad):
        uniform = ("loads", index, "uniform")
        paths: list[KeyPath] = [
            uniform if uniform in structure.written else ("loads", index, "linear", end)
            for end in (0, 1)
        ]
        ends = zip(paths, load.intensities, strict=True)
        return tuple(_size(structure, path, value, units.intensity) for path, value in ends)
    if isinstance(load, PointLoad | JointForce):
        key = "point" if isinstance(load, PointLoad) else "force"
        return (_size(structure, ("loads", index, key), load.force, units.force),)
    return (_size(structure, ("loads", index, "couple"), load.moment, units.moment),)


def inertia(structure: Structure, member: Member) -> str:
    """A multiple of I, or the member's own I where it has a unit."""
    if own := written(structure, "members", member.name, "I"):
        return f"I = {own}"
    return "I" if member.inertia == 1 else f"{number(member.inertia, 5)}I"


def rigidity(structure: Structure) -> str:
    """EI, or E and I apart where the file gave either a unit."""
    units, product = structure.units, structure.rigidity
    modulus, reference = written(structure, "E"), written(structure, "I")
    own = {name: written(structure, "members", name, "I") for name in structure.members}
    if product is None:
        return f"I = {reference}" if reference else ""
    if not (modulus or reference or any(own.values())):
        return f"EI = {written(structure, 'EI') or f'{number(product)} {units.moment}²'}"
    if modulus:
        value = read_quantity(modulus, STRESS, units).value
    else:
        name = max(own, key=lambda name: bool(own[name]))
        multiple = 1 if reference else structure.members[name].inertia
        value = (
            product * multiple / read_quantity(reference or own[name], SECOND_MOMENT, units).value
        )
    facts = [f"E = {modulus or f'{number(value)} {units.force}/{units.length}²'}"]
    if not all(own.values()):
        facts.append(f"I = {reference or f'{number(product / value)} {units.length}⁴'}")
    return ", ".join(facts)


def support_facts(structure: Structure, joint: Joint) -> list[str]:
    """Its stiffness and its imposed movements."""

    def size(key: str, value: float, unit: str) -> str:
        return _size(structure, ("joints", joint.name, key), value, unit)

    facts = []
    if joint.support is Support.SPRING:
        facts.append(f"k = {size('stiffness', joint.stiffness, structure.units.intensity)}")
    if joint.settles:
        verb = "settles" if joint.settles > 0 else "rises"
        facts.append(f"{verb} {size('settles', joint.settles, structure.units.length)}")
    if joint.rotates:
        facts.append(f"rotates {size('rotates', joint.rotates, 'rad')} {sense(joint.rotates)}")
    return facts


def sense(clockwise: float) -> str:
    return "clockwise" if clockwise >= 0 else "counterclockwise"


def _size(structure: Structure, path: KeyPath, value: float, unit: str) -> str:
    return written(structure, *path).lstrip("+-−") or f"{number(abs(value))} {unit}"
