"""Which trees suit a problem."""

import math

from roomswap.engine.proofs.frontier import Tree
from roomswap.engine.supervisor import Supervisor
from roomswap.model.model import Model

# Up to this size a proof takes seconds.
_QUICK_ROOMS = 16
# Chains go through so many layouts in seconds, and so many in an hour.
_FEW_LAYOUTS, _TOO_MANY_LAYOUTS = 2 * 10**10, 2 * 10**13
# The other tree has better bounds, so a cap must leave so many times fewer layouts.
_FEWER = 100
# Chains keep a table for each move, and take n³ steps to bound the corrections for two.
_MOST_ROOMS, _MOST_CELLS = 1000, 2**23


def _layouts_by_chains(model: Model) -> float:
    """About how many keep the cap. It is infinite where chains cannot serve, or have nothing to gain."""
    m, n, cap = model.part_count, model.room_count, model.rules.cap
    if cap is None or (cap > 1 and n > _MOST_ROOMS) or cap * n * n > _MOST_CELLS:
        return math.inf
    layouts = math.comb(m, cap) * math.perm(cap + n - m, cap)
    return layouts if layouts * _FEWER <= math.perm(n, m) else math.inf


def may_be_quick(model: Model) -> bool:
    return model.room_count <= _QUICK_ROOMS or _layouts_by_chains(model) <= _FEW_LAYOUTS


def trees_for(model: Model, supervisor: Supervisor) -> list[Tree]:
    """Where chains may not end in time, the other tree raises the bound meanwhile."""
    with supervisor.loading():
        from roomswap.engine.proofs.branching import Placings
        from roomswap.engine.proofs.chains import Chains
    layouts = _layouts_by_chains(model)
    if layouts <= _FEW_LAYOUTS:
        return [Chains(model)]
    return [Placings(model), Chains(model)] if layouts <= _TOO_MANY_LAYOUTS else [Placings(model)]
