"""Invented buildings and flows of any size."""

import numpy as np


def office(desks, seed):
    """The flows and the distances for people in teams, on floors of 200 desks that one lift joins."""
    rng = np.random.default_rng(seed)
    teams = np.searchsorted(rng.integers(3, 12, desks).cumsum(), rng.permutation(desks), "right")
    apart = abs(teams[:, None] - teams)
    flow = np.where(apart == 0, rng.integers(0, 9, apart.shape), 0)
    flow += (rng.random(apart.shape) < np.where(apart < 5, 0.04, 1 / desks)) * rng.integers(1, 4, apart.shape)
    np.fill_diagonal(flow, 0)
    floors, *seats = np.unravel_index(np.arange(desks), (desks, 10, 20))
    within = sum(abs(axis[:, None] - axis) for axis in seats)
    to_the_lift = sum(seats)
    between = to_the_lift[:, None] + to_the_lift + 8 + 4 * abs(floors[:, None] - floors)
    return flow, np.where(floors[:, None] == floors, within, between)


def nested_rooms(count, seed, sizes=(4, 64), distances=(1, 10, 100)):
    """In random order. Each distance holds inside a group of that size, and the last between all others."""
    rooms, table = np.random.default_rng([seed, 1]).permutation(count), np.full((count, count), distances[-1])
    for size, distance in reversed(list(zip(sizes, distances, strict=False))):
        table[rooms[:, None] // size == rooms // size] = distance
    return table * (1 - np.eye(count, dtype=int))


def mesh(count, seed):
    """Flows from each of some scattered points to its three nearest."""
    rng = np.random.default_rng([seed, 2])
    x, y = rng.random((2, count))
    nearest = np.argpartition(np.hypot(x[:, None] - x, y[:, None] - y), (0, 3))[:, 1:4]
    flow = np.zeros((count, count), int)
    np.put_along_axis(flow, nearest, rng.integers(1, 20, nearest.shape), 1)
    return flow


def wings(count, seed):
    """The flows and the distances for wings of 100 rooms off one hall, with a few hubs and no teams."""
    rng, (wing, place) = np.random.default_rng(seed), np.divmod(np.arange(count), 100)
    depth, others = place // 2 + 1, 1 - np.eye(count, dtype=int)
    flow = (rng.random((count, count)) < 3 / count) * rng.integers(1, 10, (count, count))
    for hub in rng.choice(count, count // 100, replace=False):
        flow[hub] += (rng.random(count) < 0.15) * rng.integers(1, 10, count)
    distance = np.where(wing[:, None] == wing, abs(depth[:, None] - depth) + 1, depth[:, None] + depth + 4)
    return flow * others, distance * others
