"""The search past local optima."""

import math
import os
import time
from collections.abc import Callable
from functools import partial
from numbers import Integral, Real
from threading import Event
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from roomswap.basics.arrays import Array
from roomswap.engine import early_descent, enumeration
from roomswap.engine.choosing import jobs_for
from roomswap.engine.supervisor import Job, Supervisor
from roomswap.errors import InputError
from roomswap.model.deadline import Deadline
from roomswap.model.fewest_moves import without_needless_moves
from roomswap.model.model import Model
from roomswap.model.pieces import with_strays_joined
from roomswap.problem import Problem, model_of
from roomswap.result import Progress, Result
from roomswap.sites import solving
from roomswap.sites.model import SiteModel
from roomswap.sites.site import site_of

_DEFAULT_SECONDS = 3.0
_SECONDS_FOR_A_TARGET = 10.0
_MOST_WORKERS = 256
# Up to this many rooms, the search converges long before the default time is up.
_SMALL = 25
# The seconds kept back, for each pair of rooms, to take out needless moves. As much again is kept if
# departments have several rooms to join up, and again if the flows are dense.
_TIDYING_SECONDS = 2.5e-8
# The early descent runs only beside a search of at least this many swaps for each room. A shorter search
# might end on a worse layout than the descent has already reported.
_SWAPS_TO_CATCH_UP = 100


def _check(name: str, value: Any, kind: type, least: float = -math.inf, most: float = math.inf) -> None:
    if value is None:
        return
    if issubclass(type(value), kind) and least <= value <= most and abs(value) < math.inf:
        return
    wanted = "a whole number" if kind is Integral else "a finite number"
    if least > -math.inf:
        wanted += f" from {least}"
    if most < math.inf:
        wanted += f" to {most}"
    raise InputError(f"{name} must be {wanted}, not {value!r}.")


def check_options(
    seconds: object = None,
    iterations: object = None,
    target: object = None,
    seed: object = None,
    workers: object = None,
) -> None:
    _check("seconds", seconds, Real, 0)
    _check("iterations", iterations, Integral, 0)
    _check("target", target, Real)
    _check("seed", seed, Integral, 0)
    _check("workers", workers, Integral, 1, _MOST_WORKERS)


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_WORKERS)


def _default_limits(model: Model, target: float | None) -> tuple[float, int | None]:
    """The seconds and the iterations for a search that was given neither."""
    if target is not None:
        return _SECONDS_FOR_A_TARGET, None
    if isinstance(model, SiteModel):
        return _DEFAULT_SECONDS, None if model.floor.is_row else solving.usual_tries(model)
    return _DEFAULT_SECONDS, 100 * model.room_count**3 if model.room_count <= _SMALL else None


def _joined_or_start(model: Model, supervisor: Supervisor, start_cost: float, deadline: Deadline) -> Array:
    """The workers' best layout with its stray rooms joined, unless the start is as cheap."""
    found = model.layout_of(supervisor.leader(is_final=True)).copy()
    if (cost := model.cost(found)) >= start_cost:
        return supervisor.start
    joined = with_strays_joined(
        model, found, supervisor.goal if cost <= supervisor.goal else math.inf, deadline
    )
    return joined if joined is found or model.cost(joined) < start_cost else supervisor.start


def _answer(
    model: Model,
    supervisor: Supervisor,
    start_cost: float,
    deadline: Deadline,
    *,
    is_exact: bool,
    tidies: bool,
) -> Array:
    """The layout to return: the workers' best, or with `is_exact` the optimum.

    With `tidies`, needless moves are taken out of it.
    """
    if isinstance(model, SiteModel):
        found = solving.best(model) if is_exact else supervisor.leader(is_final=True)
        return solving.least_change(model, found, supervisor.start) if tidies else supervisor.start
    if is_exact:
        return enumeration.best(model)
    layout = _joined_or_start(model, supervisor, start_cost, deadline)
    return without_needless_moves(model, layout, deadline) if tidies else layout


def search(
    problem: Problem,
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    target: float | None = None,
    seed: int | None = None,
    workers: int | None = None,
    start: ArrayLike | None = None,
    progress: Callable[[Progress], object] | None = None,
    stop: Event | None = None,
    improved: Callable[[Array, float], object] | None = None,
) -> Result:
    """Find a good layout. The search ends at the first limit that it meets.

    Up to 8 rooms, it tries every layout and takes the best with the fewest moves. Beyond that, no symmetry
    of the building and no swap of gain 0 leads from its answer to fewer moves, and the first search on each
    kind of data compiles for a few seconds, which no limit counts. Plain descent lowers the cost meanwhile.

    On a Site it anneals the cuts of the floor, and each tree that it tries counts as a swap.

    Args:
        problem: The problem to solve.
        seconds: A limit on the time. With no limit at all it is 3, and with only a target 10.
        iterations: A limit on the swaps, over all workers. They are made however few the rooms. In a large
            building, which is annealed, the tries that take about as long as one swap count as one.
        target: End as soon as a layout costs this much or less.
        seed: The same seed, iterations and workers give the same answer. By default a new one is drawn.
        workers: How many threads search, from 1 to 256. By default one for each usable core.
        start: The layout to begin from, mended if it breaks the rules. By default the problem's start.
        progress: Called in the caller's thread with a Progress, about ten times a second.
        stop: Any thread may set this event to end the search early.
        improved: Called in the caller's thread with a better layout and its cost, as often as `progress`.

    Returns:
        The best layout found, never worse than the start, with the status "best found". From 64 rooms on,
        it may cost up to 0.5 % more than the very cheapest found, to have departments in one piece.

    Raises:
        InputError: If an option is out of range, `start` is no layout, or NUMBA_DISABLE_JIT is set.
    """
    check_options(seconds, iterations, target, seed, workers)
    model, began = model_of(problem), time.perf_counter()
    site, first = site_of(problem), model.beginning(start)
    first_cost = least = model.cost(first)
    seed = int.from_bytes(os.urandom(4)) if seed is None else int(seed)
    workers = workers or usable_cores()
    counts_swaps = iterations is not None
    if seconds is None and iterations is None:
        seconds, iterations = _default_limits(model, target)
    tidying = _TIDYING_SECONDS * model.room_count**2 * (1 + bool(model.split) + (model.links is None))
    searching = seconds and seconds - min(0.4 * seconds, tidying)
    supervisor = Supervisor(first, workers, searching, iterations, target, time.perf_counter() - began)
    jobs: list[Job] = []
    kernels_ready = Event()

    def prepare() -> None:
        rngs = [np.random.default_rng([seed, k]) for k in range(workers)]
        jobs.extend(solving.jobs_for(site, supervisor, rngs) if site else jobs_for(model, supervisor, rngs))
        kernels_ready.set()

    def report(layout: Array | None = None) -> None:
        nonlocal least
        if not (progress or improved):
            return
        layout = model.layout_of(supervisor.leader()) if layout is None else layout
        if (cost := model.cost(layout)) < least:
            least = cost
            if improved:
                improved(layout.copy(), cost)
        if progress:
            phase, swaps = supervisor.phase("searching"), sum(supervisor.swaps)
            progress(Progress(phase, least, supervisor.elapsed, supervisor.share_spent(), swaps))

    has_work = iterations != 0 and seconds != 0 and first_cost > supervisor.goal
    is_small = solving.is_quickly_proved(site) if site else enumeration.suits(model)
    has_choice = solving.has_choice(site) if site else model.room_count > 1
    if has_work and has_choice and (counts_swaps or not is_small):
        report()
        meanwhile = partial(early_descent.descend, model, supervisor, kernels_ready)
        is_long = iterations is None or iterations >= _SWAPS_TO_CATCH_UP * model.room_count
        supervisor.run([prepare, meanwhile] if is_long and not site else [prepare], stop, report)
        supervisor.run(jobs, stop, report)
    is_exact = has_work and is_small and not (stop and stop.is_set())
    deadline = Deadline(math.inf if seconds is None else seconds - supervisor.elapsed, stop)
    layout = _answer(model, supervisor, first_cost, deadline, is_exact=is_exact, tidies=has_work)
    report(layout)
    cost = model.cost(layout)
    return Result(
        cost,
        model.verified(layout),
        "best found",
        first,
        first_cost,
        iterations=sum(supervisor.swaps),
        seconds=supervisor.elapsed,
        seed=seed,
    )
