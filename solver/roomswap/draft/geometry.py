"""Distances from the positions of rooms."""

from collections.abc import Iterator

import numpy as np

from roomswap.basics.arrays import Array, numbers

METRICS = ("rectilinear", "straight")
_LANDMARKS = 64
_EARTH_RADIUS = 6371


def gaps(points: Array) -> Iterator[Array]:
    """A table for each axis."""
    return (np.abs(axis[:, None] - axis) for axis in points.T)


def distances(points: Array, metric: str) -> Array:
    """Rectilinear distances follow the axes, as corridors do."""
    if metric == "rectilinear":
        return numbers(sum(gaps(points)))
    return numbers(np.sqrt(sum(gap * gap for gap in gaps(points))))


def great_circles(degrees: Array) -> Array:
    """Kilometres between rows of latitude and longitude, by the haversine formula."""
    latitude, longitude = np.radians(degrees).T
    north, east = (np.sin((angle[:, None] - angle) / 2) ** 2 for angle in (latitude, longitude))
    haversine = north + np.outer(np.cos(latitude), np.cos(latitude)) * east
    return numbers(2 * _EARTH_RADIUS * np.arcsin(np.sqrt(np.minimum(haversine, 1))))


def on_a_map(degrees: Array) -> Array:
    """Kilometres east and south of the map's corner, to the metre. They serve for drawing."""
    latitude, longitude = np.radians(degrees).T
    # Counted from the first place, so that the date line cuts nothing in two.
    east = ((longitude - longitude[0] + np.pi) % (2 * np.pi)) * np.cos(latitude.mean())
    points: Array = _EARTH_RADIUS * np.column_stack([east - east.min(), latitude.max() - latitude])
    return points.round(3)


def of_a_grid(distance: Array) -> Array | None:
    """Positions whose rectilinear distances are just these, if two rooms are the ends of a top row."""
    table, n = distance.astype(float), len(distance)
    reach, marks = table.max(1), np.linspace(0, n - 1, min(n, 12)).astype(int)
    tolerance = 1e-9 * reach.max()
    if n < 2 or not reach.any():
        return None
    for left in dict.fromkeys([0, *np.flatnonzero(reach == reach.max())[:4].tolist()]):
        # Row r of these is what follows for a few rooms if r is the right end. Most fail on those few.
        xs = (table[left, marks] - table[:, marks] + table[left][:, None]) / 2
        ys = table[left, marks] - xs
        implied = np.abs(xs[:, :, None] - xs[:, None]) + np.abs(ys[:, :, None] - ys[:, None])
        fits = (np.abs(implied - table[np.ix_(marks, marks)]) <= tolerance).all((1, 2))
        # Rooms that are numbered row by row meet the end of the top row first. A line of rooms lies across.
        ends = np.flatnonzero(fits & (table[left] > 0))
        is_line = (np.abs(ys[ends]) <= tolerance).all(1)
        for right in [*ends[is_line][:1], *ends[:4]]:
            x = (table[left] - table[right] + table[left, right]) / 2
            points = np.column_stack([x, table[left] - x])
            if (np.abs(distances(points, "rectilinear") - table) <= tolerance).all():
                return points
    return None


def estimated(distance: Array) -> Array:
    """Positions in the plane that roughly have these distances: classical scaling from landmarks."""
    n = len(distance)
    marks = np.unique(np.linspace(0, n - 1, min(n, _LANDMARKS)).astype(int))
    near = (distance[marks].astype(float) + distance.T[marks].astype(float)) / 2
    near[np.arange(len(marks)), marks] = 0
    if not near.any():
        # With no distances at all, the rooms stand in a circle.
        turn = 2 * np.pi * np.arange(n) / n
        return np.column_stack([np.sin(turn), -np.cos(turn)])
    squares = (near / np.abs(near).max()) ** 2
    squares -= squares[:, marks].mean(1, keepdims=True)
    inner = squares[:, marks] - squares[:, marks].mean(0)
    values, vectors = np.linalg.eigh(-inner / 2)
    # The two largest give the two axes.
    values, vectors = values[::-1][:2], vectors[:, ::-1][:, :2]
    scales = np.where(values > 1e-9, -0.5 / np.sqrt(np.maximum(values, 1e-9)), 0)
    return np.asarray(squares.T @ vectors * scales)
