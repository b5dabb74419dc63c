"""The signs that stand before a gain."""

from roomswap.problem import model_of
from roomswap.stepper import Stepper

BEST, TIE, BARRED = "▶", "▷", "×"


def of(stepper: Stepper, i: int, j: int) -> str:
    """BARRED, BEST, TIE for a swap that saves as much as the best within rounding, or nothing."""
    if stepper.objection(i, j):
        return BARRED
    best, slack, gain = stepper.best(), model_of(stepper.problem).slack, stepper.gain(i, j)
    if best is None or gain <= 0:
        return ""
    if {i, j} == {best.first, best.second}:
        return BEST
    return TIE if abs(gain - best.gain) <= slack[best.first] + slack[best.second] else ""
