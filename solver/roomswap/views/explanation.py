"""One swap's gain in parts: which flows get shorter, and which longer."""

import math
from typing import NamedTuple

import numpy as np

from roomswap.basics.arithmetic import readable
from roomswap.basics.arrays import Array, scalar
from roomswap.basics.names import counted
from roomswap.problem import Problem, model_of
from roomswap.stepper import Stepper
from roomswap.views import sentences


class Part(NamedTuple):
    saved: float
    text: str


def _flow_in_words(problem: Problem, who: int, other: int, before: Array, after: Array) -> str:
    """How a swap changes the distance between two departments, in words. Several rooms give a mean."""
    model, flow = model_of(problem), problem.flow
    if who == other:
        return f"inside {problem.departments[who]}, among its own rooms"

    def fall(i: int, j: int) -> float:
        starts, ends = model.parts.of(i), model.parts.of(j)
        old, new = (model.distances_at(places, starts, ends) for places in (before, after))
        return scalar((old - new).mean() if old.size > 1 else (old - new).sum())

    ways = [(i, j) for i, j in ((who, other), (other, who)) if flow[i, j]]
    falls = [fall(i, j) for i, j in ways]
    (who, other), trips = ways[0], scalar(flow[who, other]) + scalar(flow[other, who])
    if math.isclose(falls[0], falls[-1]):
        change = f"{readable(abs(falls[0]))} {'shorter' if falls[0] > 0 else 'longer'}"
    elif trips:
        mean = sum(scalar(flow[way]) * fall for way, fall in zip(ways, falls, strict=True)) / trips
        change = f"{readable(abs(mean))} {'shorter' if mean > 0 else 'longer'} on average"
    else:
        change = "changes one way"
    amount = sentences.trips(trips, readable(trips))
    return f"{problem.departments[who]}–{problem.departments[other]}: {change}, {amount}"


def _saved_by_everyone(problem: Problem, before: Array, after: Array) -> tuple[Array, list[int]]:
    """What each pair saves on a site, where a swap may move anyone, and the department of each row."""
    model, every = model_of(problem), np.arange(len(problem.departments))
    falls = model.distances_at(before, every, every) - model.distances_at(after, every, every)
    return np.triu((model.terms.A + model.terms.A.T) * falls), every.tolist()


def _saved_by_movers(
    problem: Problem, before: Array, after: Array, r: int, s: int
) -> tuple[Array, list[int]]:
    """What each mover saves with each department, a row to a mover, and the department of each row."""
    model = model_of(problem)
    A, B, _ = model.terms
    movers = [k for k in (r, s) if k < model.part_count]
    outward = [A[k] * (B[before[k], before] - B[after[k], after]) for k in movers]
    inward = [A[:, k] * (B[before, before[k]] - B[after, after[k]]) for k in movers]
    # A row for each mover and a column for each part. The flow between the two movers counts once.
    by_part = np.array(outward) + np.array(inward)
    by_part[1:, r] = 0
    saved, movers = model.parts.summed(by_part.T).T.copy(), model.owners[movers].tolist()
    if len(movers) == 2:
        saved[0, movers[1]] += saved[1, movers[0]]
        saved[1, movers[0]] = 0
    return saved, movers


def explained(stepper: Stepper, r: int, s: int, most: int) -> list[Part]:
    """The `most` largest changes in flows, then all the rest. The parts add up to the swap's gain."""
    problem, model = stepper.problem, model_of(stepper.problem)
    L, rounding = model.terms.L, model.slack[r] + model.slack[s]
    before, after = stepper.places, stepper.places
    after[[r, s]] = before[[s, r]]
    if model.has_fixed_rooms:
        saved, movers = _saved_by_movers(problem, before, after, r, s)
    else:
        saved, movers = _saved_by_everyone(problem, before, after)
    sizes = np.abs(saved.astype(float)).ravel()
    largest_first = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes > rounding)].tolist()
    parts = []
    for k in largest_first[:most]:
        mover, other = divmod(k, len(problem.departments))
        parts.append(
            Part(scalar(saved.flat[k]), _flow_in_words(problem, movers[mover], other, before, after))
        )
    if rest := largest_first[most:]:
        parts.append(Part(scalar(saved.ravel()[rest].sum()), f"from {counted(len(rest), 'smaller change')}"))
    moving = model.rules.price * (model.rules.moves(before) - model.rules.moves(after))
    placing = 0 if L is None else scalar(sum(L[k, before[k]] - L[k, after[k]] for k in (r, s))) - moving
    others = [Part(moving, "the price of moving"), Part(placing, "costs within the rooms")]
    return parts + [part for part in others if abs(part.saved) > rounding]
