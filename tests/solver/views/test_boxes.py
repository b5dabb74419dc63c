from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from roomswap.basics.cells import Cells
from roomswap.draft import building_edits, geometry
from roomswap.draft.draft import Draft
from roomswap.views import boxes, scene


def boxes_of(draft):
    return boxes.of(scene.of(draft, draft.problem()))


@pytest.mark.parametrize(("rows", "columns"), [(1, 1), (1, 4), (2, 2), (2, 3), (3, 2), (3, 4), (9, 5)])
@pytest.mark.parametrize("typed", [False, True])
def test_a_grid_is_drawn_as_that_grid_even_from_its_distances_alone(rows, columns, typed):
    draft = building_edits.with_grid(Draft.blank(1, 1), f"{rows}x{columns}")
    if typed:
        draft = replace(Draft.blank(1, rows * columns), distance=Cells(draft.distance.values() * 7.5))
    assert boxes_of(draft).corners == [(k % columns, k // columns) for k in range(rows * columns)]


def test_distances_of_no_grid_are_not_taken_for_one():
    points = np.array([(k % 3, k // 3) for k in range(6)])
    assert geometry.of_a_grid(geometry.distances(points, "straight")) is None


@pytest.mark.parametrize("seed", range(30))
def test_no_two_boxes_overlap(seed):
    rng = np.random.default_rng(seed)
    count = rng.integers(1, 40)
    points = [rng.random((count, 2)), rng.integers(0, 6, (count, 2)) * [2.7, 0.3], np.zeros((count, 2))][
        seed % 3
    ]
    levels = np.unique(rng.integers(0, 2, count), return_inverse=True)[1]
    found = boxes.of(scene.Scene(points, levels, ["", ""]))
    for (a, level), (b, other_level) in combinations(zip(found.corners, levels, strict=True), 2):
        assert level != other_level or max(abs(a[0] - b[0]), abs(a[1] - b[1])) >= 1


def test_a_floor_plan_keeps_its_corridor_and_loses_its_walls():
    draft = building_edits.with_plan(
        Draft.blank(1, 1), "# # # # #\n# A # B #\n# . . . #\n# C # D #\n# # # # #"
    )
    assert boxes_of(draft).corners == [(0, 0), (1, 0), (0, 1.5), (1, 1.5)]
