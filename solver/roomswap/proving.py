"""Proofs that a layout is the best there is."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from threading import Event

from numpy.typing import ArrayLike

from roomswap.basics.arrays import Array
from roomswap.engine import enumeration
from roomswap.engine.proofs.choosing import may_be_quick
from roomswap.engine.proofs.proof import Proof
from roomswap.engine.supervisor import Supervisor
from roomswap.model.deadline import Deadline
from roomswap.model.fewest_moves import without_needless_moves
from roomswap.problem import Problem, model_of
from roomswap.result import Progress, Result
from roomswap.searching import check_options, search, usable_cores
from roomswap.sites import solving
from roomswap.sites.model import SiteModel

_DEFAULT_SECONDS = 60.0
# A good layout cuts off many branches, so up to this share of the time goes to a search first.
_SEARCH_SHARE = 0.3
# The time limit for the proof that `search_then_prove` adds unasked.
_QUICK_SECONDS = 3.0


def _prove_row(model: SiteModel, start: ArrayLike | None) -> Result:
    """Find and prove a row's best order. That takes under a second, so it needs no time limit or threads."""
    began, first = time.perf_counter(), model.beginning(start)
    best = solving.best(model)
    layout = model.verified(first if model.is_as_good(first, best) else best)
    cost, seconds = model.cost(layout), time.perf_counter() - began
    return Result(cost, layout, "optimal", first, model.cost(first), seconds=seconds, lower_bound=cost)


def prove(
    problem: Problem,
    *,
    seconds: float | None = None,
    seed: int | None = None,
    workers: int | None = None,
    start: ArrayLike | None = None,
    progress: Callable[[Progress], object] | None = None,
    stop: Event | None = None,
    improved: Callable[[Array, float], object] | None = None,
) -> Result:
    """Find the best layout and prove it: a search, then branch and bound.

    That is practical to about 18 rooms, and for more under a small cap on moves. Of Sites, only a row of up
    to 20 machines can be proved.

    Args:
        problem: The problem to solve.
        seconds: A limit on the time, without compiling. By default 60.
        seed: The search's seed. By default a new one is drawn.
        workers: How many threads search and prove. By default one for each usable core.
        start: The layout to begin from, mended if it breaks the rules. By default the problem's start.
        progress: Called in the caller's thread with a Progress, about ten times a second.
        stop: Any thread may set this event to end the proof early.
        improved: Called in the caller's thread with a better layout and its cost, as often as `progress`.

    Returns:
        The best layout found. Its status is "optimal" if the proof ended, and else "best found". Either
        way, no layout costs less than its `lower_bound`.

    Raises:
        InputError: If an option is out of range, `start` is no layout, a Site cannot be proved, or
            NUMBA_DISABLE_JIT is set.
    """
    check_options(seconds)
    model = model_of(problem)
    if isinstance(model, SiteModel):
        return _prove_row(model, start)
    is_small = enumeration.suits(model)
    # A cap on moves leaves fewer layouts to search, so the search gets fewer swaps.
    movers = model.room_count if model.rules.cap is None else min(model.room_count, 2 * model.rules.cap)
    budget = _DEFAULT_SECONDS if seconds is None else seconds

    def report_search(state: Progress) -> None:
        if progress:
            progress(replace(state, share=state.seconds / (budget or 1)))

    found = search(
        problem,
        seconds=0 if is_small else budget * _SEARCH_SHARE,
        iterations=3 * (model.room_count * movers) ** 2 // 2,
        seed=seed,
        workers=workers,
        start=start,
        progress=report_search if progress else None,
        stop=stop,
        improved=improved,
    )
    supervisor = Supervisor(found.assignment, workers=1, seconds=budget - found.seconds)
    proof, goes_on = Proof(model, found.assignment, found.cost), budget and not (stop and stop.is_set())
    if not (is_small and goes_on):
        proof.bound_at_once()
    least = found.cost

    def report_proof() -> None:
        nonlocal least
        layout = proof.layout
        if improved and (cost := model.cost(layout)) < least:
            least = cost
            improved(layout.copy(), cost)
        if progress:
            phase, spent = supervisor.phase("proving"), found.seconds + supervisor.elapsed
            share = min(1.0, spent / budget)
            progress(Progress(phase, proof.cost, spent, share, found.iterations, proof.lower_bound()))

    if goes_on:
        if is_small:
            proof.try_every_layout()
            report_proof()
        else:
            supervisor.run([partial(proof.run, supervisor, workers or usable_cores())], stop, report_proof)
    is_new = not is_small and proof.layout is not found.assignment
    deadline = Deadline(supervisor.seconds_left, stop)
    layout = without_needless_moves(model, proof.layout, deadline) if is_new else proof.layout
    cost, is_proved = model.cost(model.verified(layout)), proof.lower_bound() == proof.cost
    lower_bound = cost if is_proved else min(cost, proof.lower_bound())
    return replace(
        found,
        cost=cost,
        assignment=layout,
        status="optimal" if lower_bound == cost else "best found",
        lower_bound=lower_bound,
        seconds=found.seconds + supervisor.elapsed,
    )


def search_then_prove(
    problem: Problem,
    *,
    start: ArrayLike | None,
    progress: Callable[[Progress], object],
    stop: Event,
    improved: Callable[[Array, float], object],
) -> Result:
    """The usual search, and after it a proof where that may be quick."""
    found = search(problem, start=start, progress=progress, stop=stop, improved=improved)
    model = model_of(problem)
    if stop.is_set() or not (
        solving.can_be_proved(model) if isinstance(model, SiteModel) else may_be_quick(model)
    ):
        return found

    def report(state: Progress) -> None:
        seconds, swaps = found.seconds + state.seconds, found.iterations + state.iterations
        progress(replace(state, seconds=seconds, iterations=swaps))

    return prove(
        problem, seconds=_QUICK_SECONDS, start=found.assignment, progress=report, stop=stop, improved=improved
    )
