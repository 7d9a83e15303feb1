"""Systems of units."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Units:
    force: str
    length: str

    @property
    def moment(self) -> str:
        return f"{self.force}·{self.length}"

    @property
    def intensity(self) -> str:
        return f"{self.force}/{self.length}"
