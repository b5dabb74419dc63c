"""A scene's rooms as boxes of one size, in their true arrangement and with no two overlapping."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.views.scene import Scene

# Positions go in steps of this share of a box. Floats hold those exactly, so neighbours share a side.
_STEP = 1 / 8
_CORRIDOR_WIDTH, _CORRIDOR_HEIGHT = 3 / 8, 4 / 8
_WIDEST_GAP = 1.5
# If a picture to scale has more than this many places for each room, its rooms are pushed together.
_MOST_SPARSE = 4


class Boxes(NamedTuple):
    """The top left corner of each room, and the size of a floor. The unit is one box.

    For a floor plan, `columns` and `rows` say where each of its cells begins, and where the last ends.
    """

    corners: list[tuple[float, float]]
    width: float
    height: float
    is_rough: bool = False
    columns: Sequence[float] = ()
    rows: Sequence[float] = ()


def _edges(holds_room: Array, share_of_walls: Array, corridor: float) -> list[float]:
    """Where each row or column of a floor plan begins, and where the last ends.

    A line of walls takes no space, since the sides of the boxes stand for it.
    """
    sizes = np.where(holds_room, 1, np.where(share_of_walls > 0.5, 0, corridor))
    return [0.0, *np.cumsum(sizes).tolist()]


def _of_floor_plan(points: Array, walls: Array) -> Boxes:
    _, height, width = walls.shape
    columns = _edges(np.isin(np.arange(width), points[:, 0]), walls.mean((0, 1)), _CORRIDOR_WIDTH)
    rows = _edges(np.isin(np.arange(height), points[:, 1]), walls.mean((0, 2)), _CORRIDOR_HEIGHT)
    corners = [(columns[x], rows[y]) for x, y in points.tolist()]
    return Boxes(corners, columns[-1], rows[-1], columns=columns, rows=rows)


def _spaced(values: Array, unit: float) -> Array:
    """Values counted in `unit`, with wide gaps narrowed."""
    distinct, position = np.unique(values, return_inverse=True)
    starts = np.cumsum([0, *np.minimum(np.diff(distinct) / unit, _WIDEST_GAP)])
    return np.asarray(np.floor(starts / _STEP + 1e-3) * _STEP)[position]


def _to_scale(points: Array, levels: Array) -> Array | None:
    """The boxes' corners, scaled so that the closest rows touch, and so do the closest rooms in a row.

    None if two rooms have the same position.
    """
    x, y = np.round((points - points.min(0)) / (np.ptp(points, axis=0).max() or 1), 8).T
    order = np.lexsort((x, y, levels))
    in_one_row = (np.diff(y[order]) == 0) & (np.diff(levels[order]) == 0)
    across, down = np.diff(x[order])[in_one_row], np.diff(np.sort(y))
    if (across == 0).any():
        return None
    row_gap = down[down > 0].min(initial=1)
    return np.column_stack([_spaced(x, across.min() if len(across) else row_gap), _spaced(y, row_gap)])


def _snapped(points: Array, levels: Array) -> Array:
    """Each room in the nearest free place of a lattice that has about twice as many as are needed."""
    spans, places = np.ptp(points, axis=0), 2 * int(np.bincount(levels).max())
    shape = (spans[0] + 1e-9) / (spans[1] + 1e-9)
    width = max(1, min(places, round(math.sqrt(places * shape))))
    size = np.array([width, -(-places // width)])
    wanted = (points - points.min(0)) / np.where(spans, spans, 1) * (size - 1)
    xs, ys = np.indices(size.tolist()).reshape(2, -1)
    taken, found = np.zeros((levels.max() + 1, len(xs))), np.zeros(len(points), int)
    for room, (x, y) in enumerate(wanted):
        found[room] = ((xs - x) ** 2 + (ys - y) ** 2 + taken[levels[room]]).argmin()
        taken[levels[room], found[room]] = np.inf
    # Rows and columns that stay empty are left out.
    return np.column_stack([np.unique(axis[found], return_inverse=True)[1] for axis in (xs, ys)])


def of(scene: Scene) -> Boxes:
    if scene.walls is not None:
        return _of_floor_plan(scene.points, scene.walls)
    points = scene.points.astype(float)
    corners, is_rough = _to_scale(points, scene.levels), False
    if corners is None or np.prod(corners.max(0) + 1) > _MOST_SPARSE * np.bincount(scene.levels).max():
        corners, is_rough = _snapped(points, scene.levels), True
    width, height = (corners.max(0) + 1).tolist()
    return Boxes([(x, y) for x, y in corners.tolist()], width, height, is_rough)
