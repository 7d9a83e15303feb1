"""The steps that are marked, and the mistakes that are named."""

from problems.marking.findings import Mistake, Role, Step

COUNTS, STATIC, KINEMATIC, STABILITY = "counts", "static", "kinematic", "stability"
STEPS = (
    Step(COUNTS, "Counts", 30, Role.OPENING),
    Step(STATIC, "Static indeterminacy", 30, Role.FINAL),
    Step(KINEMATIC, "Kinematic indeterminacy", 25, Role.FINAL),
    Step(STABILITY, "Stability", 15, Role.FINAL),
)

SUPPORTS_COUNTED = Mistake("supports-counted", "Supports counted in place of reactions")
SUPPORTS_NOT_JOINTS = Mistake("supports-not-joints", "Supports left out of the joints")
HINGE_COUNTED_ONCE = Mistake("hinge-counted-once", "Each hinge counted as one release")
RELEASES_IGNORED = Mistake("releases-ignored", "Releases left out")
WRONG_FORMULA = Mistake("wrong-formula", "The formula for another kind of structure")
AXIAL_IGNORED = Mistake("axial-reactions-ignored", "Reactions along the beam left out")
DEPENDENT = Mistake("dependent-constraints", "A freedom taken away twice")
COUNT_AS_PROOF = Mistake(
    "count-taken-as-proof", "Stability judged by the count alone", limited=False
)
MISTAKES = (
    SUPPORTS_COUNTED,
    SUPPORTS_NOT_JOINTS,
    HINGE_COUNTED_ONCE,
    RELEASES_IGNORED,
    WRONG_FORMULA,
    AXIAL_IGNORED,
    DEPENDENT,
    COUNT_AS_PROOF,
)
