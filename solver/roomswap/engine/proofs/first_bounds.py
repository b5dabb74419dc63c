"""Lower bounds on the cost that need no compiled code."""

import numpy as np

from roomswap.basics.arrays import Array, is_symmetric
from roomswap.model.model import Model
from roomswap.model.ways import evened

# Eigenvalues are trusted to this share of the tables' norms.
_DOUBT = 1e-13
# Beyond this size a linear assignment may take far longer than the eigenvalues, so it is skipped, and the
# eigenvalues are computed only once.
_LARGEST_MATCHING = 1000


def simple_bound(model: Model) -> float:
    """A lower bound that gives every flow its cheapest distance, and every part its cheapest placement."""
    A, B, L = model.terms
    n = len(B)
    # Laid out in rows of n + 1, the diagonal is the first column. This leaves it out without a copy.
    distances = B.ravel()[:-1].reshape(n - 1, n + 1)[:, 1:] if n > 1 else B
    pulling = float(np.maximum(A, 0).sum()) * float(distances.min())
    pushing = float(np.minimum(A, 0).sum()) * float(distances.max())
    placing = 0 if L is None else float(L.min(1).sum())
    return pulling + pushing + placing


def _spectra(table: Array) -> tuple[Array, Array]:
    """Eigenvalues of the centred table's symmetric part, and singular values of its skew part. Both rise."""
    centred = table - table.mean(0)
    centred -= centred.mean(1, keepdims=True)
    skew, n = (centred - centred.T) / 2, len(table)
    # This lifts the eigenvalue of the vector of ones above all others.
    lift = 2 * float(np.linalg.norm(centred))
    values = np.linalg.eigvalsh(centred - skew + lift / n)[:-1]
    return values, np.linalg.svd(skew, compute_uv=False)[::-1] if skew.any() else np.zeros(n)


def _least_linear(A: Array, B: Array, L: Array | None, allowed: Array | None) -> float:
    """A lower bound on the placement costs plus the linear terms that centring the tables leaves."""
    n = len(A)
    if n > _LARGEST_MATCHING or (L is None and allowed is None and is_symmetric(A)):
        apart = sum(np.sort(A.sum(axis)) @ np.sort(B.sum(axis))[::-1] for axis in (0, 1)) / n
        return float(apart + (0 if L is None else L.min(1).sum()))
    from scipy.optimize import linear_sum_assignment

    table = (np.outer(A.sum(0), B.sum(0)) + np.outer(A.sum(1), B.sum(1))) / n
    table += 0 if L is None else L.astype(float)
    if allowed is not None:
        table[: len(allowed)][~allowed] = np.inf
    return float(table[linear_sum_assignment(table)].sum())


def _projected(flow: Array, distance: Array, L: Array | None, allowed: Array | None) -> float:
    (A, B), n = evened(flow, distance), len(flow)
    (flows, flow_skew), (distances, distance_skew) = _spectra(A), _spectra(B)
    quadratic = flows @ distances[::-1] - flow_skew @ distance_skew - A.sum() * B.sum() / n**2
    doubt = _DOUBT * n * np.linalg.norm(A) * np.linalg.norm(B)
    return float(quadratic + _least_linear(A, B, L, allowed) - doubt)


def projected_bound(model: Model) -> float:
    """The Hadley–Rendl–Wolkowicz eigenvalue bound, with an extra term where both tables are one-way."""
    allowed, spare = model.rules.allowed, (0, model.room_count - model.part_count)
    bound = _projected(*model.terms, allowed)
    has_diagonal = model.flow.diagonal().any() or model.distance.diagonal().any()
    if not has_diagonal or model.room_count > _LARGEST_MATCHING:
        return bound
    # Leaving the diagonals in their tables gives a different bound from moving them into the placement costs.
    placing = None if model.placing is None else np.pad(model.placing, (spare, (0, 0)))
    return max(bound, _projected(np.pad(model.flow, spare), model.distance, placing, allowed))
