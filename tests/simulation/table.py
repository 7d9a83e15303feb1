"""Balancing and carrying over, from the numbers as they were written."""

import random
from itertools import count
from typing import NamedTuple

from tests.simulation.frame import far
from tests.simulation.hand import MATERIAL, Site, UnworkableError, largest, tolerance

STEP = "distribution"
MOST_ROUNDS = 40
CARRY_OVER_MISTAKES = {
    "carry-over-sign": lambda balance, factor: -balance * factor,
    "carry-over-not-halved": lambda balance, factor: balance if factor == 0.5 else balance * factor,
    "carry-over-omitted": lambda balance, factor: 0.0,
}


class Row(NamedTuple):
    kind: str
    cells: dict  # figures, by end or by the number of a prop or sway
    joints: str = ""


class Owed(NamedTuple):
    end: str
    right: float
    actual: float


class Table:
    def __init__(self, index, scheme, hand, factors, starts, couples, places):
        self.index, self.scheme, self.hand, self.factors = index, scheme, hand, factors
        self.route, self.places, self.nodes = hand.route, places, scheme.nodes
        self.rng = random.Random(self.route.seed + index)
        self.slip = hand.named(STEP)
        self.rows, self.owed = list(starts), []
        self.totals = {e: sum(row.cells[e].value for row in starts) for e in scheme.ends}
        self.node_of = {end: node for node, ends in self.nodes.items() for end in ends}
        self.couples = {node: couples.get(node, 0.0) for node in self.nodes}
        self._forget_couple()
        self.scale = largest(self.totals.values(), self.couples.values())
        # What a slip leaves at a joint, unseen by someone who balances only new arrivals.
        self.unseen = dict.fromkeys(self.nodes, 0.0)
        self.arrived = {node: self._unbalanced(node) for node in self.nodes}
        self.turns = count()

    def work(self, stop):
        self.limit = limit = stop.get("within", 2) / 100 * self.scale
        cycles, spare = stop.get("cycles"), self.route.extra_rounds
        if len(self.rows) > 1:
            self._subtotal(0.7)
        if self.route.release_pins_first:
            self._balance([n for n in self.nodes if set(self.nodes[n]) & self.scheme.free])
            self._carry()
        for done in range(MOST_ROUNDS):
            for batch in self._round(strict=bool(cycles)):
                self._carry(patient=True)
                self._balance(batch)
                if not cycles and not spare and self._finished(limit):
                    return
            if cycles and done + 1 >= cycles:
                self._close()
                return
            if cycles and self.route.carry in ("late", "merged"):
                self._carry()  # a cycle counts only once its carry-overs are made
            if not cycles and self._stops_early(limit):
                return
            if spare and self._within(limit):
                spare -= 1
            self._subtotal(0.4)
        raise UnworkableError("The table does not converge.")

    def _round(self, strict):
        """The joints of one round, in batches that are balanced on one row."""
        nodes, order = list(self.nodes), self.route.order
        if order == "together":
            yield nodes
        elif order == "largest first" and not strict:
            for _ in nodes:
                self._carry(patient=True)
                yield [max(nodes, key=lambda node: abs(self._unbalanced(node)))]
        elif order == "in turn":
            yield from ([node] for node in nodes)
        else:
            self.rng.shuffle(nodes)
            while nodes:
                size = self.rng.choice((1, 1, 2))
                yield nodes[:size]
                del nodes[:size]
        if not self.nodes:
            yield []

    def _unbalanced(self, node, owed=()):
        ends = self.nodes[node]
        coming = sum(item.actual for item in owed if item.end in ends)
        return sum(self.totals[e] for e in ends) + coming - self.couples[node] - self.unseen[node]

    def _within(self, limit):
        """Whether the joints would be near enough balanced with every carry-over made."""
        return all(abs(self._unbalanced(node, self.owed)) <= limit for node in self.nodes)

    def _finished(self, limit):
        """Close the table, if that leaves it within the rule."""
        late = self.route.carry in ("supports last", "late", "merged")
        if self.route.ending == "carry-over":
            if not self._within(limit):
                return False
            self._carry()
        else:
            inner = [item for item in self.owed if item.end in self.node_of]
            if self._worst(inner if late or self.route.ending != "balance" else self.owed) > limit:
                return False
            if self.route.ending != "balance" or self._worst(self.owed) > limit:
                self._carry(supports_only=True)
        return self._worst(self.owed) <= limit

    def _worst(self, owed):
        """The largest unbalanced moment or carry-over not made."""
        by_end = [sum(abs(item.actual) for item in owed if item.end == e) for e in self.totals]
        return largest(map(self._unbalanced, self.nodes), by_end)

    def _close(self):
        """End after a set number of cycles; only the last balance may go without carry-overs."""
        if self.route.ending == "carry-over" or self.route.carry != "separate":
            self._carry()
        elif self.route.ending != "balance":
            self._carry(supports_only=True)

    def _stops_early(self, limit):
        slip = self.slip
        if not (slip and slip.kind == "stopped-early" and slip.site.table == self.index):
            return False
        plain = MATERIAL * (limit + 10.0**-self.places)
        if self.route.ending != "balance" or sum(abs(o.actual) > plain for o in self.owed) < 2:
            self._carry()
        worst = self._worst(self.owed)
        if worst <= plain or (worst > 3 * plain and slip.pick((False, True))):
            return False
        self.hand.note(slip, f"table {self.index} left with {worst:.3g}, the limit is {limit:.3g}")
        return True

    def _forget_couple(self):
        slip = self.slip
        if not (slip and slip.kind == "joint-couple-omitted" and self.index == 0):
            return
        scale = largest(self.totals.values(), self.couples.values())
        for node, couple in self.couples.items():
            if abs(couple) > 0.1 * scale and len(self.nodes[node]) > 1:
                self.couples[node] = 0.0
                self.hand.note(slip, f"the couple at {node} is left out")
        if not largest(self.totals.values(), self.couples.values()):
            raise UnworkableError("Nothing is left to distribute.")

    def _write(self, site, right, actual):
        allowed = tolerance(right, self.scale, self.places, terms=2)
        slip = self.hand.slips.get(STEP)
        if site.row == "carry-over" and slip and slip.kind in ("carry-over-omitted", "blank"):
            allowed = max(allowed, 0.6 * self.limit)  # one within the limit may be left unmade
        figure = self.hand.write(site, right, allowed, self.places, actual)
        self.totals[site.end] += figure.value
        return figure

    def _mistake_at(self, site, whole_joint=False):
        slip = self.slip
        if not slip or (slip.repeated and slip.kind != "carry-over-omitted"):
            return slip and slip.kind
        if slip.repeated:  # never carrying over to one support
            to_support = site.end == slip.site.end and far(site.end) not in self.node_of
            return slip.kind if to_support else None
        same = self.node_of.get(slip.site.end) == self.node_of[site.end] if whole_joint else False
        here = slip.site[:4] == site[:4] and (same or slip.site.end == site.end)
        return slip.kind if here else None

    def _balance(self, batch):
        turn, cells = next(self.turns), {}
        for node in batch:
            cells |= self._balance_joint(node, turn)
        if not any(_shows(figure) for figure in cells.values()):
            if cells:
                self.rows.append(Row("idle", cells))
            return
        joints = " and ".join(dict.fromkeys(end[0] for end in cells))
        self.rows.append(Row("balance", cells, joints))

    def _balance_joint(self, node, turn):
        only_new = self.route.balancing == "new arrivals"
        moment = self._unbalanced(node)
        # Rounded factors leave crumbs; they are swept up once they outweigh the new arrivals.
        if only_new and abs(moment - self.arrived[node]) <= max(
            abs(self.arrived[node]), 0.005 * self.scale
        ):
            moment = self.arrived[node]
        if abs(moment) < 0.5 * 10.0**-self.places:
            return {}
        self.arrived[node] = 0.0
        ends = [end for end in self.nodes[node] if self.factors[end]]
        cells = {}
        for end in ends:
            site = Site(STEP, self.index, "balance", turn, end)
            right = actual = -moment * self.factors[end]
            mistake = self._mistake_at(site, whole_joint=True)
            if mistake == "balance-sign":
                actual = -right
            elif mistake == "balance-one-end-only" and len(ends) > 1:
                # The one end gets its own share, or the whole of the moment.
                chosen, whole = self.slip.pick([(e, w) for e in ends for w in (False, True)])
                actual = 0.0 if end != chosen else -moment if whole else right
            cells[end] = self._write(site, right, actual)
            self._owe(site, cells[end].value)
        left = moment + sum(figure.value for figure in cells.values())
        if (
            only_new
            and self.hand.slips
            and abs(left) > 0.016 * abs(moment) + 2 * 10.0**-self.places
        ):
            self.unseen[node] += left
        return cells

    def _owe(self, site, balance):
        factor, target, mistake = self.scheme.carry[site.end], far(site.end), self._mistake_at(site)
        right = actual = balance * factor
        if mistake in CARRY_OVER_MISTAKES:
            actual = CARRY_OVER_MISTAKES[mistake](balance, factor)
        elif mistake == "carry-over-to-pin" and target in self.scheme.free:
            actual = balance / 2
        if right or actual:
            self.owed.append(Owed(target, right, actual))

    def _carry(self, patient=False, supports_only=False):
        """Write the carry-overs that are owed. Someone `patient` may leave some for later."""
        habit = self.route.carry
        if patient and habit in ("late", "merged") and self.rng.random() < 0.4:
            return
        due, later = [], []
        for item in self.owed:
            inner = item.end in self.node_of
            waits = inner if supports_only else patient and habit == "supports last" and not inner
            (later if waits else due).append(item)
        self.owed = later
        while due:
            firsts = {item.end: item for item in reversed(due)}
            taken = [item for item in due if habit != "late" or firsts[item.end] is item]
            due = [item for item in due if not any(item is other for other in taken)]
            self._carry_row(taken)

    def _carry_row(self, items):
        turn, cells = len(self.rows), {}
        for end in sorted({item.end for item in items}):
            right = sum(item.right for item in items if item.end == end)
            actual = sum(item.actual for item in items if item.end == end)
            site = Site(STEP, self.index, "carry-over", turn, end)
            cells[end] = figure = self._write(site, right, actual)
            if end in self.scheme.free and not right and self.route.balancing == "new arrivals":
                self.unseen[self.node_of[end]] += figure.value  # a free pin is not looked at again
            elif end in self.node_of:
                self.arrived[self.node_of[end]] += figure.value
        last = self.rows[-1]
        if (
            self.route.carry == "combined"
            and last.kind == "balance"
            and not cells.keys() & last.cells
        ):
            self.rows[-1] = Row("combined", last.cells | cells, last.joints)
        else:
            shows = any(_shows(figure) for figure in cells.values())
            self.rows.append(Row("carry-over" if shows else "idle", cells))

    def _subtotal(self, chance):
        if not self.route.subtotals or self.rng.random() >= chance:
            return
        if self.route.ending == "carry-over":
            self._carry(patient=True)
        if self.rows[-1].kind != "subtotal":
            cells = {e: self.hand.decimal(total, self.places) for e, total in self.totals.items()}
            self.rows.append(Row("subtotal", cells))

    def written(self):
        """The rows worth writing: none that rounds to nothing, and no subtotal at the foot."""
        rows = [row for row in self.rows if row.kind != "idle"]
        while rows[-1].kind == "subtotal":
            rows.pop()
        return rows


def _shows(figure):
    return any(digit in figure.text for digit in "123456789")
