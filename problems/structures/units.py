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

    @property
    def customary(self) -> bool:
        """Whether these are US units, in which sections are in inches and stresses in ksi."""
        return self.length in ("ft", "in")


SYSTEMS = {
    name: Units(*name.split("-"))
    for name in ("kN-m", "N-m", "N-mm", "t-m", "kip-ft", "kip-in", "lb-ft")
}
DEFAULT_SYSTEM = "kN-m"
