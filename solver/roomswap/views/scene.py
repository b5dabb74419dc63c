"""What a picture of a layout shows. The app's plan and the SVG both draw this."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.draft import floor_plans, geometry
from roomswap.draft.draft import Draft
from roomswap.problem import Problem, model_of

_MOST_LEVELS = 12


@dataclass(frozen=True, eq=False)
class Scene:
    """Each room's x and y, with y going down, and its floor. A floor plan adds walls, lifts and stairs."""

    points: Array
    levels: Array
    floors: list[str]
    estimated: bool = False
    walls: Array | None = None
    links: list[floor_plans.Spot] = field(default_factory=list)

    @property
    def is_open_ground(self) -> bool:
        return self.walls is None and len(self.floors) == 1


class Link(NamedTuple):
    """Two departments, and their flow as a share of the heaviest."""

    first: int
    second: int
    share: float


def of(draft: Draft, problem: Problem) -> Scene:
    if draft.plan:
        plan = floor_plans.parse(draft.plan)
        spots = np.array(list(plan.rooms.values()))
        links = [spot for places in plan.links.values() for spot in places]
        levels, ys, xs = spots.T
        floors = [floor.name for floor in plan.floors]
        return Scene(np.column_stack([xs, ys]), levels, floors, walls=plan.walls(), links=links)
    flat = np.zeros(len(draft.rooms), int)
    if (points := draft.positions()) is None:
        if (points := geometry.of_a_grid(problem.distance)) is None:
            points = geometry.estimated(problem.distance)
        return Scene(points, flat, [""], estimated=True)
    heights, levels = np.unique(points[:, 2], return_inverse=True)
    if not 1 < len(heights) <= _MOST_LEVELS:
        return Scene(points[:, :2], flat, [""])
    return Scene(points[:, :2], levels, [f"z = {height:g}" for height in heights])


def has_positions(draft: Draft) -> bool:
    """Whether the draft gives the rooms' positions. If not, they are estimated from the distances."""
    return bool(draft.plan) or draft.positions() is not None


def levels_of(draft: Draft, problem: Problem) -> Array:
    """Each room's floor, without the work of estimating positions."""
    return of(draft, problem).levels if has_positions(draft) else np.zeros(len(draft.rooms), int)


def heaviest(problem: Problem, most: int) -> list[Link]:
    """The pairs of departments with most flow both ways, lightest first. A tour has all its legs."""
    if stops := model_of(problem).itinerary:
        return [Link(a, b, 0.25) for a, b in pairwise(stops)]
    flow = problem.flow
    # Only rows with a heavy single flow are looked at. That is near enough for a picture.
    rows = np.argsort(-flow.max(1).astype(float), kind="stable")[: max(2 * most, 200)]
    both_ways = (flow[rows] + flow.T[rows]).astype(float).ravel()
    # Each pair may come twice, and each row has its diagonal.
    count = min(both_ways.size, 2 * most + len(rows))
    candidates = np.argpartition(-both_ways, count - 1)[:count]
    trips_of: dict[tuple[int, int], float] = {}
    for place in sorted(candidates, key=lambda k: (-both_ways[k], k)):
        row, column = divmod(int(place), len(flow))
        a, b = sorted((int(rows[row]), column))
        if a != b and both_ways[place] > 0 and len(trips_of) < most:
            trips_of[a, b] = both_ways[place]
    top = max(trips_of.values(), default=1.0)
    return [Link(a, b, float(trips / top)) for (a, b), trips in reversed(trips_of.items())]
