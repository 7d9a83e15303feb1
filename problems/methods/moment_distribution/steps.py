"""The steps that are marked, and their weights."""

from problems.marking.findings import Role, Step

FACTORS = "distribution_factors"
FIXED_END = "fixed_end_moments"
DISTRIBUTION = "distribution"
SUMS = "sums"
SWAY_MOMENTS = "sway_moments"
HOLDING = "holding_forces"
SWAY_FACTOR = "sway_factor"
FINALS = "final_moments"

NO_SWAY = "no-sway"
SWAY = "sway"

SCHEMES = {
    NO_SWAY: (
        Step(FACTORS, "Distribution factors", 20, Role.OPENING),
        Step(FIXED_END, "Fixed-end moments", 25, Role.OPENING),
        Step(DISTRIBUTION, "Distribution", 30),
        Step(FINALS, "Final moments", 25, Role.FINAL),
    ),
    SWAY: (
        Step(FACTORS, "Distribution factors", 15, Role.OPENING),
        Step(FIXED_END, "Fixed-end moments", 15, Role.OPENING),
        Step(DISTRIBUTION, "Distribution", 20),
        Step(SUMS, "Sums", 5),
        Step(SWAY_MOMENTS, "Sway moments", 10),
        Step(HOLDING, "Holding forces", 10),
        Step(SWAY_FACTOR, "Sway factor", 10),
        Step(FINALS, "Final moments", 15, Role.FINAL),
    ),
}
