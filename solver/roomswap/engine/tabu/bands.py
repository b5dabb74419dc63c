"""The paper's tables, laid out for the search kernel.

T is kept by department and room, so that no columns move. Twins share the first twin's row. To make their
rows equal, the flow between them is put on the diagonal too, where it meets a distance of 0.

Gains are kept in bands: band k, place i holds the pair (i, (i + k) mod n), for k = 1 … n/2. One vector holds
neighbouring places of one band, and the vectors of those places follow each other band by band.
"""

from typing import Any, NamedTuple

import numpy as np

from roomswap.basics.arrays import Array, is_symmetric, largest
from roomswap.engine.vectors import BYTES, aligned
from roomswap.method import Tables
from roomswap.model.model import Model
from roomswap.model.twins import twins
from roomswap.model.ways import ways


class Bands(NamedTuple):
    """One worker's state. The first block of fields is shared, and kernels only read it."""

    n: int
    unit: float  # What one unit of a gain is worth.
    floor: float  # A value below every gain.
    tolerance: float  # Costs closer than this are equal. It is 0 where the arithmetic is exact.
    flows: Array  # [term, r] is row r of that term's flows. See `ways`.
    distances: Array
    P: Array  # flow + flowᵀ, with flow[i, i] and flow[j, j] taken off cell [i, j].
    Q: Array  # distance + distanceᵀ. Either P or Q is divided by `unit`.
    L: Array
    strain: Array  # See IndexedRules.strain. Empty if no rule restricts the layout.
    most_strain: int
    kinds: Array  # Each part's first twin, which may be itself.
    spans: Array  # For each vector of places, the range of bands outside which all pairs are twins.
    today: Array  # Empty unless moves are capped.
    useful: Array  # Masks like those of `open`, for the swaps that can ever matter.

    places: Array
    T: Array
    gains: Array
    # For each vector, three 16-bit masks: the swaps allowed while 0, 1 or 2 more parts may move. With no
    # rules there is one mask to a vector, which leaves more of the cache for the gains.
    open: Array
    tabu: Array  # [kind, room] is the time on `clock` until which that kind's return to the room is tabu.
    scratch: Array
    busy: Array
    cost: Array
    clock: Array  # Swaps made.
    random: Array


def _spread(matrix: Array) -> float:
    """An upper bound on the Euclidean distance between any two rows."""
    centred = matrix - matrix.mean(0)
    return 2 * float(np.sqrt(np.einsum("ij,ij->i", centred, centred).max()))


def _narrowest(terms: list[tuple[Array, Array]], L: Array | None) -> tuple[type, int]:
    """The narrowest type that holds every gain, by Cauchy and Schwarz, and a factor common to all gains."""
    if terms[0][0].dtype != np.int64:
        return np.float64, 1
    halves = all(not (X & 1).any() for X, _ in terms) and (L is None or not (L & 1).any())
    unit = 2 if halves else 1
    bound = sum(_spread(X) * _spread(Y) for X, Y in terms) + (0 if L is None else 4 * largest(L))
    if len(terms) == 2:
        bound += 4 * largest(terms[0][0]) * largest(terms[0][1])
    entries = 2 * max(max(largest(X) / unit, largest(Y)) for X, Y in terms)
    for dtype in (np.int16, np.int32):
        if max(bound / unit, entries) < 0.99 * np.iinfo(dtype).max:
            return dtype, unit
    return np.float64, unit


def pairs(n: int, lanes: int) -> tuple[Array, Array, Array]:
    """The two departments of each stored gain, and whether it is real and not padding."""
    first = np.arange(-(-n // lanes) * lanes, dtype=np.int32).reshape(-1, 1, lanes)
    second = (first + np.arange(1, n // 2 + 1, dtype=np.int32)[:, None]) % n
    return np.broadcast_to(first % n, second.shape), second, np.broadcast_to(first < n, second.shape)


def _spans(rows: Array) -> Array:
    """For each row, the column of its first true cell and the column after its last."""
    count, columns = rows.shape[1], np.arange(rows.shape[1])
    begins = np.where(rows, columns, count).min(1, initial=count)
    return np.column_stack([begins, np.where(rows, columns + 1, 0).max(1, initial=0)])


def _bits(*levels: Array) -> Array:
    weights = 1 << np.arange(levels[0].shape[-1])
    return np.asarray(sum((mask @ weights) << (16 * k) for k, mask in enumerate(levels))).ravel()


def build(model: Model, tables: Tables) -> Bands:
    A, B, L = model.terms
    if A.dtype == object:
        A, B = A.astype(float), B.astype(float)
        L = None if L is None else L.astype(float)
    n, places, rules = len(A), tables.places, model.rules
    strain = rules.strain() if rules.restricts else np.zeros((0, 0), np.int32)
    kinds = twins(A, [table for table in (L, strain) if table is not None and table.size])
    inner = np.zeros(n, A.dtype)
    later = np.flatnonzero(kinds != np.arange(n))
    inner[kinds[later]] = A[kinds[later], later]
    inner, Q = inner[kinds], B + B.T
    terms = ways(A + np.diag(inner), B)
    T = tables.T.take(np.argsort(places), 1) + inner[:, None] * Q[places]
    dtype, unit = _narrowest(terms, L)
    P_unit, Q_unit = (1, unit) if is_symmetric(B) else (unit, 1)
    lanes = BYTES // np.dtype(dtype).itemsize
    width = -(-n // lanes) * lanes

    def packed(values: Array, divisor: int = 1) -> Array:
        values = values if divisor == 1 else values // divisor
        return aligned(np.pad(values.astype(dtype), [(0, 0)] * (values.ndim - 1) + [(0, width - n)]), dtype)

    first, second, real = pairs(n, lanes)
    owners = model.owners.astype(np.int32)
    # Swapping twins changes nothing, and nor does swapping two parts of one department, however pinned.
    differ = real & (kinds[first] != kinds[second])
    useful = differ & (owners[first] != owners[second])
    if n % 2 == 0:
        useful[:, -1] &= first[:, -1] < n // 2
    if strain.size:
        added = strain[:, places] - strain[np.arange(n), places][:, None]
        added = (added + added.T)[first, second]
        is_open = _bits(*(useful & (added <= spare) for spare in range(3)))
    else:
        words = _bits(useful).astype(np.uint16)
        is_open = np.pad(words, (0, -len(words) % 4)).view(np.int64)
    gains, scale = tables.gains[first, second], float(model.reach.sum())
    return Bands(
        n=n,
        unit=float(unit),
        floor=-np.inf if dtype is np.float64 else float(np.iinfo(dtype).min),
        tolerance=0.0 if model.is_whole and scale < 2**52 else scale * 2.0**-46,
        flows=packed(np.array([X for X, _ in terms]), unit),
        distances=packed(np.array([Y for _, Y in terms])),
        P=packed(A + A.T - inner - inner[:, None], P_unit),
        Q=packed(Q, Q_unit),
        L=np.zeros((0, 0)) if L is None else np.array(L, float),
        strain=strain,
        most_strain=rules.most_strain,
        kinds=kinds,
        spans=_spans(differ.any(2)),
        today=np.zeros(0, np.int64) if rules.cap is None else rules.today.copy(),
        useful=_bits(useful, useful, useful),
        places=places.copy(),
        T=packed(T, unit),
        gains=aligned((gains if unit == 1 else gains // unit).ravel(), dtype),
        open=is_open,
        tabu=np.zeros((n, n), np.int64),
        scratch=np.zeros((8, 2 * width + lanes), dtype),
        busy=np.zeros(n + 1, np.int64),
        cost=np.array([float(model.cost_at(places, tables.S))]),
        clock=np.zeros(1, np.int64),
        random=np.zeros(1, np.uint64),
    )


def for_worker(bands: Bands, rng: np.random.Generator) -> Bands:
    """A copy with its own state. Each array is padded, so that no two workers write to one cache line."""
    own = Bands._fields[Bands._fields.index("places") :]
    arrays: dict[str, Any] = {name: aligned(array := getattr(bands, name), array.dtype.type) for name in own}
    copy = bands._replace(**arrays)
    copy.random[0] = rng.integers(2**63)
    return copy
