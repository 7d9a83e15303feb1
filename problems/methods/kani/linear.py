"""A weighted sum of named quantities, which serves both the key and a student's values."""

from collections.abc import Mapping
from typing import NamedTuple

from problems.marking.values import ZERO, Rule, Value, Version, exact, scaled, total


class Linear(NamedTuple):
    """A name that has no value counts as zero."""

    weights: Mapping[str, float]
    constant: float = 0.0

    def of(self, numbers: Mapping[str, float]) -> float:
        terms = (weight * numbers.get(name, 0.0) for name, weight in self.weights.items())
        return self.constant + sum(terms)

    def value(self, values: Mapping[str, Value]) -> Value:
        terms = (scaled(values.get(name, ZERO), weight) for name, weight in self.weights.items())
        return total(exact(self.constant), *terms)

    def times(self, factor: float) -> "Linear":
        return combined((self, factor))


def combined(*parts: tuple[Linear, float]) -> Linear:
    weights: dict[str, float] = {}
    for part, factor in parts:
        for name, weight in part.weights.items():
            weights[name] = weights.get(name, 0.0) + factor * weight
    constant = sum(factor * part.constant for part, factor in parts)
    return Linear({name: weight for name, weight in weights.items() if weight}, constant)


def constant(number: float) -> Rule:
    """A rule that takes no notice of its needs."""
    return lambda *_: number


def or_mistaken(value: Value, number: float) -> Value:
    """The value, or what an error that has been charged already would make of it."""
    return value._replace(others=(*value.others, Version(number, True)))
