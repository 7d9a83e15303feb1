"""Marking the joint and shear equations, which may come in any order, form and scaling."""

import numpy as np

from problems.analysis.linear import Array
from problems.marking.findings import Finding, Place, Verdict
from problems.marking.marker import Marker
from problems.methods.slope_deflection.balance_mistakes import mistaken_balances
from problems.methods.slope_deflection.layout import Typed
from problems.methods.slope_deflection.matching import Match, Matcher, Target
from problems.methods.slope_deflection.members import Members
from problems.methods.slope_deflection.notation import Written
from problems.methods.slope_deflection.reading import vectors
from problems.methods.slope_deflection.solving import Kind, Line, Outcome, Solver
from problems.methods.slope_deflection.steps import EQUILIBRIUM, SWAY_IGNORED
from problems.methods.slope_deflection.writing import equation
from problems.sheets.numbers import quoted
from problems.sheets.sheet import NOWHERE

MOST_NAMED = 3  # wrong lines for which a named mistake is sought
MOST_WRONG = 8  # lines that are looked into; a sheet with more is past following


class Balances:
    def __init__(self, marker: Marker, members: Members) -> None:
        self.marker = marker
        self.reading = members.reading
        self.system = members.system
        self.matcher = Matcher(members)
        self.still = any(finding.mistake is SWAY_IGNORED for finding in marker.findings)
        self.solver = Solver(members, self.matcher.worlds, still=self.still)
        self.covered = self.solver.excused()
        self.lines: list[Line] = []
        self.wrong = 0
        self.unreadable: list[tuple[Typed, str]] = []
        self._solved: dict[int, list[Outcome]] = {}

    def examine(self) -> list[Outcome]:
        """Returns what the student's equations give."""
        for typed, parsed in self.reading.equations.balances if self.system.count else ():
            found = vectors(self.reading.notation, parsed)
            if isinstance(found, str):
                self.unreadable.append((typed, found))
            elif found[0].vector[:-1].any():
                self._judge(typed, found)
        self._missing()
        return self._outcomes()

    def _outcomes(self) -> list[Outcome]:
        count = len(self.lines)
        if count not in self._solved:
            self._solved[count] = self.solver.outcomes(self.lines)
        return self._solved[count]

    def _earlier(self) -> list[Target]:
        kinds = (Kind.FAULTY, Kind.IN_MOMENTS)
        lines = (line for line in self.lines if line.kind in kinds)
        return [Target(line.vector, line.mix, line.kind is Kind.FAULTY) for line in lines]

    def _judge(self, typed: Typed, meanings: list[Written]) -> None:
        matcher, earlier = self.matcher, self._earlier()
        if self.wrong >= MOST_WRONG:
            return self._record_wrong(typed, Finding(EQUILIBRIUM, (), Verdict.WRONG), "")
        matches = [(matcher.match(w, self.system.balances, earlier), w) for w in meanings]
        if fitting := [(match, written) for match, written in matches if match]:
            match, written = min(fitting, key=lambda each: each[0].tainted)
            kind = Kind.IN_MOMENTS if matcher.in_moments(written) else Kind.IN_UNKNOWNS
            return self._accept(typed, written, match, Kind.FAULTY if match.faulty else kind)
        near = [(*matcher.nearest(written, earlier), written) for written in meanings]
        target, expected, misses, written = min(
            near, key=lambda each: matcher.comparer.distance(each[3], each[1])
        )
        terms = np.flatnonzero(written.vector)
        one_out = misses == 1 and len(terms) > 2 and np.array_equal(terms, expected.nonzero()[0])
        for meaning in () if one_out else meanings:
            if derived := self._derived(meaning):
                return self._accept(typed, meaning, derived, Kind.DERIVED)
        return self._reject(typed, written, Line(written.vector, target.mix, Kind.FAULTY), expected)

    def _derived(self, written: Written) -> Match | None:
        """A line that the equations imply, as one made in solving them does.

        With a single unknown it is an answer, and stands for none of them.
        """
        system, matcher = self.system, self.matcher
        lone = np.count_nonzero(written.vector[:-1]) == 1
        if matcher.in_moments(written) and not lone:
            return None
        own = matcher.in_unknowns(written, matcher.worlds[0])
        for outcome in sorted(self._outcomes(), key=lambda each: each.tainted):
            if matcher.comparer.holds(own, outcome.values):
                rows = matcher.expected(system.balances, matcher.worlds[0]) * system.sizes
                mix = np.linalg.lstsq(rows.T[:-1], (own.vector * system.sizes)[:-1], rcond=1e-9)[0]
                return Match(mix * (not lone), outcome.tainted)
        return None

    def _accept(self, typed: Typed, written: Written, match: Match, kind: Kind) -> None:
        """Only an equation that adds to the others earns anything."""
        fresh = kind is not Kind.FAULTY and self.covered.add(match.mix)
        if fresh or kind is not Kind.DERIVED:
            self.lines.append(Line(written.vector, match.mix, kind, match.tainted))
        verdict = Verdict.FOLLOWS if match.tainted else Verdict.RIGHT
        self.marker.record(Finding(EQUILIBRIUM, (Place(typed.cell),), verdict, float(fresh)))

    def _reject(self, typed: Typed, written: Written, line: Line, expected: Array) -> None:
        system = self.system
        finding = Finding(EQUILIBRIUM, (), Verdict.WRONG)
        lesson = (
            "It does not follow from equilibrium and your member equations. A joint's end moments "
            "add up to any couple applied there, and a storey's shears balance its side loads."
        )
        for mistake, balances, words in (
            mistaken_balances(system) if self.wrong < MOST_NAMED else ()
        ):
            if found := self.matcher.match(written, balances, ()):
                finding, lesson = finding._replace(mistake=mistake), words
                line = line._replace(mix=found.mix)
                expected = line.mix @ system.balances
                break
        else:
            own, theirs = line.vector * system.sizes, expected * system.sizes
            shared = np.flatnonzero(own * theirs)
            ratios = sorted(own[shared] / theirs[shared]) or [1.0]
            expected = expected * ratios[len(ratios) // 2]
        self.lines.append(line._replace(tainted=True))
        explanation = f"It should be {equation(system, expected)}, or a multiple of that."
        self._record_wrong(typed, finding._replace(explanation=explanation), lesson)

    def _record_wrong(self, typed: Typed, finding: Finding, lesson: str) -> None:
        self.wrong += 1
        hint = f"Your equation {quoted(typed.text)} is not right. {lesson}".strip()
        self.marker.record(finding._replace(places=(Place(typed.cell),), hint=hint))

    def _missing(self) -> None:
        """A wrong line stands for one of them. An unreadable one costs only if it was needed."""
        system, marker = self.system, self.marker
        if self.still:
            skipped = sum(self.covered.add(line.mix) for line in self.solver.held)
            marker.record(Finding(EQUILIBRIUM, (), Verdict.FORFEIT, skipped))
        absent = [n for n, mix in enumerate(np.identity(system.count)) if self.covered.add(mix)]
        absent = absent[self.wrong :]
        for typed, fault in self.unreadable:
            words = f"{quoted(typed.text)} could not be read. {fault}"
            if absent:
                absent.pop()
                marker.record(Finding(EQUILIBRIUM, (Place(typed.cell),), Verdict.WRONG, hint=words))
            else:
                marker.note(f"{words} Your other equations are enough, so it was passed over.")
        if not absent:
            return
        blank = next(
            (typed.cell for typed in self.reading.layout.equations if typed.blank), NOWHERE
        )
        count = "An equilibrium equation is" if len(absent) == 1 else "Equilibrium equations are"
        hint = f"{count} missing. Each joint that can turn needs one, and so does each sway."
        needed = "; ".join(equation(system, system.balances[n]) for n in absent[:6])
        marker.record(
            Finding(
                EQUILIBRIUM,
                (Place(blank),),
                Verdict.WRONG,
                len(absent),
                hint=hint,
                explanation=f"These would complete them: {needed}.",
            )
        )
