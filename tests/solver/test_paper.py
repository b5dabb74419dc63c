"""Every table of the paper's two examples, recomputed to four decimals."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from roomswap import Stepper, load

ROOM_GAINS = [
    "0.1220 -0.1220 0.3333 0.3660  -0.0447 0.3660 0.3333  0.2113 0.1220  0.2887",
    "0 0 0.0893 -0.3660  -0.5327 -0.3660 0.0893  0.3333 -0.3660  0.1667",
    "-0.5 0 -0.2440 -0.4880  -0.4880 -0.7440 0  -0.3333 -0.1667  -0.3660",
]
T = """1.0774 1.1667 0.3333 0.5 0.8333  0.7440 0.9553 0.5 0.1667 0.3333  0.8660 1.5 1 0.8660 1
0.8333 0.8333 0.6667 1.7440 1.4107  0.1667 0 0.1667 0.3333 0.2887"""
F = """1.0774 1.1667 0.8333 1.0774 0.8333  0.7440 0.9553 0.5 0.8333 0.6220  1.3660 1.5 1 1.3660 1
1.4107 1.5 1.1667 1.7440 1.4107  0.1667 0.2887 0.1667 0.3333 0.2887"""
TOUR_GAINS = """-0.7321 0 -2 -0.7321 -0.2679 0.7321  0 -0.7321 -0.2679 0.4641 0.7321
0 -0.2679 2.1962 -1.2679  1.4641 -0.5359 0  0 -2  0"""


def holds(table, text):
    assert_allclose(np.ravel(table), np.array(text.replace("r", "1.73205").split(), float), atol=6e-5)


def triangle(stepper):
    return stepper.gains[np.triu_indices(len(stepper.gains), 1)]


def test_the_rooms_example_starts_with_the_papers_tables():
    stepper = Stepper(load(sample="paper-rooms"))
    holds(stepper.S, "0 1 1 r 1  1 0 1 2 r  1 1 0 1 1  r 2 1 0 1  1 r 1 1 0")
    holds(stepper.T, T)
    holds(stepper.F, F)
    assert_allclose(stepper.T, stepper.P @ stepper.S)
    assert_allclose(stepper.U, stepper.P * stepper.S)


def test_the_rooms_example_takes_the_papers_steps():
    stepper = Stepper(load(sample="paper-rooms"))
    for gains, cost, pair in zip(ROOM_GAINS, [2.5327, 2.1667, 1.8333], [(0, 4), (2, 3), None], strict=True):
        holds(triangle(stepper), gains)
        assert stepper.cost == pytest.approx(cost, abs=6e-5)
        swap = stepper.step()
        assert (swap and swap[:2]) == pair
    assert [swap[:2] for swap in stepper.equivalent()] == [(0, 2), (1, 4)]


def test_the_correction_is_the_papers_outer_product():
    stepper = Stepper(load(sample="paper-rooms"))
    P, S, before = stepper.P, stepper.S.copy(), stepper.T.copy()
    stepper.step()
    ((a, b),) = stepper.correction
    assert_allclose(a, P[:, 0] - P[:, 4])
    assert_allclose(b, S[:, 0] - S[:, 4])
    assert_allclose(stepper.T, (before - np.outer(a, b))[:, [4, 1, 2, 3, 0]])


def test_the_tour_takes_one_swap():
    stepper = Stepper(load(sample="paper-tour"))
    holds(
        stepper.S,
        "0 1 r r 2 1 1  1 0 1 1 1 1 1  r 1 0 r 1 2 1  r 1 r 0 1 1 2 "
        "2 1 1 1 0 r r  1 1 2 1 r 0 r  1 1 1 2 r r 0",
    )
    holds(triangle(stepper), TOUR_GAINS)
    assert stepper.cost == pytest.approx(9.1962, abs=6e-5)
    assert [swap[:2] for swap in stepper.run()] == [(2, 5)]
    assert stepper.cost == 7
    assert [swap[:2] for swap in stepper.equivalent()] == [(0, 1), (1, 2)]
