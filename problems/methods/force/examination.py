"""Marking one reading of a sheet, from the choice of redundants to the final forces."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from problems.marking.checkpoints import Checkpoint, Diagnosis
from problems.marking.findings import Finding, Place, Verdict
from problems.marking.marker import Marker
from problems.marking.values import ZERO, Value, exact, scaled
from problems.methods.force import mistakes, steps
from problems.methods.force.compatibility import Compatibility
from problems.methods.force.deflections import bending_deflections
from problems.methods.force.form import directions
from problems.methods.force.judge import Judge, Scaled
from problems.methods.force.propagation import equilibrium
from problems.methods.force.reading import Reading
from problems.methods.force.redundants import in_words, kind
from problems.methods.force.task import FORCE, POSITIVE, Task, choice_row
from problems.methods.force.truss_table import TrussTable
from problems.sheets.sheet import Entry

CHOSEN = "redundant "  # among a marking's answers: a redundant's number, signed by its sense
_LEAST_SCALE = 0.1  # of the final forces, for a redundant that is small beside them


class Examination:
    def __init__(self, task: Task, reading: Reading, marker: Marker) -> None:
        self.task, self.reading, self.marker = task, reading, marker
        self.cells, self.model = reading.cells, task.model
        self.judge = Judge(marker, task.given)
        self.equations = equilibrium(task.model, task.forces.twins)
        self.release = task.key
        if reading.redundants:
            self.release = task.model.release(reading.redundants, reading.senses)
        self.columns: Mapping[str, Mapping[str, Value]] = {}

    def run(self) -> dict[str, Value]:
        """Returns the student's moment at every end."""
        self.marker.scheme = steps.TRUSS if self.task.truss else steps.BENDING
        self._choice()
        self._convention()
        if self.reading.redundants:
            return self._finals(self._working())
        for step in self.marker.steps:
            if step.id in (*steps.WORKING, steps.FLEXIBILITIES):
                self.marker.record(Finding(step.id, (), Verdict.FORFEIT))
        first = len(self.marker.findings)
        moments = self._finals([exact(value) for value in self.release.values.tolist()])
        self.marker.findings[first:] = [
            found
            if found.verdict is Verdict.RIGHT
            else Finding(*found[:2], Verdict.FORFEIT, found.share)
            for found in self.marker.findings[first:]
        ]
        return moments

    def _choice(self) -> None:
        """A valid choice earns its marks through the work that rests on it, if any is asked."""
        task, reading = self.task, self.reading
        named = [name for name in reading.named if name]
        if len(named) == task.degree and reading.redundants in ((), reading.named):
            senses = reading.senses or map(task.forces.usual_sense, named)
            for number, (name, sense) in enumerate(zip(named, senses, strict=True), 1):
                self.marker.answers[CHOSEN + name] = number * sense
        if task.fixed:
            return
        # A choice is no attempt at the opening steps, so alone it has no place among them.
        begun = any(self.cells.text(task.term_slot(term)) for term in task.terms)
        cells = (self.cells.entry((choice_row(i), FORCE)).cell for i in range(task.degree))
        found = Finding(steps.REDUNDANTS, tuple(map(Place, cells)) if begun else (), Verdict.WRONG)
        if reading.redundants == reading.named:
            found = found._replace(verdict=Verdict.RIGHT)
        elif not reading.redundants:
            hint = (
                f"Without {' and '.join(map(in_words, dict.fromkeys(named)))}, the structure is "
                "not both stable and statically determinate. Choose redundants that it can spare."
            )
            found = found._replace(mistake=mistakes.UNSTABLE_RELEASE, hint=hint)
        elif len(named) < task.degree:
            found = found._replace(hint="Name each redundant, from the choices on the form.")
        else:
            used = " and ".join(reading.redundants)
            hint = f"You named {' and '.join(named)}, but your working is for {used}."
            found = found._replace(hint=hint)
        self.marker.record(found, trivial=any(map(task.asks, self._later_steps())))

    def _later_steps(self) -> list[str]:
        return [step.id for step in self.marker.steps if step.id in (*steps.WORKING, steps.FINAL)]

    def _convention(self) -> None:
        if self.reading.declared:
            return
        signed = [s for s in self._later_steps() if s in (steps.RELEASED, steps.UNIT, steps.FINAL)]
        hint = (
            f"Your signs take {self.reading.convention} as positive, and the question takes "
            f"{self.task.conventions[0]}. Either is fine, if the row “Positive” says so."
        )
        place = Place(self.cells.entry(POSITIVE).cell)
        step = next(filter(self.task.asks, signed), steps.FINAL)
        self.marker.record(
            Finding(step, (place,), Verdict.WRONG, 0.0, mistakes.SIGN_CONVENTION, "", hint)
        )

    def _working(self) -> list[Value]:
        task, release = self.task, self.release
        if task.truss:
            table = TrussTable(task, task.truss, self.reading, release, self.judge)
            deflections, self.columns = table.run(self.equations), table.columns
        else:
            deflections = bending_deflections(task, self.cells, release, self.judge)
        equations = Compatibility(task, self.cells, release, self.judge, deflections)
        scales = [
            max(self._scale(name, release.redundants), _LEAST_SCALE * self._scale(name))
            for name in release.redundants
        ]
        return equations.check_values(*equations.check_equations(), scales)

    def _scale(self, name: str, among: Sequence[str] | None = None) -> float:
        """The largest force, or the largest moment; or, if all are zero, one as large as any."""
        model, forces, moment = self.model, self.release.forces, kind(name) == "moment"
        alike = [n for n in among or self.task.forces.finals if (kind(n) == "moment") == moment]
        largest = max((abs(forces[model.index[n]]) for n in alike), default=0.0)
        if largest or among:
            return float(largest)
        return float(abs(forces / model.sizes).max() * model.sizes[model.index[name]]) or 1.0

    def _inputs(self, name: str, values: Sequence[Value]) -> tuple[Value, ...]:
        """The released force, and then each unit force with its redundant."""
        row = self.model.index[name]

        def own(heading: str, true: float) -> Value:
            return self.columns[heading][name] if heading in self.columns else exact(float(true))

        inputs = [own("P", self.release.loaded[row])]
        for index, value in enumerate(values):
            inputs += own(self.task.unit(index), self.release.units[row, index]), value
        return tuple(inputs)

    def _entry(self, name: str, sign: int) -> Entry:
        words = {word: sign * factor for word, factor in directions(self.task, name).items()}
        return self.cells.entry(self.task.final_slot(name), words)

    def _finals(self, values: Sequence[Value]) -> dict[str, Value]:
        task, twins = self.task, self.task.forces.twins
        signs = {name: task.sign(name, self.reading.convention) for name in task.forces.finals}
        entries = {name: self._entry(name, sign) for name, sign in signs.items()}
        for second, first in twins.items():
            if entries[second].blank or entries[first].blank:
                del entries[second if entries[second].blank else first]
        partners = twins | {first: second for second, first in twins.items()}
        points = {}
        for name, entry in entries.items():
            inputs = self._inputs(name, values)
            nothing = not any(value.true for value in (inputs[0], *inputs[1::2]))
            point = Checkpoint(
                steps.FINAL,
                entry,
                in_words(name),
                superposed,
                inputs,
                scale=self._scale(name),
                tags=(("member" if task.truss else "force", name),),
                share=0.5 if partners.get(name) in entries else 1.0,
                advice="Add the effect of each redundant to that of the loads.",
                diagnoses=partial(_final_mistakes, len(values)),
                trivial=nothing,
                blank_is_zero=nothing,
            )
            points[name] = Scaled(point, signs[name])
        finals = self.judge.together(points, self.equations)
        written = {name for name, entry in entries.items() if entry.value is not None}
        for name, partner in partners.items():
            if name not in finals:
                finals[name] = scaled(finals[partner], -1)
                written |= {name} if partner in written else set()
        for name in written.intersection(task.forces.moments) if task.asks(steps.FINAL) else ():
            self.marker.answers[name[2:]] = finals[name].written
        return {end: finals.get(f"M_{end}", ZERO) for end in task.structure.ends}


def superposed(released: float, *pairs: float) -> float:
    return released + sum(u * x for u, x in zip(pairs[::2], pairs[1::2], strict=True))


def _final_mistakes(count: int) -> Iterator[Diagnosis]:
    hint = "This is the force in the released structure. Add the effect of the redundants."
    yield Diagnosis(mistakes.REDUNDANT_OMITTED, lambda released, *_: released, hint)
    hint = "You applied a redundant against its own sign. Add it just as it came out."
    yield Diagnosis(mistakes.SUPERPOSITION_SIGN, lambda *n: 2 * n[0] - superposed(*n), hint)
    for at in range(1, 2 * count, 2):
        yield Diagnosis(mistakes.SUPERPOSITION_SIGN, partial(_one_reversed, at), hint)


def _one_reversed(at: int, *inputs: float) -> float:
    return superposed(*inputs) - 2 * inputs[at] * inputs[at + 1]
