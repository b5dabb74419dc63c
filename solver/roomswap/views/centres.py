"""The cost as textbooks count it: between the centres of the departments."""

import numpy as np

from roomswap.basics.arithmetic import without_noise
from roomswap.basics.arrays import Array, in_bands
from roomswap.draft import floor_plans, geometry
from roomswap.draft.draft import Draft
from roomswap.problem import Problem, model_of
from roomswap.views import scene


def _points(draft: Draft, problem: Problem) -> Array | None:
    """Each room's x, y and z. In a floor plan, a floor is as high as the cheapest way up costs."""
    if not draft.plan:
        return draft.positions()
    view, height = scene.of(draft, problem), min(floor_plans.parse(draft.plan).prices.values(), default=0)
    return np.column_stack([view.points, height * view.levels])


def cost(draft: Draft, problem: Problem, layout: Array, metric: str | None) -> float | None:
    """Flow × the distance between the centres of the departments' rooms. None if rooms have no positions."""
    if (points := _points(draft, problem)) is None:
        return None
    parts, total = model_of(problem).parts, 0.0
    centres = parts.summed(points.astype(float), layout) / parts.counts[:, None]
    is_straight = (metric or draft.metric) == geometry.METRICS[1]
    for rows in in_bands(*problem.flow.shape):
        starts, ends = problem.flow[rows].nonzero()
        apart = np.linalg.norm(centres[rows][starts] - centres[ends], 2 if is_straight else 1, axis=1)
        total += float((problem.flow[rows][starts, ends] * apart).sum())
    return without_noise(total)
