"""Random numbers for kernels, from a state that each worker owns (SplitMix64)."""

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.engine.compiling import helper


def new_state(rng: np.random.Generator) -> Array:
    """A new generator state. It is padded, so that no two threads write to one cache line."""
    return rng.integers(2**63, size=16, dtype=np.uint64)


@helper
def uniform(state: Array) -> float:
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = state[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(11))) * 2.0**-53


@helper
def below(state: Array, count: int) -> int:
    return int(uniform(state) * count)
