"""The convex bound of Anstreicher and Brixius, for symmetric tables. It starts at the projected bound.

Let W and U hold the eigenvectors of the centred flows and distances, with rising σ and falling λ. For a
layout's matrix X and Y = W X Uᵀ, the cost is a constant + D • X + Σ q[i,j] · Y[i,j]², where
q[i,j] = σ[i] λ[j] − s[i] − t[j] can be made 0 or more. The cost is then convex, so each tangent plane
gives a lower bound, by a linear assignment.
"""

from typing import NamedTuple

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.engine.compiling import helper
from roomswap.engine.proofs.algebra import add_product, new_tables, turn_to_eigenvectors

# The eigenvectors are trusted to this share of the tables' norms.
_DOUBT = 1e-9
# The step by which the leanings, and so s and t, are adjusted after every second Frank–Wolfe step.
_STRIDE = 0.15


class Relaxation(NamedTuple):
    W: Array
    U: Array
    W_turned: Array
    q: Array
    Y: Array
    aim: Array  # The Y of the last matching.
    slope: Array
    first: Array
    second: Array
    nothing: Array
    values: Array  # σ and λ
    sums: Array  # The row sums of the flows and of the distances.
    leanings: Array  # From 0 to 1: where each step of t lies between its limits.
    lengths: Array


def new_relaxation(n: int) -> Relaxation:
    W, U, W_turned, q, Y, aim, slope, first, second = new_tables(9, n)
    values, sums = np.zeros((2, 2, n))
    leanings, lengths = np.zeros((2, n))
    return Relaxation(
        W, U, W_turned, q, Y, aim, slope, first, second, np.zeros((0, 0)), values, sums, leanings, lengths
    )


@helper
def _spectrum(table: Array, free: Array, size: int, side: int, r: Relaxation, limit: Array) -> float:
    """Fill W (side 0) or U (side 1), its eigenvalues and the row sums. Returns the table's norm.

    The result is NaN if the eigenvectors were not found.
    """
    work, vectors, sums, total, norm = r.first, r.U if side else r.W, r.sums[side], 0.0, 0.0
    for x in range(size):
        sums[x] = 0.0
        for y in range(size):
            sums[x] += table[free[x], free[y]]
            norm += table[free[x], free[y]] ** 2
        total += sums[x]
    norm = np.sqrt(norm)
    scale = (-1.0 if side else 1.0) / norm if norm else 0.0
    # This moves the eigenvalues to between 0.1 and 2.1, and that of the vector of ones to 4.1.
    for x in range(size):
        for y in range(size):
            centred = table[free[x], free[y]] - (sums[x] + sums[y] - total / size) / size
            work[x, y] = centred * scale + 1.1 * (x == y) + 3 / size
        for y in range(size, work.shape[1]):
            work[x, y] = 0.0
    if not turn_to_eigenvectors(work, size, r.lengths, limit):
        return np.nan
    for k in range(size):
        least = 0
        for x in range(size):
            least = x if r.lengths[x] < r.lengths[least] else least
        is_kept = k < size - 1
        for y in range(size):
            vectors[k, y] = work[least, y] / r.lengths[least] * is_kept
        r.values[side, k] = (r.lengths[least] - 1.1) * (-norm if side else norm) * is_kept
        r.lengths[least] = np.inf
    return float(norm)


@helper
def _choose_q(r: Relaxation, size: int, stride: float) -> None:
    """Shift the leanings by `stride` in the direction that makes the present Y cost more, and recompute q."""
    flows, distances, t, surplus = r.values[0], r.values[1], r.lengths, 0.0
    t[0] = 0.0
    for j in range(size - 2):
        for k in range(size - 1):
            surplus += r.Y[j, k] ** 2 - r.Y[k, j] ** 2
        r.leanings[j] = min(1.0, max(0.0, r.leanings[j] + stride * np.sign(surplus)))
        slope = flows[j] + r.leanings[j] * (flows[j + 1] - flows[j])
        t[j + 1] = t[j] + slope * (distances[j + 1] - distances[j])
    for i in range(size - 1):
        for j in range(size - 1):
            r.q[i, j] = flows[i] * (distances[j] - distances[i]) + t[i] - t[j]


@helper
def begin(A: Array, B: Array, free: Array, size: int, linear: Array, r: Relaxation, limit: Array) -> float:
    """Turn the linear costs of what is free into D. Returns the constant, or NaN if there is none."""
    norms = 1.0
    for side in range(2):
        norms *= _spectrum(B if side else A, free[side], size, side, r, limit)
    constant, flows, distances = -_DOUBT * norms, 0.0, 0.0
    for x in range(size):
        constant += r.values[0, x] * r.values[1, x]
        flows, distances, r.leanings[x] = flows + r.sums[0, x], distances + r.sums[1, x], 0.5
        for y in range(size):
            linear[x, y] += 2 * r.sums[0, x] * r.sums[1, y] / size
            r.Y[x, y], r.q[x, y], r.W_turned[x, y] = 0.0, 0.0, r.W[y, x]
    _choose_q(r, size, 0.0)
    return float(constant - flows * distances / size**2)


@helper
def tangent(linear: Array, size: int, r: Relaxation) -> float:
    """Put the gradient at the present Y in r.slope. Returns the quadratic term there, Σ q · Y²."""
    curve = 0.0
    for i in range(size):
        for j in range(size):
            r.first[i, j] = 2 * r.q[i, j] * r.Y[i, j]
            curve += r.first[i, j] * r.Y[i, j] / 2
    add_product(r.second, r.nothing, r.first, r.U, size, size - 1)
    add_product(r.slope, linear, r.W_turned, r.second, size, size - 1)
    return curve


@helper
def advance(linear: Array, size: int, r: Relaxation, columns: Array, flat: float, step: int) -> float:
    """One Frank–Wolfe step: move Y towards a matching while the cost falls. Takes and returns D • X."""
    aim_flat = 0.0
    for x in range(size):
        aim_flat += linear[x, columns[x]]
        for j in range(size):
            r.first[x, j] = r.U[j, columns[x]]
    add_product(r.aim, r.nothing, r.W, r.first, size, size)
    slope, bend = aim_flat - flat, 0.0
    for i in range(size - 1):
        for j in range(size - 1):
            change = r.aim[i, j] - r.Y[i, j]
            slope += 2 * r.q[i, j] * r.Y[i, j] * change
            bend += 2 * r.q[i, j] * change * change
    share = min(1.0, max(0.0, -slope / bend)) if bend > 0 else 1.0
    share = share if step else 1.0
    for i in range(size - 1):
        for j in range(size - 1):
            r.Y[i, j] += share * (r.aim[i, j] - r.Y[i, j])
    if step % 2 == 1:
        _choose_q(r, size, _STRIDE)
    return float(flat + share * (aim_flat - flat))
