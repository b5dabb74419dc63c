"""What each further move is worth."""

from collections.abc import Callable
from dataclasses import replace
from threading import Event

from roomswap.engine import enumeration
from roomswap.errors import InputError
from roomswap.problem import Problem, model_of
from roomswap.result import Progress, Result
from roomswap.searching import check_options, search

DEFAULT_MOST = 10
_DEFAULT_SECONDS = 4.0
# Below this size, each cap is searched through long before its share of the default time is up.
_SMALL = 20


def _capped(problem: Problem, cap: int | None) -> Problem:
    """The problem from today's layout, with this cap in place of its own."""
    return Problem(
        problem.flow,
        problem.distance,
        problem.departments,
        problem.rooms,
        placement=problem.placement,
        start=problem.today,
        rules=replace(problem.rules, max_moves=cap),
        room_counts=problem.room_counts,
    )


def savings(
    problem: Problem,
    most: int = DEFAULT_MOST,
    *,
    seconds: float | None = None,
    seed: int | None = None,
    workers: int | None = None,
    progress: Callable[[Progress], object] | None = None,
    stop: Event | None = None,
) -> dict[int, Result]:
    """Search for the best layout under each cap on moves, in place of the problem's own cap.

    Args:
        problem: The problem to solve. Moves are counted from its `today`.
        most: The largest cap to try.
        seconds: A limit on the time for all caps together, without compiling. By default 4.
        seed: The seed of each search. By default new ones are drawn.
        workers: How many threads search. By default one for each usable core.
        progress: Called in the caller's thread with a Progress, about ten times a second.
        stop: Any thread may set this event to end early. The caps not yet begun are then left out.

    Returns:
        The best layout found for each cap, in rising order. Caps that the other rules make impossible, or
        that allow no move, are left out.

    Raises:
        InputError: If an option is out of range, or NUMBA_DISABLE_JIT is set.
    """
    check_options(seconds)
    if not isinstance(most, int) or most < 1:
        raise InputError(f"the largest cap must be a whole number from 1, not {most!r}.")
    m, n = len(problem.today), len(problem.rooms)
    layout = _capped(problem, None).start
    # One department can move alone only into an empty room.
    fewest = max(model_of(problem).bounds.moves(layout), 1 if n > m else 2)
    caps = range(fewest, min(most, m) + 1)
    found: dict[int, Result] = {}

    def report(state: Progress) -> None:
        if progress:
            spent = sum(result.seconds for result in found.values()) + state.seconds
            swaps = sum(result.iterations for result in found.values()) + state.iterations
            share = (len(found) + state.share) / len(caps)
            progress(replace(state, seconds=spent, iterations=swaps, share=share))

    for cap in caps:
        if stop and stop.is_set():
            break
        found[cap] = search(
            _capped(problem, cap),
            seconds=(_DEFAULT_SECONDS if seconds is None else seconds) / len(caps),
            iterations=30 * n**3 if seconds is None and enumeration.MOST_ROOMS < n < _SMALL else None,
            seed=seed,
            workers=workers,
            start=layout,
            progress=report,
            stop=stop,
        )
        layout = found[cap].assignment
    return found
