"""How a simulated student writes numbers down: rounding them, and now and then slipping."""

from typing import NamedTuple

STYLES = ("2 places", "3 places", "3 figures", "4 figures")


class Slip(NamedTuple):
    step: str
    name: str
    change: float
    used: bool  # a miscopied figure is written, but the right one is carried on


class Pen:
    def __init__(self, style="4 figures", *, keeps_digits=False, slip=None, mistake=None):
        self.style, self.keeps_digits, self.slip, self.mistake = style, keeps_digits, slip, mistake
        self.texts = {}  # by step, then by name
        self.numbers = {}
        self.valid = {}  # what other valid routes would have given, by step and name

    def text(self, value):
        digits, kind = self.style.split()
        if kind == "places":
            return f"{value:.{digits}f}"
        before = int(f"{value:e}".partition("e")[2]) + 1
        return f"{round(value, int(digits) - before):.{min(max(int(digits) - before, 0), 6)}f}"

    def write(self, step, name, value, shown=None):
        """The number that later work will use. `shown` turns it into the number written."""
        slips = self.slip is not None and self.slip[:2] == (step, name)
        slipped = value + self.slip.change if slips else value
        self.numbers.setdefault(step, {})[name] = slipped
        self.texts.setdefault(step, {})[name] = self.text(shown(slipped) if shown else slipped)
        carried = slipped if slips and self.slip.used else value
        return carried if self.keeps_digits else float(self.text(carried))

    def makes(self, mistake):
        return self.mistake == mistake
