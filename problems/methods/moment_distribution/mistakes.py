"""The mistakes that feedback names."""

from problems.marking.findings import Mistake
from problems.methods.frames.fixed_end_mistakes import FIXED_END_MISTAKES

IGNORES_INERTIA = Mistake("stiffness-ignores-inertia", "Stiffness without I")
DF_SWAPPED = Mistake("df-swapped", "Factors swapped")
MODIFIED_STIFFNESS = Mistake("modified-stiffness-misused", "3EI/L misused")
OVERHANG_STIFFNESS = Mistake("overhang-given-stiffness", "Overhang given stiffness")

BALANCE_SIGN = Mistake("balance-sign", "Sign of a balance")
ONE_END_ONLY = Mistake("balance-one-end-only", "Balance from or to one end only")
COUPLE_OMITTED = Mistake("joint-couple-omitted", "Joint couple left out")
CARRY_SIGN = Mistake("carry-over-sign", "Sign of a carry-over")
NOT_HALVED = Mistake("carry-over-not-halved", "Carry-over not halved")
CARRY_OMITTED = Mistake("carry-over-omitted", "Carry-over left out")
CARRY_TO_PIN = Mistake("carry-over-to-pin", "Carry-over to a free pin")
STOPPED_EARLY = Mistake("stopped-early", "Stopped early", limited=False)

SWAY_IGNORED = Mistake("sway-ignored", "Sway ignored", limited=False)
SWAY_RATIO = Mistake("sway-moments-ratio", "Sway moments out of proportion")
BEAM_ROTATION = Mistake("sway-beam-rotation-omitted", "Rotation of the beam left out")
OMITS_LOAD = Mistake("holding-force-omits-load", "Holding force without a load")
FACTOR_SIGN = Mistake("sway-factor-sign", "Sign of the sway factor")
FACTOR_INVERTED = Mistake("sway-factor-inverted", "Sway factor upside down")

ALL = (*FIXED_END_MISTAKES, *(m for m in list(globals().values()) if isinstance(m, Mistake)))
