"""A stand-in for scipy.optimize.quadratic_assignment."""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from roomswap.basics.arrays import Array, numbers
from roomswap.basics.names import listed
from roomswap.descent import descend
from roomswap.errors import InputError
from roomswap.problem import Problem, model_of
from roomswap.proving import prove
from roomswap.result import Result
from roomswap.searching import search

_METHODS = ("faq", "2opt", "search", "steps", "exact")
_OPTIONS = {"maximize", "partial_match", "partial_guess", "rng", "seconds", "iterations", "workers"}
_FAQ_OPTIONS = {"P0", "shuffle_input", "maxiter", "tol"}


def _pairs(value: ArrayLike | None, name: str, n: int) -> Array:
    pairs = np.atleast_2d(numbers([] if value is None else value, name))
    if not pairs.size:
        return np.zeros((0, 2), np.int64)
    are_pairs = pairs.shape[1:] == (2,) and pairs.dtype == np.int64
    is_distinct = are_pairs and all(len(set(column)) == len(column) for column in pairs.T.tolist())
    if is_distinct and 0 <= pairs.min() <= pairs.max() < n:
        return pairs
    raise InputError(f"{name} must be pairs of indices from 0 to {n - 1}, with none used twice in a column.")


def _seed(method: str, options: Mapping[str, Any], unguessed: int) -> int:
    """The search's seed. It is random only where SciPy's answer is, and then comes from the same source.

    That source is the option `rng`, or else numpy's global state.
    """
    start = options.get("P0")
    random_start = isinstance(start, str) and start == "randomized"
    if method == "faq" and not random_start and not options.get("shuffle_input"):
        return 0
    if method == "2opt" and unguessed <= 1:
        return 0
    rng: Any = options.get("rng")
    if rng is None:
        rng = np.random
    return int.from_bytes((rng if hasattr(rng, "bytes") else np.random.default_rng(rng)).bytes(4))


def _solve(problem: Problem, method: str, options: Mapping[str, Any], unguessed: int) -> Result:
    if method == "steps":
        return descend(problem)
    n, seed = len(problem.rooms), _seed(method, options, unguessed)
    seconds, iterations = options.get("seconds"), options.get("iterations")
    workers = options.get("workers", 1)
    if method == "exact":
        return prove(problem, seconds=seconds, seed=seed, workers=workers)
    if seconds is None and iterations is None:
        # A count, not a time, so that one rng always gives one answer.
        iterations = min(10 * n**3, max(3 * 10**9 // (n + 30) ** 2, 10 * n))
    return search(problem, seconds=seconds, iterations=iterations, seed=seed, workers=workers)


def _guessed(guess: Array, free: Array, rooms: Array) -> tuple[Array, int]:
    """A start for the free departments that follows the guess, and how many the guess leaves open."""
    start, unguessed = np.arange(len(free)), len(free)
    for who, room in guess:
        if who in free and room in rooms:
            mover, holder = np.searchsorted(free, who), int((rooms[start] == room).argmax())
            start[[mover, holder]] = start[[holder, mover]]
            unguessed -= 1
    return start, unguessed


def _without_matched(
    whole: Problem, match: Array, free: Array, rooms: Array, sign: int, start: Array
) -> Problem:
    """The problem of the free departments. Their flows to the matched ones become a placement cost."""
    A, B, L = model_of(whole).terms
    fixed, there = match.T
    outward = A[np.ix_(free, fixed)] @ B[np.ix_(rooms, there)].T
    inward = A[np.ix_(fixed, free)].T @ B[np.ix_(there, rooms)]
    placing = outward + inward
    if L is not None:
        placing += L[np.ix_(free, rooms)]
    placement = sign * placing if placing.any() else None
    return Problem(sign * A[np.ix_(free, free)], B[np.ix_(rooms, rooms)], placement=placement, start=start)


def quadratic_assignment(
    A: ArrayLike, B: ArrayLike, method: str = "faq", options: Mapping[str, Any] | None = None
) -> Any:
    """Minimise trace(Aᵀ P B Pᵀ) over permutations P, as scipy.optimize.quadratic_assignment does.

    It takes longer than SciPy's and finds better answers. They repeat wherever SciPy's do.

    Args:
        A: A square table, such as the flows.
        B: Another of the same shape, such as the distances.
        method: "faq", "2opt" and "search" all run roomswap's search. "steps" is the paper's descent, and
            "exact" a proof.
        options: `maximize`, `partial_match`, `partial_guess` and `rng` are as in SciPy. `seconds`,
            `iterations` and `workers` are as in `search`; the default is a fixed count of swaps on one
            worker. `P0`, `shuffle_input`, `maxiter` and `tol` are accepted. Any other gives a warning.

    Returns:
        SciPy's OptimizeResult, with the permutation `col_ind`, its cost `fun`, and the swaps made `nit`.

    Raises:
        InputError: If the tables, the method or an option's value do not fit. It is a ValueError.

    >>> quadratic_assignment([[0, 3], [0, 0]], [[0, 7], [5, 0]]).col_ind
    array([1, 0])
    """
    from scipy.optimize import OptimizeResult, OptimizeWarning

    options, method = options or {}, str(method).lower()
    if method not in _METHODS:
        raise InputError(f"method must be one of {listed(_METHODS)}, not {method!r}.")
    if unknown := sorted(set(options) - _OPTIONS - _FAQ_OPTIONS):
        warnings.warn(f"Unknown solver options: {', '.join(unknown)}", OptimizeWarning, stacklevel=2)
    first, second = np.atleast_2d(numbers(A, "A")), np.atleast_2d(numbers(B, "B"))
    if first.shape != second.shape:
        raise InputError(f"A and B must have the same shape, not {first.shape} and {second.shape}.")
    if first.shape == (0, 0):
        return OptimizeResult(col_ind=np.zeros(0, np.int64), fun=0, nit=0)
    whole, n = Problem(first, second), len(first)
    match = _pairs(options.get("partial_match"), "partial_match", n)
    fixed, there = match.T
    free, rooms = np.setdiff1d(np.arange(n), fixed), np.setdiff1d(np.arange(n), there)
    layout, swaps = np.zeros(n, np.int64), 0
    layout[fixed] = there
    if len(free):
        start, unguessed = _guessed(_pairs(options.get("partial_guess"), "partial_guess", n), free, rooms)
        sign = -1 if options.get("maximize") else 1
        result = _solve(_without_matched(whole, match, free, rooms, sign, start), method, options, unguessed)
        layout[free], swaps = rooms[result.assignment], result.iterations
    return OptimizeResult(col_ind=layout, fun=whole.cost(layout), nit=swaps)
