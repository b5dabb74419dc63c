"""Against a symmetric table only the other's symmetric part counts, so one way serves for both."""

from roomswap.basics.arrays import Array, is_symmetric


def ways(A: Array, B: Array) -> list[tuple[Array, Array]]:
    """Flows and distances whose products count every trip twice.

    That is one symmetric pair, or else the transposes and then the tables themselves.
    """
    if is_symmetric(B):
        return [(A + A.T, B)]
    return [(A, B + B.T)] if is_symmetric(A) else [(A.T, B.T), (A, B)]


def evened(A: Array, B: Array) -> tuple[Array, Array]:
    """The same costs in floats, from symmetric tables if that is possible. Those give better bounds."""
    *other_way, (flow, distance) = ways(A.astype(float), B.astype(float))
    return (flow if other_way else flow / 2), distance
