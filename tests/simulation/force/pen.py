"""How the simulated student writes numbers, and where one slip is made."""

from dataclasses import dataclass, field

NOTICEABLE = 0.15  # of the largest number of its kind: a smaller one is never the slip


@dataclass
class Pen:
    figures: int
    keeps_digits: bool  # later work uses the calculator's value, not the one written
    slip: tuple | None = None  # (step, kind, name)
    slip_factor: float = 1.0
    slip_is_used: bool = True  # or else it is only miscopied
    numbers: dict = field(default_factory=dict)

    def write(self, place, value):
        """Returns the value that later work uses."""
        value = float(value)
        written = value * self.slip_factor if place == self.slip else value
        self.numbers[place] = written
        used = written if self.slip_is_used else value
        return used if self.keeps_digits else float(self.text(used))

    def text(self, value):
        return f"{value + 0.0:.{self.figures}g}"

    def shown(self, place, factor=1.0):
        return self.text(factor * self.numbers[place])

    def noticeable(self):
        largest = {}
        for (step, kind, _), value in self.numbers.items():
            largest[step, kind] = max(largest.get((step, kind), 0.0), abs(value))
        return [
            place
            for place, value in self.numbers.items()
            if abs(value) > NOTICEABLE * largest[place[:2]]
        ]
