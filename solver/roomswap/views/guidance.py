"""What a problem asks, and what about it needs the user's attention."""

import numpy as np

from roomswap.basics.arrays import Array, is_symmetric
from roomswap.basics.names import counted, listed
from roomswap.problem import Problem, model_of
from roomswap.sites.site import Site
from roomswap.views import rectangles

# Whether a table holds distances is judged by this many of its rows and columns.
_SAMPLE = 40


def statement(problem: Problem) -> str:
    departments, rooms = counted(len(problem.departments), "department"), counted(len(problem.rooms), "room")
    if isinstance(problem, Site):
        return f"Lay out {rectangles.extent(problem)} so that trips × distance adds up to the least."
    if model_of(problem).tour is not None:
        end = "without coming back" if model_of(problem).is_open_walk else "and come back"
        return f"Visit {counted(len(problem.rooms), 'place')} {end}, by the shortest way."
    return f"Put {departments} in {rooms} so that trips × distance adds up to the least."


def lacks_flows(problem: Problem) -> bool:
    model = model_of(problem)
    return model.terms.L is None and not (problem.flow if model.split else model.terms.A).any()


def lacks_distances(problem: Problem) -> bool:
    model = model_of(problem)
    return (
        model.has_fixed_rooms
        and model.room_count > 1
        and model.terms.L is None
        and not problem.distance.any()
    )


def free_way_back(problem: Problem) -> str | None:
    """A warning about a distance that was typed one way only."""
    pairs = np.argwhere((problem.distance == 0) & (problem.distance.T != 0))
    if not len(pairs):
        return None
    start, end = (problem.rooms[k] for k in pairs[0])
    return f"From room {start} to {end} is 0, but not the way back. Is that distance missing?"


def idle_diagonal(problem: Problem) -> str | None:
    """A warning about numbers on one table's diagonal, which cannot count without some on the other's."""
    names = [problem.departments[k] for k in np.flatnonzero(model_of(problem).flow.diagonal())]
    rooms = [problem.rooms[k] for k in np.flatnonzero(problem.distance.diagonal())]
    if bool(names) == bool(rooms):
        return None
    if rooms:
        return f"Room {rooms[0]} has a distance to itself, on the diagonal. Is its row one cell off?"
    return f"Trips on the diagonal cost nothing: {listed(names, 2)}."


def _could_be_distances(table: Array) -> bool:
    """Whether nearly all cells are positive and obey the triangle inequality, judged on a sample."""
    sample = np.linspace(0, len(table) - 1, min(len(table), _SAMPLE)).astype(int)
    part = table[np.ix_(sample, sample)].astype(float)
    np.fill_diagonal(part, 0)
    if (part <= 0).sum() - len(part) > 0.02 * part.size:
        return False
    # Any table of ones and twos would pass the test below.
    if len(np.unique(part[part > 0])) < 3:
        return False
    shortest = (part[:, :, None] + part).min(1)
    # Distances that were rounded can miss by a little.
    return bool((part <= 1.05 * shortest + 1e-9).mean() > 0.97)


def looks_like_distances(table: Array) -> bool:
    """Whether a table could hold distances, and is symmetric or a triangle, as distances mostly are."""
    is_triangle = not (np.triu(table, 1).any() and np.tril(table, -1).any())
    return (is_triangle or is_symmetric(table)) and _could_be_distances(np.maximum(table, table.T))


def seem_exchanged(problem: Problem) -> bool:
    """Whether the flows look like distances, and the distances do not."""
    flow, distance = problem.flow, problem.distance
    if flow.shape != distance.shape or len(flow) < 4 or not distance.any():
        return False
    return _could_be_distances(flow) and not _could_be_distances(distance)
