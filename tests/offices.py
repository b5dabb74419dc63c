"""Invented offices of any size: people in teams, on floors of 200 desks that one lift joins."""

import numpy as np


def office(desks, seed):
    """The flows and the distances."""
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
