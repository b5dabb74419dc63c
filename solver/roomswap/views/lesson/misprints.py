"""Where the gains that the paper prints for its own examples differ from the exact ones."""

import math
from typing import NamedTuple

from roomswap.stepper import Stepper


class _Misprint(NamedTuple):
    """A gain that the paper misprints. `size`, `cost` and `exact` identify its table. Rows count from 1."""

    size: int
    cost: float
    pair: tuple[int, int]
    exact: float
    printed: float


# Only the printed gains that are off by more than 0.015 are listed.
_MISPRINTS = (
    _Misprint(5, 2.5327, (1, 2), 0.1220, 0.08),
    _Misprint(5, 2.1667, (3, 5), -0.3660, -0.33),
    _Misprint(5, 1.8333, (2, 4), -0.7440, -0.77),
    _Misprint(5, 1.8333, (4, 5), -0.3660, -0.35),
    _Misprint(7, 9.1962, (4, 6), -0.5359, -0.56),
)


def _applies(misprint: _Misprint, stepper: Stepper) -> bool:
    first, second = misprint.pair
    return (
        len(stepper.problem.rooms) == misprint.size
        and math.isclose(stepper.cost, misprint.cost, abs_tol=1e-4)
        and math.isclose(stepper.gain(first - 1, second - 1), misprint.exact, abs_tol=1e-4)
    )


def note(stepper: Stepper) -> str:
    """One line for a reader who has the paper at hand, or nothing."""
    found = [
        f"gain({each.pair[0]},{each.pair[1]}) as {each.printed:.2f}, not {each.exact:.2f}"
        for each in _MISPRINTS
        if _applies(each, stepper)
    ]
    if not found:
        return ""
    return f"The paper prints {', and '.join(found)}: it worked to two decimals."
