"""The keys of a problem file that belong to Kani's method."""

from typing import Self

from pydantic import Field, model_validator

from problems.methods.method import Options, Problem
from problems.structures.structure import Structure


class Stop(Options):
    """When a student may stop iterating."""

    cycles: int | None = Field(None, ge=1, le=20, strict=True)
    within: float = Field(1.0, ge=0.01, le=50)  # per cent of the largest starting moment

    @model_validator(mode="after")
    def _one_rule(self) -> Self:
        if self.cycles and "within" in self.model_fields_set:
            raise ValueError("takes either 'cycles' or 'within', not both")
        return self

    @property
    def limit(self) -> float:
        return self.within / 100

    def __str__(self) -> str:
        settled = (
            f"once another cycle would change no contribution by more than {self.within:g} % of "
            "the largest fixed-end, restraint or storey moment"
        )
        if not self.cycles:
            return f"You may stop {settled}."
        return f"Stop after {self.cycles} cycle{'s' * (self.cycles > 1)}, or sooner {settled}."


class KaniOptions(Options):
    stop: Stop = Stop()


def stop_of(problem: Problem[Structure]) -> Stop:
    assert isinstance(problem.options, KaniOptions)
    return problem.options.stop
