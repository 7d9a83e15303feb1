"""The worked solution."""

from collections.abc import Iterable, Iterator, Mapping

from problems.methods.frames.frame import frame_of, largest
from problems.methods.kani import form
from problems.methods.kani.scheme import Group, column_of, is_sway, usual_scheme
from problems.methods.kani.storeys import Storey
from problems.methods.method import Problem
from problems.methods.parts import Heading, Part, Table, Text, Working
from problems.sheets.numbers import format_figures
from problems.structures.structure import Structure

_SHOWN_CYCLES = 2  # in full, before the table
_NOTICEABLE = 0.003  # of the largest final moment


def _number(value: float) -> str:
    return format_figures(value).replace("-", "−")


def _sum(terms: Iterable[tuple[float, float]]) -> str:
    """Each term is a weight and a value."""
    text = ""
    for weight, value in terms:
        size = _number(abs(value))
        size = size if abs(abs(weight) - 1) < 1e-9 else f"{_number(abs(weight))} × {size}"
        negative = weight * value < 0
        text += f" {'−' if negative else '+'} {size}" if text else f"{'−' * negative}{size}"
    return text or "0"


def _symbol(cell: str) -> str:
    return f"m″({column_of(cell)})" if is_sway(cell) else f"m′({cell})"


class Explanation:
    def __init__(self, problem: Problem[Structure]) -> None:
        self.frame = frame_of(problem)
        self.scheme = usual_scheme(self.frame)
        self.rows, self.headings = form.worked_rows(problem), form.headings(self.frame)
        self.sums = self.rows[form.JOINTS][form.RESTRAINT]
        self.cycles = list(self.rows[form.CYCLES].values())
        self.joints = [group for group in self.scheme.groups if not group.storey]
        self.units = problem.units

    def parts(self) -> Iterator[Part]:
        yield from self._fixed_end()
        if self.joints:
            yield from self._joints()
        if len(self.joints) < len(self.scheme.groups):
            yield from self._storeys()
        if self.cycles:
            yield from self._iteration()
        yield from self._finals()

    def _table(self, block: str, corner: str, labels: Iterable[str]) -> Table:
        rows = {label: self.rows[block][label] for label in labels}
        names = [name for name in self.headings[block] if any(name in r for r in rows.values())]
        body = (
            (label, *(_number(row[name]) if name in row else "" for name in names))
            for label, row in rows.items()
        )
        return Table((corner, *names), tuple(body))

    def _fixed_end(self) -> Iterator[Part]:
        pins = ", ".join(self.scheme.pins)
        yield Heading("Fixed-end moments")
        yield Text(
            f"Hold every joint. Moments are in {self.units.moment}, and positive "
            f"{self.frame.structure.positive}."
            + f" Then let go each pinned end ({pins}), and carry half of the change in its moment "
            "to the other end. The member then has 3/4 of its stiffness, and the pin takes no "
            "further part." * bool(pins)
        )
        yield self._table(form.ENDS, "End", [form.FEM, *[form.MODIFIED] * bool(pins)])

    def _joints(self) -> Iterator[Part]:
        yield Heading("Restraint moments")
        yield Text(
            "Add the fixed-end moments at each joint, and take off any couple applied to it."
        )
        lines = []
        for group in self.joints:
            terms = [(1.0, self.scheme.starts[end]) for end in group.start.weights]
            terms += [(1.0, group.start.constant)] * bool(group.start.constant)
            lines.append(f"At {group.name}: {_sum(terms)} = {_number(self.sums[group.name])}")
        yield Working(tuple(lines))
        yield Heading("Rotation factors")
        yield Text("With K = I/L, each factor is μ = −½ K/ΣK. Those at a joint add up to −½.")
        yield self._table(form.ENDS, "End", [form.STIFFNESS, form.ROTATION])

    def _storeys(self) -> Iterator[Part]:
        yield Heading("Displacement factors and storey moments")
        pinned = any(
            p in s.chords or p[::-1] in s.chords
            for s in self.scheme.storeys
            for p in self.scheme.pins
        )
        yield Text(
            "For each storey choose a reference height H. A column of height h has c = H/h, and "
            "its factor is ν = −1.5 cK/Σc²K. "
            + "A pinned column counts as 1.5 times as high, and its term in Σc²K is taken 3/4 "
            "times. "
            * pinned
            + "The storey moment is QH/3, where Q is the shear that the storey must carry, "
            "positive to the right, while every joint is held."
            + " With counterclockwise moments positive, it changes sign."
            * (self.frame.sign < 0)
        )
        for group in self.scheme.groups:
            if group.storey:
                yield Working(tuple(self._storey(group, group.storey)))

    def _storey(self, group: Group, storey: Storey) -> Iterator[str]:
        scheme, height = self.scheme, _number(storey.height)
        yield f"{storey.name}: H = {height} {self.units.length}"
        for cell, factor in group.factors.items():
            ends = self.frame.member[column_of(cell)[:2]].ends
            rigid = [end for end in ends if end not in scheme.route.released]
            c = storey.chords[ends[0]] * storey.height / (1 if len(rigid) == 2 else 1.5)
            k = _number(scheme.stiffnesses[rigid[0]])
            yield f"{column_of(cell)}: K = {k}, c = {_number(c)}, ν = {_number(factor)}"
        shear = self.rows[form.STOREYS][form.SHEAR][storey.name]
        terms = [(1.0, work) for _, work in storey.loads]
        source = "the loads"
        if abs(shear - storey.shear) > 1e-9 * self.frame.scale / storey.height:
            terms.append((1.0, shear - storey.shear))
            source += ", then the columns' fixed-end moments over their heights"
        working = f"{_sum(terms)} = " * (len(terms) > 1)
        yield f"Q = {working}{_number(shear)} {self.units.force}, from {source}"
        moment = _number(self.sums[storey.name])
        yield f"Storey moment = {_number(self.frame.sign * shear)} × {height}/3 = {moment}"

    def _iteration(self) -> Iterator[Part]:
        yield Heading("Contributions")
        yield Text(
            "Start with every contribution at zero, and always use the latest values. At a joint, "
            "m′ = μ × (restraint moment + m′ at the far ends"
            + (
                " + m″ of its columns). For a storey, m″ = ν × (storey moment + Σc × m′ at both "
                "ends of its columns)."
                if self.scheme.storeys
                else ")."
            )
        )
        latest: dict[str, float] = {}
        for number, cycle in enumerate(self.cycles[:_SHOWN_CYCLES], 1):
            lines = [f"Cycle {number}"]
            for group in self.scheme.groups:
                lines.append(self._visit(group, latest, cycle))
                latest |= {cell: cycle[cell] for cell in group.factors}
            yield Working(tuple(lines))
        yield self._table(form.CYCLES, "End", self.rows[form.CYCLES])

    def _visit(self, group: Group, latest: Mapping[str, float], cycle: Mapping[str, float]) -> str:
        start = self.sums[group.name]
        terms = [(w, latest[cell]) for cell, w in group.inputs.weights.items() if latest.get(cell)]
        working = f"{_sum([(1.0, start), *terms])} = " * bool(terms)
        results = ", ".join(f"{_symbol(cell)} = {_number(cycle[cell])}" for cell in group.factors)
        return f"{group.name}: sum = {working}{_number(start + group.inputs.of(latest))}; {results}"

    def _finals(self) -> Iterator[Part]:
        last, finals = (self.cycles or [{}])[-1], self.rows[form.FINALS][form.FINAL]
        yield Heading("Final moments")
        sway = " + m″" * bool(self.scheme.storeys)
        yield Text(f"M = fixed-end moment + 2 m′ at the near end + m′ at the far end{sway}.")
        lines = []
        for end in self.frame.ends:
            weights = self.scheme.change(end).weights
            terms = [(weight, last[cell]) for cell, weight in weights.items() if last.get(cell)]
            working = f"{_sum([(1.0, self.scheme.starts[end]), *terms])} = " * bool(terms)
            lines.append(f"M({end}) = {working}{_number(finals[end])} {self.units.moment}")
        yield Working(tuple(lines))
        true = self.scheme.finals
        if any(abs(finals[end] - true[end]) > _NOTICEABLE * largest(true) for end in true):
            settled = ", ".join(f"{end} {_number(moment)}" for end, moment in true.items())
            yield Text(f"With more cycles, the moments would settle at: {settled}.")
