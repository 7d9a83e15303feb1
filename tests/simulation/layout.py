"""Typing the working out as an answer sheet."""

import csv
import io
import random

from tests.simulation.student import asked_steps

LABELS = {
    "end": ("End", "Member", "end", "Member end", "ENDS"),
    "joint": ("Joint", "Joints", "joint"),
    "K": ("K", "Stiffness", "k"),
    "DF": ("DF", "D.F.", "df", "Distribution factor", "Distribution factors"),
    "COF": ("COF", "C.O.F.", "Carry-over factor"),
    "FEM": ("FEM", "F.E.M.", "fem", "Fixed-end moments", "FEM {n}"),
    "couple": ("Couple", "couple", "COUPLE"),
    "balance": ("Bal", "Dist", "Balance {joints}", "bal. {n}", "Distribute", "Step {n}"),
    "carry-over": ("CO", "C.O.", "C.O. {n}", "Carry-over", "carry over", "co"),
    "combined": ("Bal + CO", "Balance {joints} and C.O.", "Dist & CO", "Cycle {n}"),
    "subtotal": ("Subtotal", "Total", "Sum", "Sub-total"),
    "sum": ("Sum", "Total", "SUM", "Σ", "Totals"),
    "R": ("R", "r"),
    "F": ("F", "f"),
    "k": ("k", "K"),
    "final": ("Final", "FINAL", "Final moments", "final"),
    "sway": ("Sway {n}", "SWAY {n}", "sway{n}"),
}
END_NAMES = ("{}{}", "{}{}", "{}-{}", "M_{}{}")
WORKING = ("balance", "carry-over", "combined", "subtotal")
UNLABELLED = {"working unlabelled": WORKING, "none": (*WORKING, "DF", "FEM", "sum")}
FACTOR_ROWS = ("K", "DF", "COF")


def as_csv(lines):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(lines)
    return text.getvalue()


class Layout:
    def __init__(self, working):
        self.working, self.route, self.frame = working, working.route, working.frame
        rng = random.Random(self.route.seed)
        varied = self.route.labels == "varied"
        self.labels = {k: rng.choice(v) if varied else v[0] for k, v in LABELS.items()}
        self.labels |= dict.fromkeys(UNLABELLED.get(self.route.labels, ()), "")
        self.end_name = rng.choice(END_NAMES) if varied else END_NAMES[0]
        self.order = list(self.frame.ends)
        if self.route.shuffled:
            rng.shuffle(self.order)
        self.typed = set(asked_steps(self.frame.data))
        if self.route.given_copied:
            self.typed |= set(self.frame.data.get("given", ()))

    def lines(self):
        working, lines = self.working, []
        if working.declared:
            lines.append(["Positive", "clockwise" if working.sign > 0 else "counterclockwise"])
        first = self._columns(0)
        for index, rows in enumerate(working.tables):
            rows = [row for row in rows if self._step(index, row) in self.typed]
            if index and not rows:
                continue
            columns = self._columns(index)
            if index:
                lines.append([self.labels["sway"].format(n=index)])
            lines += self._table(index, rows, columns)
        for row in working.closing:
            if self._step(0, row) in self.typed:
                # The finals stand under the last table's heads, or under heads of their own.
                whole = row.kind == "final" and len(row.cells) > len(working.schemes[0].ends)
                heads = [end for end in self.order if end in row.cells] if whole else first
                if row.kind == "final" and columns != heads:
                    lines.append(self._heads(heads))
                lines.append(self._line(row, heads))
        return lines

    def _step(self, index, row):
        if row.kind in FACTOR_ROWS:
            return "distribution_factors"
        return {
            "FEM": "sway_moments" if index else "fixed_end_moments",
            "sum": "sums" if self.working.closing else "final_moments",
            "R": "holding_forces",
            "F": "holding_forces",
            "k": "sway_factor",
            "final": "final_moments",
        }.get(row.kind, "distribution")

    def _columns(self, index):
        ends = [end for end in self.order if end in self.working.schemes[index].ends]
        return [end for end in ends if not (self.route.zero_columns_left_out and self._idle(end))]

    def _idle(self, end):
        """A pin, a tip or a support at which no moment is ever written."""
        frame = self.frame
        if any(end in ends and len(ends) > 1 for ends in frame.nodes.values()):
            return False
        rows = (row for rows in (*self.working.tables, self.working.closing) for row in rows)
        cells = (row.cells[end] for row in rows if row.kind not in FACTOR_ROWS and end in row.cells)
        return not any(cell.value or float(cell.text or 0) for cell in cells)

    def _heads(self, columns):
        names = (self.end_name.format(*end) if len(end) == 2 else end for end in columns)
        return [self.labels["end"], *names]

    def _table(self, index, rows, columns):
        couples = {} if index else {j: c for j, c in self.working.couples.items() if c}
        own_columns = list(couples) if self.route.couples == "column" else []
        heads = columns + own_columns
        lines = [[self.labels["joint"], *(end[0] for end in heads)]] if self.route.joint_row else []
        lines.append(self._heads(heads))
        counts = {}
        for row in rows:
            counts[row.kind] = counts.get(row.kind, 0) + 1
            line = self._line(row, columns, counts[row.kind])
            if row.kind == "FEM" and couples:
                if self.route.couples == "row":
                    under = {next(e for e in columns if e[0] == j): c for j, c in couples.items()}
                    cells = (f"{under[end]:g}" if end in under else "" for end in columns)
                    lines.append([self.labels["couple"], *cells])
                line += [f"{couples[joint]:g}" for joint in own_columns]
                couples = {}
            lines.append(line)
        return lines

    def _line(self, row, columns, count=1):
        label = self.labels[row.kind].format(n=count, joints=row.joints)
        if row.kind in ("R", "F", "k"):
            return [label, *(figure.text for figure in row.cells.values())]
        texts = [row.cells[end].text if end in row.cells else "0" for end in columns]
        if row.kind not in FACTOR_ROWS and self.route.plus_signs:
            texts = [f"+{text}" if float(text or 0) > 0 else text for text in texts]
        nonzero = [any(digit in text for digit in "123456789") for text in texts]
        if not self.route.zeros_written and any(nonzero) and row.kind not in ("sum", "final"):
            texts = [text if shows else "" for text, shows in zip(texts, nonzero, strict=True)]
        return [label, *texts]
