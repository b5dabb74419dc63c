import numpy as np
import pytest
from scipy import sparse

from roomswap import InputError, Problem, quadratic_assignment

FLOW, DISTANCE = [[0, 3, 0], [0, 0, 2], [0, 0, 0]], [[0, 1, 4], [1, 0, 2], [4, 2, 0]]


@pytest.mark.parametrize(
    "form", [sparse.csr_array, sparse.coo_array, sparse.lil_array, sparse.dok_array, sparse.csc_matrix]
)
def test_every_table_may_be_sparse(form):
    problem = Problem(form(FLOW), form(DISTANCE), placement=form(np.eye(3)))
    assert problem.flow.tolist() == FLOW and problem.cost([0, 1, 2]) == 3 * 1 + 2 * 2 + 3
    assert quadratic_assignment(form(FLOW), form(DISTANCE)).fun == 7


@pytest.mark.parametrize("shape", [(10**6, 10**6), (3, 10**10)])
def test_a_huge_one_is_refused_before_it_is_filled_in(shape):
    with pytest.raises(InputError, match="4,096"):
        Problem(sparse.coo_array(shape), DISTANCE)
    with pytest.raises(InputError, match="placement"):
        Problem(FLOW, DISTANCE, placement=sparse.coo_array(shape))
