"""The paper's descent from start to end, as a result like any other method's."""

import time
from collections.abc import Iterator
from threading import Event

from roomswap.basics.arrays import Array
from roomswap.problem import Problem, model_of
from roomswap.result import Result, Status
from roomswap.stepper import Stepper, Swap


def status_of(stepper: Stepper) -> Status:
    return "best found" if stepper.best() else "local optimum"


def descend(problem: Problem, stop: Event | None = None) -> Result:
    began = time.perf_counter()
    stepper = Stepper(problem)
    start, start_cost = stepper.assignment, stepper.cost
    steps = stepper.run(stop=stop)
    return Result(
        stepper.cost,
        model_of(problem).verified(stepper.assignment),
        status_of(stepper),
        start,
        start_cost,
        iterations=len(steps),
        seconds=time.perf_counter() - began,
        steps=tuple(steps),
    )


def replayed(problem: Problem, result: Result) -> Iterator[tuple[Swap, Array]]:
    """Yields each step of a descent with the places just before it. The one array is changed in place."""
    places = model_of(problem).places_of(result.start)
    for step in result.steps:
        yield step, places
        places[step.first], places[step.second] = places[step.second], places[step.first]
