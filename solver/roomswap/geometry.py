"""Distances from the positions of rooms."""

import numpy as np

from roomswap.arrays import Array, numbers

METRICS = ("rectilinear", "straight")


def distances(points: Array, metric: str) -> Array:
    """Rectilinear distances follow the axes, as corridors do."""
    gaps = (np.abs(axis[:, None] - axis) for axis in points.T)
    return numbers(sum(gaps) if metric == "rectilinear" else np.sqrt(sum(gap * gap for gap in gaps)))
