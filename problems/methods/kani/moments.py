"""Marking the restraint moments and the storey moments, from which each sum starts."""

from collections.abc import Iterator, Mapping
from functools import partial

from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.marker import Marker
from problems.marking.values import Value, same
from problems.methods.kani import form, steps
from problems.methods.kani.linear import constant, or_mistaken
from problems.methods.kani.reading import Reading
from problems.methods.kani.scheme import Group, column_of
from problems.methods.kani.storeys import Storey
from problems.structures.loads import JointCouple, JointForce, Load, MemberCouple, PointLoad

_RESTRAINT = "Add the fixed-end moments at the joint, and take off any couple applied to it."
_STOREY = "It is a third of the storey's shear times its reference height."
_SHEAR = (
    "That takes the wrong loads. A storey's shear is every side load above it, with the part of "
    "any load on its own columns that would reach their heads if both their ends were held."
)


class Starts:
    """`starts` are the moments at each end before any joint turns, and `held` before release."""

    def __init__(
        self, reading: Reading, marker: Marker, starts: dict[str, Value], held: Mapping[str, Value]
    ) -> None:
        self.written, self.scheme, self.marker = reading.written, reading.scheme, marker
        self.starts, self.held = starts, held
        self.values: dict[str, Value] = {}  # by joint or storey

    def check_restraint(self, group: Group) -> None:
        entry = self.written[form.RESTRAINT][group.name]
        expected = group.start.value(self.starts)
        lone = len(group.start.weights) == 1 and not group.start.constant
        if entry.blank and (lone or len(group.name) > 1):
            self.values[group.name] = expected
            return
        point = self._point(steps.RESTRAINT, form.RESTRAINT, group, f"at {group.name}", _RESTRAINT)
        diagnoses = partial(self._restraint_diagnoses, group)
        before = len(self.marker.findings)
        self.values[group.name] = self.marker.check(point._replace(diagnoses=diagnoses))
        if any(f.mistake is steps.PIN_NOT_RELEASED for f in self.marker.findings[before:]):
            for end in group.start.weights:
                self.starts[end] = or_mistaken(self.starts[end], self.held[end].written)

    def check_storey(self, group: Group, storey: Storey, ratio: float) -> None:
        where = f"of {group.name.lower()}"
        point = self._point(steps.STOREY_MOMENTS, form.STOREY_MOMENT, group, where, _STOREY)
        diagnoses = partial(self._storey_diagnoses, group, storey, ratio)
        self.values[group.name] = self.marker.check(point._replace(diagnoses=diagnoses))

    def _point(self, step: str, label: str, group: Group, where: str, advice: str) -> Checkpoint:
        line, expected = self.written[label], group.start.value(self.starts)
        trivial = abs(expected.true) < 1e-9 * self.scheme.scale
        return Checkpoint(
            step,
            line[group.name],
            f"the {label.lower()} {where}",
            same,
            (expected,),
            max(self.scheme.scale, abs(expected.true)),
            (("storey" if group.storey else "joint", group.name),),
            slip="missing" if line[group.name].blank else "",
            advice=advice,
            trivial=trivial,
            blank_is_zero=trivial,
            is_sum=True,
        )

    def _restraint_diagnoses(self, group: Group) -> Iterator[Diagnosis]:
        yours = f"You wrote {self.written[form.RESTRAINT][group.name].text} at {group.name}."
        if couple := group.start.constant:
            hint = f"{yours} The couple applied to the joint must be taken off the sum."
            yield Diagnosis(steps.COUPLE_OMITTED, lambda whole: whole - couple, hint)
            yield Diagnosis(steps.COUPLE_SIGN, lambda whole: whole - 2 * couple, hint)
        hint = (
            f"{yours} With 3/4 of a member's stiffness, first let its pinned end go: half of the "
            "change in that end's moment carries to this joint."
        )
        unreleased = constant(group.start.value(self.held).written)
        yield Diagnosis(steps.PIN_NOT_RELEASED, unreleased, hint)
        hint = f"{yours} It is the sum as it stands. The minus sign is in the rotation factors."
        yield Diagnosis(steps.RESTRAINT_SIGN, lambda whole: -whole, hint)

    def _storey_diagnoses(self, group: Group, storey: Storey, ratio: float) -> Iterator[Diagnosis]:
        entry = self.written[form.STOREY_MOMENT][group.name]
        yours = f"You wrote {entry.text} for {group.name.lower()}."
        sense = "the same sign as" if self.scheme.frame.sign > 0 else "the opposite sign to"
        hint = f"{yours} In your convention it has {sense} a shear that acts to the right."
        yield Diagnosis(steps.STOREY_SIGN, lambda moment: -moment, hint)
        lever = (
            ratio * self.scheme.frame.sign * storey.height / (6 if self.scheme.route.half else 3)
        )
        columns = group.start.value(self.starts).written - group.start.constant
        for shear in self._mistaken_shears(storey):
            for moment in (lever * shear + columns, lever * shear):
                yield Diagnosis(steps.STOREY_SHEAR, constant(moment), f"{yours} {_SHEAR}")
        hint = f"{yours} That is the shear times the whole height. {_STOREY}"
        yield Diagnosis(steps.NOT_A_THIRD, lambda moment: 3 * moment, hint)

    def _mistaken_shears(self, storey: Storey) -> Iterator[float]:
        structure = self.scheme.frame.structure
        joints = structure.joints
        top = max(joints[joint].y for name in storey.chords for joint in name)

        def level(load: Load) -> float:
            names = load.joint if isinstance(load, JointForce | JointCouple) else load.member
            return max(joints[name].y for name in names)

        pushes = [(load, _push(load)) for load in structure.loads]
        own = sum(push for load, push in pushes if getattr(load, "member", "") in storey.chords)
        above = sum(push for load, push in pushes if level(load) >= top) - own
        yield sum(work for load, work in storey.loads if level(load) <= top)  # one floor alone
        yield sum(push for _, push in pushes)
        yield sum(push for load, push in pushes if level(load) <= top)
        yield from (above, above + own, storey.shear)


def _push(load: Load) -> float:
    """The whole of a load that acts to the right."""
    if isinstance(load, JointCouple | MemberCouple):
        return 0.0
    if isinstance(load, JointForce | PointLoad):
        return load.force * load.direction.value[0]
    return sum(load.intensities) / 2 * (load.stop - load.start) * load.direction.value[0]


def height_ratio(reading: Reading, group: Group, storey: Storey) -> float:
    """The student's reference height, over the usual one. Any will do, if it is kept to."""
    written, scheme = reading.written, reading.scheme
    moment = group.start.of(scheme.starts)
    factors = [(written[form.DISPLACEMENT][column_of(c)], f) for c, f in group.factors.items()]
    entry = written[form.STOREY_MOMENT][group.name]

    def misses(ratio: float) -> float:
        pairs = [*((e, f / ratio) for e, f in factors), (entry, moment * ratio)]
        gaps = [
            max(0.0, abs(abs(e.value) - abs(true)) - e.rounding) / abs(true)
            for e, true in pairs
            if e.value and abs(true) > 1e-9
        ]
        signs = ratio < 0 and any(e.value and e.value * true < 0 for e, true in pairs)
        return sum(gap > 0.015 for gap in gaps) + len(pairs) * signs

    lengths = [scheme.frame.member[name].length for name in storey.chords]
    heights = [storey.height, *lengths, *(1.5 * length for length in lengths)]
    ratios = [height / storey.height for height in heights]
    ratios += [2 * ratio for ratio in ratios if scheme.route.half]
    declared = (written[form.HEIGHT][group.name].value or 0.0) / storey.height
    if 0.01 < declared < 100:
        ratios.insert(0, declared)
    if entry.value and abs(moment) > 1e-9 * scheme.scale and any(e.value for e, _ in factors):
        implied = entry.value / moment
        if 0.01 < abs(implied) < 100 and not misses(implied):
            ratios.append(implied)
    return min(ratios, key=misses)
