"""The steps that are marked, and the mistakes that feedback names."""

from problems.marking.findings import Mistake, Role, Step

CENTROID = "centroid"
SECOND_MOMENT = "second_moment"
ELASTIC_MODULUS = "elastic_modulus"
EQUAL_AREA_AXIS = "equal_area_axis"
PLASTIC_MODULUS = "plastic_modulus"
SHAPE_FACTOR = "shape_factor"
YIELD_MOMENT = "yield_moment"
PLASTIC_MOMENT = "plastic_moment"

STEPS = (
    Step(CENTROID, "Centroid", 10, Role.OPENING),
    Step(SECOND_MOMENT, "Second moment of area", 20, Role.OPENING),
    Step(ELASTIC_MODULUS, "Elastic modulus", 10),
    Step(EQUAL_AREA_AXIS, "Equal-area axis", 10, Role.OPENING),
    Step(PLASTIC_MODULUS, "Plastic modulus", 20, Role.OPENING),
    Step(SHAPE_FACTOR, "Shape factor", 15, Role.FINAL),
    Step(YIELD_MOMENT, "Yield moment", 5, Role.FINAL),
    Step(PLASTIC_MOMENT, "Plastic moment", 10, Role.FINAL),
)

MID_DEPTH = Mistake("axis-at-mid-depth", "Axis taken at mid-depth")
NO_PARALLEL_AXES = Mistake("parallel-axis-omitted", "Parallel-axis terms left out")
NEARER_FIBRE = Mistake("nearer-fibre", "Distance to the nearer face")
WHOLE_DEPTH = Mistake("whole-depth", "I divided by the whole depth")
AXIS_AT_CENTROID = Mistake("plastic-axis-at-centroid", "Plastic axis taken at the centroid")
ONE_HALF = Mistake("one-half-only", "Only one half of the section")
INVERTED = Mistake("shape-factor-inverted", "Shape factor upside down")
OTHER_MODULUS = Mistake("moduli-swapped", "The other modulus used")
MOMENT_UNITS = Mistake("moment-units", "Moment in other units")

MISTAKES = (
    MID_DEPTH,
    NO_PARALLEL_AXES,
    NEARER_FIBRE,
    WHOLE_DEPTH,
    AXIS_AT_CENTROID,
    ONE_HALF,
    INVERTED,
    OTHER_MODULUS,
    MOMENT_UNITS,
)
