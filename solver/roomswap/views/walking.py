"""How a layout changes the walking of each department and each pair, by the user's own trips."""

from functools import lru_cache

import numpy as np

from roomswap.basics.arithmetic import readable
from roomswap.basics.arrays import Array
from roomswap.basics.names import listed
from roomswap.draft.draft import Draft
from roomswap.problem import Problem, model_of
from roomswap.views import cost_table, figures

# Among more departments, the tables of all pairs would take too long, and nobody would read the result.
_MOST_COMPARED = 1000
_MOST_PAIRS, _MOST_NAMES = 3, 6


def _pair_costs(problem: Problem, layout: Array) -> Array:
    """The cost from each department to each other. The diagonal has inner trips, unless they are assumed."""
    model = model_of(problem)
    if not model.split:
        return np.asarray(problem.flow.astype(float) * cost_table.distances(problem, layout).astype(float))
    costs = model.split.costs(model.terms.B, layout)
    costs[model.split.assumed, model.split.assumed] = 0
    return costs


@lru_cache(maxsize=1)
def _pair_costs_today(problem: Problem) -> Array:
    return _pair_costs(problem, problem.today)


def is_walking(draft: Draft, problem: Problem) -> bool:
    """Whether the flows are trips. A share of ratings or of negative flows would mean nothing."""
    return problem.flow.min() >= 0 and not draft.has_ratings


class Walking:
    """A department's walking is all its trips, in and out, times their distances."""

    def __init__(self, draft: Draft, problem: Problem, layout: Array) -> None:
        self._names, self.is_walking = problem.departments, is_walking(draft, problem)
        self._before, self._after = _pair_costs_today(problem), _pair_costs(problem, layout)
        self._of_departments = [
            (costs.sum(0) + costs.sum(1) - costs.diagonal()).tolist() for costs in (self._before, self._after)
        ]

    @classmethod
    def since_today(cls, draft: Draft, problem: Problem, layout: Array) -> "Walking | None":
        can_be_compared = problem.has_today and len(problem.departments) <= _MOST_COMPARED
        return cls(draft, problem, layout) if can_be_compared else None

    def _change(self, before: float, after: float) -> str:
        if not (saved := figures.saving(before, after)):
            return "same"
        share = figures.percent_saved(before, after) if self.is_walking else None
        amount = readable(abs(saved)) if not share else "<1 %" if abs(share) < 1 else f"{abs(share):.0f} %"
        return f"{amount} {'less' if saved > 0 else 'more'}"

    def of(self, department: int) -> str:
        before, after = (each[department] for each in self._of_departments)
        return self._change(before, after)

    def loses(self, department: int) -> bool:
        before, after = self._of_departments
        return figures.saving(before[department], after[department]) < 0

    def winners_and_losers(self) -> list[str]:
        return list(filter(None, [self.pairs_that_gain(), self.who_loses()]))

    def pairs_that_gain(self) -> str:
        before, after = (np.triu(costs + costs.T, 1) for costs in (self._before, self._after))
        best = np.argsort((after - before).ravel(), kind="stable")[:_MOST_PAIRS]
        pairs = [
            f"{self._names[i]} with {self._names[j]} (saves {readable(before[i, j] - after[i, j], 4)})"
            for i, j in zip(*np.divmod(best, len(before)), strict=True)
            if figures.saving(float(before[i, j]), float(after[i, j])) > 0
        ]
        if len(pairs) == 1:
            return f"Only {pairs[0]} gains."
        return f"The pairs that gain most are {listed(pairs)}." if pairs else ""

    def who_loses(self) -> str:
        before, after = self._of_departments
        losers = sorted(filter(self.loses, range(len(before))), key=lambda k: before[k] - after[k])
        words = "walks further" if self.is_walking else "is worse off"
        if not losers:
            return f"Nobody {words} than before."
        changes = [f"{self._names[k]} ({self.of(k)})" for k in losers]
        return f"Who {words} than before: {listed(changes, _MOST_NAMES)}."
