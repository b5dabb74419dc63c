"""Symmetric forms of the flows and distances. If one is symmetric, only the other's symmetric part counts."""

from roomswap.basics.arrays import Array, is_symmetric


def ways(A: Array, B: Array) -> list[tuple[Array, Array]]:
    """Pairs of a flow and a distance table whose costs add up to twice the cost of A and B.

    If A or B is symmetric, there is one pair, both symmetric. Otherwise they are (Aᵀ, Bᵀ) and (A, B).
    """
    if is_symmetric(B):
        return [(A + A.T, B)]
    return [(A, B + B.T)] if is_symmetric(A) else [(A.T, B.T), (A, B)]


def evened(A: Array, B: Array) -> tuple[Array, Array]:
    """Tables of floats with the same costs as A and B, symmetric if possible, which gives better bounds."""
    *other_way, (flow, distance) = ways(A.astype(float), B.astype(float))
    return (flow if other_way else flow / 2), distance
