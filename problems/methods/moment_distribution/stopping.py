"""Whether a table was taken far enough, and what its distribution earns."""

from collections.abc import Callable, Mapping

from problems.marking.findings import Finding, Place, Verdict
from problems.marking.marker import ON_THE_LIMIT
from problems.marking.values import Value, either, total
from problems.methods.frames.frame import Node
from problems.methods.moment_distribution import mistakes
from problems.methods.moment_distribution.layout import NO_LINE
from problems.methods.moment_distribution.ledger import Owed, numbers_of
from problems.methods.moment_distribution.options import Stop
from problems.methods.moment_distribution.steps import DISTRIBUTION
from problems.methods.moment_distribution.working import Working
from problems.sheets.numbers import format_figures
from problems.sheets.sheet import NOWHERE

MOST_GOOD = 4.0  # times the starting imbalance; more balancing than that is padding


class Audit:
    """Opened before a table's working is marked, and closed after it."""

    def __init__(self, working: Working, stop: Stop) -> None:
        self.working = working
        self.ledger = ledger = working.ledger
        self.marker = working.marker
        self.stop = stop
        working.counts_cycles = stop.cycles is not None
        self.first = len(self.marker.findings)
        self.limit = stop.limit * ledger.scale * ON_THE_LIMIT
        self.opening = {node: ledger.unbalanced(node) for node in ledger.route.nodes}
        true = [*(column.true for column in ledger.columns.values()), *ledger.couples.values()]
        limit = stop.limit * max(map(abs, true))
        self.needed = any(abs(value.true) > limit for value in self.opening.values())

    def close(self, worked_cells: Callable[[], int]) -> dict[str, Value]:
        """Shares out the table's credit, and returns what each column should add up to."""
        columns = dict(self.ledger.columns)
        if not self.marker.asks(DISTRIBUTION):
            return columns
        late = [
            (end, owed)
            for end, queue in self.ledger.owed.items()
            for owed in queue
            if owed.balance.cell.line >= self.working.uncarried_from and not owed.optional
        ]
        loose = {} if self._cycled else self._loose_joints()
        several = len(late) > 1 or bool(loose)
        unmade = [] if self._cycled or not several else [o for _, o in late if self._matters(o)]
        excused = {id(owed) for _, owed in late if several or self._cycled}
        if loose or unmade:  # those to the supports are often left until the end
            waiting = (
                q for end, q in self.ledger.owed.items() if end not in self.ledger.route.node_of
            )
            excused.update(id(owed) for queue in waiting for owed in queue if not owed.passed)
        spoilt = self._omissions(columns, excused) | self._couples(loose)
        removed = 1.0
        if loose or unmade:
            left = sum(loose.values()) + sum(abs(owed.amount.written) for owed in unmade)
            removed = self._removed(left)
        self._share_out(
            removed, self._stopped(loose, late) if loose or unmade else None, worked_cells
        )
        if spoilt or loose or unmade:
            return {end: column.spoilt() for end, column in columns.items()}
        return columns

    @property
    def _cycled(self) -> bool:
        return self.stop.cycles is not None and self.working.cycles >= self.stop.cycles

    def _matters(self, owed: Owed) -> bool:
        least = min(map(abs, numbers_of(owed.amount)))
        return not owed.optional and least > self.limit + min(owed.balance.rounding, self.limit)

    def _loose_joints(self) -> dict[Node, float]:
        """After a wrong balance, it is enough that the same rows done rightly would have done."""
        slipped = any(f.verdict is Verdict.WRONG for f in self.marker.findings[self.first :])
        loose = {}
        for node in self.ledger.route.nodes:
            value = self.ledger.unbalanced(node)
            least = min(map(abs, [*numbers_of(value), *[value.true] * slipped]))
            if least > self.limit + min(value.rounding, 0.5 * self.limit):
                loose[node] = least
        return loose

    def _omissions(self, columns: dict[str, Value], excused: set[int]) -> bool:
        """Records each carry-over never made. True if a joint's balance went without one."""
        spreads = False
        for end, queue in self.ledger.owed.items():
            for owed in queue:
                if owed.counted:
                    columns[end] = either(columns[end], total(columns[end], owed.amount))
                if id(owed) in excused or not self._matters(owed):
                    continue
                if not owed.counted:
                    columns[end] = either(columns[end].spoilt(), total(columns[end], owed.amount))
                    spreads = spreads or end in self.ledger.route.node_of
                hint = (
                    f"Your balance of {owed.balance.text} at {end[::-1]} was never carried over to "
                    f"{end}. Every balance sends a moment to the far end of its member."
                )
                cell = (owed.due or owed.balance).cell
                self.marker.record(
                    Finding(
                        DISTRIBUTION,
                        (Place(cell, (("end", end if owed.due else end[::-1]),)),),
                        Verdict.WRONG,
                        abs(owed.amount.written),
                        mistakes.CARRY_OMITTED,
                        hint=hint,
                        explanation=f"It should be {format_figures(owed.amount.written)}.",
                    )
                )
        return spreads

    def _couples(self, loose: dict[Node, float]) -> bool:
        """Takes from `loose` the joints that only their couple keeps out of balance."""
        omitted = [
            node
            for node in loose
            if (couple := self.ledger.couples[node])
            and abs(self.ledger.unbalanced(node).written + couple) <= self.limit
            and self.working.last_row is not NO_LINE
        ]
        for node in omitted:
            hint = (
                f"Your end moments at {node.joint} add up to nothing, which leaves out the couple "
                "applied there. Once balanced, a joint's end moments add up to that couple."
            )
            places = self._places(node.ends)
            size = loose.pop(node)
            self.marker.record(
                Finding(
                    DISTRIBUTION, places, Verdict.WRONG, size, mistakes.COUPLE_OMITTED, "", hint
                )
            )
        return bool(omitted)

    def _places(self, ends: tuple[str, ...]) -> tuple[Place, ...]:
        row = self.working.last_row
        return tuple(Place(row[end].cell, (("end", end),)) for end in ends)

    def _removed(self, left: float) -> float:
        imbalance = {node: abs(value.written) for node, value in self.opening.items()}
        removed = max(0.0, 1 - left / (sum(imbalance.values()) or left))
        began = {node for node, size in imbalance.items() if size > self.limit}
        return max(removed, 0.5) if began <= self.working.well_balanced else removed

    def _stopped(self, loose: Mapping[Node, float], late: list[tuple[str, Owed]]) -> Finding:
        if self.working.last_row is NO_LINE:
            hint = "The table has no balances. Show each balance and carry-over."
            return Finding(
                DISTRIBUTION, (Place(NOWHERE),), Verdict.WRONG, slip="missing", hint=hint
            )
        if loose:
            node = max(loose, key=loose.__getitem__)
            places = self._places(node.ends)
            what = f"joint {node.joint} is still out of balance"
            explanation = f"It is out by {format_figures(loose[node])}."
        else:
            end, owed = max(late, key=lambda item: abs(item[1].amount.written))
            places = (Place(owed.balance.cell, (("end", end[::-1]),)),)
            what = f"your balance of {owed.balance.text} at {end[::-1]} is yet to be carried over"
            explanation = ""
        hint = f"You stopped too soon: {what}. {self.stop}"
        return Finding(
            DISTRIBUTION, places, Verdict.WRONG, 0, mistakes.STOPPED_EARLY, "", hint, explanation
        )

    def _share_out(self, removed: float, stopped: Finding | None, cells: Callable[[], int]) -> None:
        """The table's shares add up to 1: what it earns, and what each error took from that."""
        found = sorted(self.marker.findings[self.first :], key=_line)
        wrong = [finding for finding in found if finding.verdict is Verdict.WRONG]
        bad = sum(finding.share for finding in wrong)
        sound = sum(finding.share for finding in found) - bad
        imbalance = sum(abs(value.written) for value in self.opening.values())
        good = min(self.working.good, MOST_GOOD * max(imbalance, self.ledger.scale / 4))
        earned = removed * good / (good + bad) if good else float(not self.needed) * removed
        if wrong:
            earned = max(0.0, earned - len(wrong) / max(cells(), 1))
        lost = 1.0 - earned - (1.0 - removed if stopped else 0.0)
        self.marker.findings[self.first :] = [
            finding._replace(share=lost * finding.share / bad if bad else lost / len(wrong))
            if finding.verdict is Verdict.WRONG
            else Finding(*finding[:3], earned * finding.share / (sound or 1.0))
            for finding in found
        ]
        if stopped:
            self.marker.record(stopped._replace(share=1.0 - removed + lost * (not wrong)))
        elif not wrong and lost > 1e-9:
            self.marker.record(Finding(DISTRIBUTION, (), Verdict.FORFEIT, lost))
        if wrong and earned and not sound:
            self.marker.record(Finding(DISTRIBUTION, (), Verdict.RIGHT, earned))


def _line(finding: Finding) -> int:
    return finding.places[0].cell.line if finding.places else 0
