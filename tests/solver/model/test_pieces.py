import numpy as np
import pytest
from scipy.ndimage import label

from roomswap import Problem, Rules
from roomswap.basics.parts import layout_from
from roomswap.draft.of_problem import draft_of
from roomswap.model.fewest_moves import without_needless_moves
from roomswap.model.pieces import with_strays_joined
from roomswap.problem import model_of
from roomswap.views import blocks

CELLS = np.argwhere(np.ones((8, 9)))
DISTANCE = abs(CELLS[:, None] - CELLS).sum(2)


def problem_of(holders, flow, **more):
    held = [np.flatnonzero(holders.ravel() == k).tolist() for k in range(len(flow))]
    return Problem(flow, DISTANCE, room_counts=list(map(len, held)), start=layout_from(held), **more)


@pytest.mark.parametrize("seed", range(10))
def test_on_a_grid_the_pieces_are_the_cells_that_share_sides(seed):
    holders = np.random.default_rng(seed).choice(4, (8, 9), p=[0.6, 0.2, 0.1, 0.1])
    problem = problem_of(holders, np.ones((3, 3)))
    counts = {str(k + 1): label(holders == k)[1] for k in range(3)}
    expected = {name: count for name, count in counts.items() if count > 1}
    assert blocks.pieces(draft_of(problem), problem, problem.start) == expected


@pytest.mark.parametrize(
    ("more", "most_cost", "is_joined"),
    [
        ({}, np.inf, True),
        ({}, 0, False),
        ({"rules": Rules(pins={"1": "72"})}, np.inf, False),
        ({"rules": Rules(max_moves=0)}, np.inf, False),
        ({"rules": Rules(move_cost=10**4)}, np.inf, False),
    ],
)
def test_a_stray_cell_is_passed_back_across_two_departments_if_rules_and_cost_allow(
    more, most_cost, is_joined
):
    holders = np.tile(np.arange(9) // 3, (8, 1))
    holders[7, 8] = 0
    # Nearly all of the cost is a rent that is the same everywhere.
    problem = problem_of(holders, np.ones((3, 3)), placement=np.full((3, 72), 1000), **more)
    layout = with_strays_joined(model_of(problem), problem.start, most_cost)
    assert blocks.pieces(draft_of(problem), problem, layout) == ({} if is_joined else {"1": 2})


def test_a_joined_stray_is_not_sent_home_again_though_it_was_cheaper_there():
    holders = np.tile(np.arange(9) // 3, (8, 1))
    holders[7, 4] = 0
    placement = np.full((3, 72), 10**5)
    placement[0, 7 * 9 + 4] -= 1000
    problem = problem_of(holders, np.ones((3, 3)), placement=placement)
    joined = with_strays_joined(model_of(problem), problem.start, np.inf)
    assert problem.cost(joined) > problem.cost(problem.start)
    tidied = without_needless_moves(model_of(problem), joined)
    assert blocks.pieces(draft_of(problem), problem, tidied) == {}
