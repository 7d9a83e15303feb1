"""The steps that are marked."""

from problems.marking.findings import Role, Step

REDUNDANTS = "redundants"
RELEASED = "released_forces"
UNIT = "unit_forces"
FLEXIBILITIES = "flexibilities"
PRODUCTS = "products"
DEFLECTIONS = "deflections"
COMPATIBILITY = "compatibility"
VALUES = "redundant_forces"
FINAL = "final_forces"

TRUSS, BENDING = "truss", "bending"

_CHOICE = Step(REDUNDANTS, "Choice of redundants", 5, Role.OPENING)
SCHEMES = {
    BENDING: (
        _CHOICE,
        Step(DEFLECTIONS, "Deflections", 45, Role.OPENING),
        Step(COMPATIBILITY, "Compatibility", 15),
        Step(VALUES, "Redundants", 15),
        Step(FINAL, "Final forces", 25, Role.FINAL),
    ),
    TRUSS: (
        _CHOICE,
        Step(RELEASED, "Forces in the released truss", 20, Role.OPENING),
        Step(UNIT, "Forces from the unit loads", 20, Role.OPENING),
        Step(FLEXIBILITIES, "Flexibilities and extensions", 5, Role.OPENING),
        Step(PRODUCTS, "Products", 10),
        Step(DEFLECTIONS, "Deflections", 5),
        Step(COMPATIBILITY, "Compatibility", 10),
        Step(VALUES, "Redundants", 10),
        Step(FINAL, "Final forces", 20, Role.FINAL),
    ),
}
# The steps whose values depend on which redundants are chosen.
WORKING = (RELEASED, UNIT, PRODUCTS, DEFLECTIONS, COMPATIBILITY, VALUES)
