"""One swap on the banded tables, and tabu search made of such swaps."""

from typing import Any

from roomswap.basics.arrays import Array
from roomswap.engine.compiling import helper, inlined
from roomswap.engine.random_numbers import uniform
from roomswap.engine.tabu.bands import Bands
from roomswap.engine.vectors import above, fresh, lanes, load, lowest_bit, pointer, shorts, spread, store

# Rows of the scratch array. Each term has an a and a b, stored twice over so that bands never wrap.
_A, _B, _ROOMS, _OWN, _NEW = 0, 2, 4, 5, 6
_EVERY_LEVEL = 0x1_0001_0001


@inlined
def _correct_T(bands: Bands, term: int, r: int, s: int) -> None:
    """T −= a ⊗ b, leaving a and b in the scratch rows by department."""
    n, width, row = bands.n, bands.T.shape[1], bands.scratch.shape[1]
    flows, distances, T = pointer(bands.flows), pointer(bands.distances), pointer(bands.T)
    p, scratch, busy = pointer(bands.places), pointer(bands.scratch), pointer(bands.busy)
    a, b, by_room, step, base = (_A + term) * row, (_B + term) * row, _ROOMS * row, lanes(T), term * n
    for i in range(0, width, step):
        store(scratch, a + i, load(flows, (base + r) * width + i) - load(flows, (base + s) * width + i))
        change = load(distances, (base + p[r]) * width + i) - load(distances, (base + p[s]) * width + i)
        store(scratch, by_room + i, change)
    count, kinds = 0, pointer(bands.kinds)
    for i in range(n):
        scratch[a + n + i] = scratch[a + i]
        scratch[b + i] = scratch[b + n + i] = scratch[by_room + p[i]]
        busy[count] = i
        count += (scratch[a + i] != 0) & (kinds[i] == i)
    q = 0
    while q + 4 * step <= width:
        b0, b1 = load(scratch, by_room + q), load(scratch, by_room + q + step)
        b2, b3 = load(scratch, by_room + q + 2 * step), load(scratch, by_room + q + 3 * step)
        for k in range(count):
            at, factor = busy[k] * width + q, spread(T, scratch[a + busy[k]])
            store(T, at, load(T, at) - factor * b0)
            store(T, at + step, load(T, at + step) - factor * b1)
            store(T, at + 2 * step, load(T, at + 2 * step) - factor * b2)
            store(T, at + 3 * step, load(T, at + 3 * step) - factor * b3)
        q += 4 * step
    while q < width:
        b0 = load(scratch, by_room + q)
        for k in range(count):
            at = busy[k] * width + q
            store(T, at, load(T, at) - spread(T, scratch[a + busy[k]]) * b0)
        q += step


@inlined
def _renew(bands: Bands, r: int) -> None:
    """Recompute the gains that involve r, each in O(1) from T.

    The pass over all bands will correct these gains too, so each is stored with the opposite correction.
    """
    n, width, row, half = bands.n, bands.T.shape[1], bands.scratch.shape[1], bands.n // 2
    T, P, Q, gains = pointer(bands.T), pointer(bands.P), pointer(bands.Q), pointer(bands.gains)
    p, scratch, kinds = pointer(bands.places), pointer(bands.scratch), pointer(bands.kinds)
    step, room, own, new, mine = lanes(T), p[r], scratch[_OWN * row + r], _NEW * row, kinds[r] * width
    for j in range(n):
        crossed = T[mine + p[j]] + T[kinds[j] * width + room] + P[r * width + j] * Q[room * width + p[j]]
        scratch[new + j] = own + scratch[_OWN * row + j] - crossed
    for term in range(bands.flows.shape[0]):
        a, b = (_A + term) * row, (_B + term) * row
        mine_a, mine_b = spread(T, scratch[a + r]), spread(T, scratch[b + r])
        for j in range(0, width, step):
            correction = (mine_a - load(scratch, a + j)) * (load(scratch, b + j) - mine_b)
            store(scratch, new + j, load(scratch, new + j) - correction)
    home = (r & -step) * half + (r & (step - 1))
    for k in range(half):
        ahead, behind = r + k + 1, r - k - 1
        ahead, behind = ahead - n * (ahead >= n), behind + n * (behind < 0)
        gains[home + k * step] = scratch[new + ahead]
        gains[(behind & -step) * half + (behind & (step - 1)) + k * step] = scratch[new + behind]


@inlined
def _reopen(bands: Bands, first: int, second: int) -> int:
    """Update `open` for the swaps that involve either part. Returns how many more parts may move, up to 2."""
    n, half, step = bands.n, bands.n // 2, lanes(pointer(bands.gains))
    strain, p, own = pointer(bands.strain), pointer(bands.places), pointer(bands.busy)
    is_open, useful, spare = pointer(bands.open), pointer(bands.useful), bands.most_strain
    for j in range(n):
        own[j] = strain[j * n + p[j]]
        spare -= own[j]
    for r in (first, second):
        for k in range(half):
            ahead, behind = r + k + 1, r - k - 1
            ahead, behind = ahead - n * (ahead >= n), behind + n * (behind < 0)
            for j, place in ((ahead, r), (behind, behind)):
                added = strain[r * n + p[j]] + strain[j * n + p[r]] - own[r] - own[j]
                levels = _EVERY_LEVEL << 16 * max(0, min(added, 3))
                vector, lane = (place >> lowest_bit(step)) * half + k, place & (step - 1)
                is_open[vector] = (is_open[vector] & ~(_EVERY_LEVEL << lane)) | (
                    levels << lane & useful[vector]
                )
    return int(max(0, min(spare, 2)))


@inlined
def _correct_second_term(bands: Bands) -> None:
    gains, scratch, row = pointer(bands.gains), pointer(bands.scratch), bands.scratch.shape[1]
    a, b, step, at = (_A + 1) * row, (_B + 1) * row, lanes(gains), 0
    for i in range(0, bands.n, step):
        mine_a, mine_b = load(scratch, a + i), load(scratch, b + i)
        for j in range(i + 1, i + 1 + bands.n // 2):
            store(
                gains, at, load(gains, at) - (mine_a - load(scratch, a + j)) * (mine_b - load(scratch, b + j))
            )
            at += step


@inlined
def _correct_and_choose(bands: Bands, level: int, record: float) -> Any:
    """Correct every gain, and find the best swap that is not tabu, or that saves more than `record`."""
    n, half, row, now = bands.n, bands.n // 2, bands.scratch.shape[1], bands.clock[0]
    gains, scratch, is_open = pointer(bands.gains), pointer(bands.scratch), shorts(pointer(bands.open))
    p, tabu, step = pointer(bands.places), pointer(bands.tabu), lanes(gains)
    kinds = pointer(bands.kinds)
    a, b, stride = _A * row, _B * row, 4 if bands.strain.size else 1
    best, first, second, spans = bands.floor, -1, -1, pointer(bands.spans)
    bar = spread(gains, best)
    for i in range(0, n, step):
        mine_a, mine_b = load(scratch, a + i), load(scratch, b + i)
        block = i >> lowest_bit(step)
        vector = block * half + spans[2 * block]
        for j in range(i + 1 + spans[2 * block], i + 1 + spans[2 * block + 1]):
            new = load(gains, vector * step) - (mine_a - load(scratch, a + j)) * (
                mine_b - load(scratch, b + j)
            )
            store(gains, vector * step, new)
            bits = above(new, bar) & is_open[vector * stride + level]
            while bits:
                lane = lowest_bit(bits)
                bits &= bits - 1
                gain, r, s = gains[vector * step + lane], i + lane, j + lane - n * (j + lane >= n)
                if (gain > best) & (
                    (min(tabu[kinds[r] * n + p[s]], tabu[kinds[s] * n + p[r]]) <= now) | (gain > record)
                ):
                    best, first, second, bar = gain, r, s, spread(gains, gain)
            vector += 1
    return first, second


@inlined
def gain_of(bands: Bands, r: int, s: int) -> float:
    gains, n = pointer(bands.gains), bands.n
    k, step = s - r + n * (s < r), lanes(gains)
    if k > n // 2:
        r, k = s, n - k
    return float(gains[(r & -step) * (n // 2) + (k - 1) * step + (r & (step - 1))]) * bands.unit


@inlined
def swap(bands: Bands, r: int, s: int, best_cost: float) -> Any:
    """Swap r and s, which may be one and the same, and return the pair to swap next, or −1 twice."""
    T, p, scratch = pointer(bands.T), pointer(bands.places), pointer(bands.scratch)
    kinds = pointer(bands.kinds)
    if kinds[r] != kinds[s]:
        bands.cost[0] -= gain_of(bands, r, s)
    bands.clock[0] += 1
    for term in range(bands.flows.shape[0]):
        _correct_T(bands, term, r, s)
    p[r], p[s] = p[s], p[r]
    for j in range(bands.n):
        scratch[_OWN * bands.scratch.shape[1] + j] = T[kinds[j] * bands.T.shape[1] + p[j]]
    for k in (r, s):
        _renew(bands, k)
    if bands.flows.shape[0] == 2:
        _correct_second_term(bands)
    level = _reopen(bands, r, s) if bands.strain.size else 0
    return _correct_and_choose(bands, level, (bands.cost[0] - min(best_cost, bands.cost[0])) / bands.unit)


@helper
def recount(bands: Bands, layout: Array) -> float:
    """Compute a layout's cost from scratch, so that rounding cannot pile up in the running cost."""
    n, width, p, total = bands.n, bands.T.shape[1], pointer(layout), 0.0
    flows, distances = pointer(bands.flows), pointer(bands.distances)
    for i in range(n):
        for j in range(n):
            total += float(flows[i * width + j]) * float(distances[p[i] * width + p[j]])
    total *= bands.unit * bands.flows.shape[0] / 2
    for i in range(bands.L.shape[0]):
        total += bands.L[i, p[i]]
    return float(total)


@helper
def improve(bands: Bands, layout: Array, length: int, tenure: float, goal: float, limit: Array) -> float:
    """Run tabu search from `layout`. Leaves the best layout met in `layout`, and returns its cost.

    The run ends after `length` swaps with no better layout, at the goal, or when the clock reaches the limit.
    """
    n, p, wanted, tabu = bands.n, pointer(bands.places), pointer(layout), pointer(bands.tabu)
    best, r, s, pending, left = float("inf"), -1, -1, 0, length
    while True:
        while pending < n and p[pending] == wanted[pending]:
            pending += 1
        now = bands.clock[0]
        if pending >= n and bands.cost[0] < best - bands.tolerance:
            best, left = bands.cost[0], length
            for i in range(n):
                wanted[i] = p[i]
        if left <= 0 or best <= goal or now >= fresh(pointer(limit)):
            break
        if pending < n:
            r, s = pending, pending + 1
            while p[s] != wanted[r]:
                s += 1
        else:
            left -= 1
            if r < 0:
                r = s = 0
            for k in (r, s):
                tabu[bands.kinds[k] * n + p[k]] = now + 2 + int(uniform(bands.random) * tenure)
        r, s = swap(bands, r, s, best)
    if bands.tolerance and pending >= n:
        bands.cost[0] = recount(bands, bands.places)
        best = recount(bands, layout)
    return best
