"""Swaps and layouts in words."""

from roomswap.arithmetic import readable
from roomswap.arrays import Array
from roomswap.problem import Problem


def label(problem: Problem, places: Array, k: int) -> str:
    """The name of row k of the gain table: a department, or an empty room in brackets."""
    return problem.departments[k] if k < len(problem.departments) else f"({problem.rooms[places[k]]})"


def swap(problem: Problem, places: Array, first: int, second: int) -> str:
    """A swap that is still to be made."""
    first, second = sorted((first, second))
    if second < len(problem.departments):
        return f"swap {problem.departments[first]} and {problem.departments[second]}"
    return f"move {problem.departments[first]} to {problem.rooms[places[second]]}"


def effect(gain: float) -> str:
    return f"{'saves' if gain > 0 else 'costs'} {readable(abs(gain))}" if gain else "changes nothing"


def percent_saved(before: float, after: float) -> float | None:
    return 100 * (before - after) / abs(before) if before else None
