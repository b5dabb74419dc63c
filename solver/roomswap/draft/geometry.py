"""Distances from the positions of rooms."""

from collections.abc import Iterator

import numpy as np

from roomswap.basics.arrays import Array, numbers

METRICS = ("rectilinear", "straight")
_LANDMARKS = 64
_EARTH_RADIUS = 6371


def gaps(points: Array) -> Iterator[Array]:
    """For each axis, a table of the distances between the points along that axis."""
    return (np.abs(axis[:, None] - axis) for axis in points.T)


def distances(points: Array, metric: str) -> Array:
    """The table of distances between the points. Rectilinear ones follow the axes, as corridors do."""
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
    """Project latitudes and longitudes for drawing: kilometres east and south of a corner, to the metre."""
    latitude, longitude = np.radians(degrees).T
    # Longitudes are counted from the first place, so that the date line does not split the map.
    east = ((longitude - longitude[0] + np.pi) % (2 * np.pi)) * np.cos(latitude.mean())
    points: Array = _EARTH_RADIUS * np.column_stack([east - east.min(), latitude.max() - latitude])
    return points.round(3)


def of_a_grid(distance: Array) -> Array | None:
    """Positions whose rectilinear distances equal this table, or None if none are found.

    The method needs two of the rooms to be the left and right ends of the top row.
    """
    table, n = distance.astype(float), len(distance)
    reach, marks = table.max(1), np.linspace(0, n - 1, min(n, 12)).astype(int)
    tolerance = 1e-9 * reach.max()
    if n < 2 or not reach.any():
        return None
    for left in dict.fromkeys([0, *np.flatnonzero(reach == reach.max())[:4].tolist()]):
        # Row r of xs and ys places a few sample rooms, supposing that room r is the right end.
        # Most candidates already fail on that sample.
        xs = (table[left, marks] - table[:, marks] + table[left][:, None]) / 2
        ys = table[left, marks] - xs
        implied = np.abs(xs[:, :, None] - xs[:, None]) + np.abs(ys[:, :, None] - ys[:, None])
        fits = (np.abs(implied - table[np.ix_(marks, marks)]) <= tolerance).all((1, 2))
        # Only a few candidates are tried: if rooms are numbered row by row, the top row's end comes first.
        # One that puts the sample on the top row is tried before them, so that a line is drawn across.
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
    # The two largest eigenvalues give the two axes.
    values, vectors = values[::-1][:2], vectors[:, ::-1][:, :2]
    scales = np.where(values > 1e-9, -0.5 / np.sqrt(np.maximum(values, 1e-9)), 0)
    return np.asarray(squares.T @ vectors * scales)
