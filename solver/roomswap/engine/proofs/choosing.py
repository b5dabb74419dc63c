"""Which trees suit a problem."""

import math

from roomswap.engine.proofs.frontier import Tree
from roomswap.engine.supervisor import Supervisor
from roomswap.model.model import Model

# Up to this size a proof takes seconds.
_QUICK_ROOMS = 16
# The tree of chains gets through about the first number of layouts in seconds, and the second in an hour.
_FEW_LAYOUTS, _TOO_MANY_LAYOUTS = 2 * 10**10, 2 * 10**13
# `Placings` has better bounds, so chains are used only if the cap divides the layouts by at least this.
_FEWER = 100
# Size limits for chains: they keep an n × n table for each move, and with a cap of 2 or more they take n³
# steps to bound the corrections.
_MOST_ROOMS, _MOST_CELLS = 1000, 2**23


def _layouts_by_chains(model: Model) -> float:
    """About how many layouts keep the cap. Infinite where chains cannot be used, or have nothing to gain."""
    m, n, cap = model.part_count, model.room_count, model.rules.cap
    if cap is None or (cap > 1 and n > _MOST_ROOMS) or cap * n * n > _MOST_CELLS:
        return math.inf
    layouts = math.comb(m, cap) * math.perm(cap + n - m, cap)
    return layouts if layouts * _FEWER <= math.perm(n, m) else math.inf


def may_be_quick(model: Model) -> bool:
    return model.room_count <= _QUICK_ROOMS or _layouts_by_chains(model) <= _FEW_LAYOUTS


def trees_for(model: Model, supervisor: Supervisor) -> list[Tree]:
    """The trees to search. Where `Chains` may not end in time, `Placings` raises the bound meanwhile."""
    with supervisor.loading():
        from roomswap.engine.proofs.branching import Placings
        from roomswap.engine.proofs.chains import Chains
    layouts = _layouts_by_chains(model)
    if layouts <= _FEW_LAYOUTS:
        return [Chains(model)]
    return [Placings(model), Chains(model)] if layouts <= _TOO_MANY_LAYOUTS else [Placings(model)]
