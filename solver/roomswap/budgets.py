"""What each further move is worth."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from threading import Event

from numpy.typing import ArrayLike

from roomswap.engine import enumeration
from roomswap.errors import InputError
from roomswap.problem import Problem, model_of, with_cap
from roomswap.result import Progress, Result
from roomswap.searching import check_options, search

_DEFAULT_MOST = 10
_DEFAULT_SECONDS = 4.0
# Below this many rooms, the search for each cap converges long before its share of the default time is up.
_SMALL = 20
_ROUND_CAPS = [
    *range(1, 10),
    *(cap * scale for scale in (1, 10, 100) for cap in (10, 15, 20, 25, 30, 40, 50, 60, 80)),
]
# With `most=None`, this share of the time goes to an uncapped search, whose moves give the largest cap.
_SHARE_FOR_NO_CAP = 0.2


def _round_caps(fewest: int, most: int, own: int | None) -> list[int]:
    """The caps to try: the fewest, the most, the problem's own, and round numbers in between.

    Round numbers below a hundredth of `most` are left out, since they would not show on the curve of savings.
    """
    caps = {cap for cap in _ROUND_CAPS if 100 * cap >= most} | {fewest, most, own or fewest}
    return sorted(cap for cap in caps if fewest <= cap <= most)


@dataclass
class _Series:
    """Searches that share one time limit. Time that one saves or overruns is spread over the later ones."""

    budget: float
    iterations: int | None
    seed: int | None
    workers: int | None
    progress: Callable[[Progress], object] | None
    stop: Event | None
    spent: float
    share_done: float = 0.0
    swaps: int = 0

    def search(self, problem: Problem, share: float) -> Result:
        def report(state: Progress) -> None:
            if self.progress:
                seconds, swaps = self.spent + state.seconds, self.swaps + state.iterations
                done = self.share_done + share * state.share
                self.progress(replace(state, seconds=seconds, iterations=swaps, share=done))

        seconds = max(0.0, self.budget - self.spent) * share / max(share, 1 - self.share_done)
        result = search(
            problem,
            seconds=seconds,
            iterations=self.iterations,
            seed=self.seed,
            workers=self.workers,
            progress=report,
            stop=self.stop,
        )
        self.spent += result.seconds
        self.swaps += result.iterations
        self.share_done += share
        return result


def savings(
    problem: Problem,
    most: int | None = _DEFAULT_MOST,
    *,
    seconds: float | None = None,
    seed: int | None = None,
    workers: int | None = None,
    progress: Callable[[Progress], object] | None = None,
    stop: Event | None = None,
    start: ArrayLike | None = None,
) -> dict[int, Result]:
    """Search for the best layout under each cap on moves, in place of the problem's own cap.

    Args:
        problem: The problem to solve. Moves are counted from its `today`.
        most: The largest cap to try. With None, round caps cover the whole range, up to the moves of the best
            layout that is found with no cap.
        seconds: A limit on the time for all caps together, without compiling. By default 4.
        seed: The seed of each search. By default new ones are drawn.
        workers: How many threads search. By default one for each usable core.
        progress: Called in the caller's thread with a Progress, about ten times a second.
        stop: Any thread may set this event to end early. The caps not yet begun are then left out.
        start: A good layout, if one is known. No cap that allows it gets a worse one.

    Returns:
        The best layout found for each cap, in rising order. Caps that the other rules make impossible, or
        that allow no move, are left out.

    Raises:
        InputError: If an option is out of range, the problem is a Site, or NUMBA_DISABLE_JIT is set.
    """
    check_options(seconds)
    if not model_of(problem).has_fixed_rooms:
        raise InputError(
            "on a site any swap may shift everyone, so there are no savings for each cap on moves."
        )
    if most is not None and (not isinstance(most, int) or most < 1):
        raise InputError(f"the largest cap must be a whole number from 1, not {most!r}.")
    began, free = time.perf_counter(), with_cap(problem, None, problem.today)
    model, m, n = model_of(free), len(problem.today), len(problem.rooms)
    moves, layout, best = model.rules.moves, free.start, model.beginning(start)
    cost, least = model.cost(layout), model.cost(best)
    limit = 30 * n**3 if seconds is None and enumeration.MOST_ROOMS < n < _SMALL else None
    budget = _DEFAULT_SECONDS if seconds is None else seconds
    series = _Series(budget, limit, seed, workers, progress, stop, time.perf_counter() - began)
    # One department can move alone only into an empty room.
    fewest = max(moves(layout), 1 if n > m else 2)
    if most is None:
        uncapped = series.search(with_cap(free, None, best), _SHARE_FOR_NO_CAP)
        best, least = uncapped.assignment, uncapped.cost
        caps = _round_caps(fewest, max(moves(best), min(m, _DEFAULT_MOST)), problem.rules.max_moves)
    else:
        caps = list(range(fewest, min(most, m) + 1))
    found, share = dict[int, Result](), (1 - series.share_done) / max(1, len(caps))
    for cap in caps:
        if stop and stop.is_set():
            break
        if moves(best) <= cap and least < cost:
            layout, cost = best, least
        if series.spent < budget:
            found[cap] = series.search(with_cap(free, cap, layout), share)
        else:
            found[cap] = Result(cost, layout.copy(), "best found", layout.copy(), cost, seed=seed)
        layout, cost = found[cap].assignment, found[cap].cost
    return found
