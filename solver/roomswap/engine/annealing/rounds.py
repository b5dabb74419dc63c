"""The search of a large building: anneal it afresh in ever longer rounds, and polish the best layout."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import cycle

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.engine.annealing import levels, zones
from roomswap.engine.annealing.afresh import COLDEST, Afresh, opening
from roomswap.engine.annealing.levels import Level
from roomswap.engine.annealing.windows import WINDOW, Window, anneal, loss_between, new_window
from roomswap.engine.random_numbers import new_state
from roomswap.engine.supervisor import Job, Supervisor
from roomswap.engine.workers import WorkerPool
from roomswap.model.model import Model

# Work is measured in sweeps of a window, and a round's length in sweeps for each room and worker.
_FIRST_ROUND, _LONGEST_ROUND = 6, 2000
# A round takes at most this share of what is left of the budget.
_ROUND_SHARE = 0.6
_GROWTH, _POLISH_AFTER_A_ROUND = 3, 0.25
# Polishing cools a window from a random temperature in this range. The lengths of a visit follow, in sweeps.
# Under a cap, many short visits do better.
_POLISHING_HEATS = (0.3, 1.5)
_LONG_POLISH, _CAPPED_POLISH, _QUICK_POLISH = 200, 8, 2
# To escape a local optimum, a loss is accepted once the losses refused in a row add up to more than
# _PATIENCE × the number of rooms × that loss.
_PATIENCE = 0.15
# To limit memory, the workers coarsen anew only if n² × workers is at most this.
_MOST_CELLS = 25_000_000
_PRICE_STEP = 1.003


class _Price:
    """The price charged for a move under a cap. It rises while the cap binds, so only the best moves stay."""

    def __init__(self, level: Level, is_capped: bool) -> None:
        self._usual = 0.0
        if is_capped:
            travel = np.abs(level.flows).sum() / len(level.kinds) * np.abs(level.distances).mean()
            self._usual = float(travel) / 2
        self.value = self._usual

    def follow(self, spare_moves: int) -> None:
        value = self.value * _PRICE_STEP if spare_moves < 2 else self.value / _PRICE_STEP
        self.value = min(max(value, self._usual / 1000), self._usual * 1000)


class _Search:
    def __init__(self, model: Model, supervisor: Supervisor, rngs: Sequence[np.random.Generator]) -> None:
        self.model, self.supervisor, self.limit = model, supervisor, supervisor.limits[0]
        self.rngs, self.rng = rngs, rngs[0].spawn(1)[0]
        (A, B, L), rules, n = model.terms, model.rules, model.room_count
        strain, kinds = rules.strain() if rules.restricts else None, model.owners
        # Published instances often give the distances first. The tables then change roles, and rooms are
        # assigned to departments.
        self.is_turned = not model.split and bool(2 * np.count_nonzero(B) < np.count_nonzero(A))
        if self.is_turned:
            A, B, kinds = B, A, np.arange(n)
            L, strain = (None if table is None else table.T.copy() for table in (L, strain))
        self.level, self.unit = levels.finest(A, B, L, strain, kinds)
        # Layouts are annealed on `rough`, but judged by their true cost on `level`.
        self.rough = levels.with_firm_kinds(self.level) if model.split else self.level
        self.price = _Price(self.level, rules.cap is not None)
        self.present = self.best = self._turned(model.places_of(supervisor.start))
        self.present_cost = self.cost = float(model.cost(supervisor.start))
        # This many sweeps take about as long as one swap of the tabu search, and so count as one.
        self.sweeps_to_a_swap = (n / WINDOW) ** 2 / 16
        self.sweeps = 0.0
        # The sum of the losses that were refused since the present layout was taken.
        self.refused = 0.0

    def _turned(self, places: Array) -> Array:
        return np.argsort(places) if self.is_turned else places

    def _spare(self, level: Level, places: Array) -> int:
        used = level.strain[np.arange(len(places)), places].sum() if level.strain.size else 0
        return int(self.model.rules.most_strain - used)

    @property
    def _swaps(self) -> int:
        return min(self.supervisor.quotas[0], int(self.sweeps / self.sweeps_to_a_swap))

    def _goes_on(self) -> bool:
        return self.supervisor.should_go_on(0, self._swaps)

    def _offer(self, places: Array) -> None:
        level, model, goal = self.level, self.model, self.supervisor.goal
        spare, spare_now = self._spare(level, places), self._spare(level, self.present)
        loss = loss_between(level, self.present, places)
        priced = loss + self.price.value * (spare_now - spare)
        self.refused += max(0, priced)
        is_way_out_of_a_rut = 0 < priced * _PATIENCE * len(places) < self.refused
        if spare >= 0 and (priced < 0 or is_way_out_of_a_rut):
            self.refused = 0.0
            self.present, self.present_cost, spare_now = places, self.present_cost + loss * self.unit, spare
        self.price.follow(spare_now)
        if self.present_cost < self.cost:
            self.best, self.cost = self.present, self.present_cost
        found = self._turned(self.best)
        # The running cost is summed from single precision, so the true cost must confirm the goal.
        reached = self.cost <= goal + 1e-6 * abs(self.cost) and model.cost(model.layout_of(found)) <= goal
        self.supervisor.report(0, self._swaps, self.cost, found, reached=reached)

    def _visits(
        self, pool: WorkerPool, sweeps: float, each: int
    ) -> Iterator[Callable[[], tuple[Array, Array]]]:
        def visit(
            before: Array, window: Window, heats: Array, price: float, random: Array
        ) -> tuple[Array, Array]:
            after = before.copy()
            anneal(
                self.rough, after, window, heats, self._spare(self.level, before), price, random, self.limit
            )
            return before, after

        windows, end = cycle(new_window(self.level) for _ in range(pool.most_tasks)), self.sweeps + sweeps
        mild, hot = _POLISHING_HEATS
        while self.sweeps < end and self._goes_on():
            hottest = mild * (hot / mild) ** self.rng.random()
            heats = hottest * (COLDEST / hottest) ** (np.arange(each)[None] / each)
            heats[0, -2:] = 0
            self.sweeps += each + opening(self.level)
            yield partial(visit, self.present, next(windows), heats, self.price.value, new_state(self.rng))

    def _polish(self, pool: WorkerPool, sweeps: float, each: int) -> None:
        """Anneal one window after another anew, and offer the outcome."""
        for before, after in pool.results(self._visits(pool, sweeps, each)):
            moved = before != after
            # Another worker may have moved the same parts meanwhile.
            still_fits = np.array_equal(self.present[moved], before[moved])
            self._offer(np.where(moved, after, self.present) if still_fits else self.present)

    def _round(self, pool: WorkerPool, afresh: Afresh, length: float) -> None:
        """Every worker anneals from nothing, and then all polish the best layout."""
        workers = len(self.rngs)
        may_merge = self.model.room_count**2 * workers <= _MOST_CELLS
        for places in pool.results(
            partial(afresh.layout, length, rng, may_merge_anew=may_merge) for rng in self.rngs
        ):
            self.sweeps += length
            self._offer(places)
        self._polish(pool, length * workers * _POLISH_AFTER_A_ROUND, _LONG_POLISH)

    def _rounds(self, pool: WorkerPool) -> None:
        """Run ever longer rounds while the budget allows. The first is short, and precedes `Afresh.study`."""
        afresh, workers, n = Afresh(self.rough, self.rng, self.limit), len(self.rngs), self.model.room_count
        began, swept = self.supervisor.share_done(0, self._swaps), self.sweeps

        def affordable() -> float:
            done = self.supervisor.share_done(0, self._swaps)
            return _ROUND_SHARE * (self.sweeps - swept) * (1 - done) / max(done - began, 1e-18) / workers

        left = self.supervisor.quotas[0] * self.sweeps_to_a_swap - swept
        self._round(pool, afresh, length := min(_FIRST_ROUND * n, _ROUND_SHARE * left / workers))
        if affordable() >= length:
            afresh.study()
        while self._goes_on() and (most := affordable()) >= length:
            # One long round finds more than two of half the length, so the last takes all that it can.
            is_last = most < _GROWTH**2 * length
            length = min(most if is_last else _GROWTH * length, _LONGEST_ROUND * n)
            self._round(pool, afresh, length)

    def run(self) -> None:
        with WorkerPool(len(self.rngs)) as pool:
            self._polish(pool, self.model.room_count / 2, _QUICK_POLISH)
            if self.model.rules.cap is None and self._goes_on():
                self._rounds(pool)
            self._polish(pool, math.inf, _LONG_POLISH if self.model.rules.cap is None else _CAPPED_POLISH)


def prepare(model: Model, supervisor: Supervisor, rngs: Sequence[np.random.Generator]) -> list[Job]:
    """Load the kernels. Returns a single job, which hands out work to all workers."""
    supervisor.pool_budgets()
    with supervisor.loading():
        places, random = np.arange(2), np.zeros(1, np.uint64)
        level, _ = levels.finest(np.eye(2), np.eye(2), None, None, places)
        anneal(level, places, new_window(level), np.zeros((0, 0)), 0, 0.0, random, supervisor.limits[0])
        loss_between(level, places, places)
        zones.load_kernel(level, supervisor.limits[0])
    return [lambda: _Search(model, supervisor, rngs).run()]
