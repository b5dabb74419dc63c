"""One worker's search: ever longer rounds, each with a new population that is allowed to converge slowly."""

from collections.abc import Sequence
from functools import partial
from importlib import import_module

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.engine.supervisor import Job, Supervisor
from roomswap.engine.tabu import bands, first_guess
from roomswap.engine.tabu.bands import Bands
from roomswap.engine.tabu.breeding import RUNS, SWAPS, Population, breed, new_record
from roomswap.method import Tables
from roomswap.model.model import Model

# Rounds are measured in swaps for each room.
_FIRST_ROUND = 400
_LONGEST_ROUND = 400_000
_GROWTH = 8
# The share of departments in which members must differ when a round begins. It falls to nothing.
_SPACING = 0.78
_SLICES = 40
# A population's size is this times the square root of the number of children that its round will make.
_SIZE = 0.6


def _population(members: list[Array], record: Array, by_rooms: bool) -> Population:
    n = len(members[0])
    # The padding keeps two workers' children off one cache line.
    child, holder = np.zeros((2, n + 16), np.int64)[:, :n]
    return Population(np.array(members), np.full(len(members), np.inf), child, holder, record, by_rooms)


class _Worker:
    def __init__(
        self,
        number: int,
        rng: np.random.Generator,
        model: Model,
        supervisor: Supervisor,
        shared: Bands,
        by_rooms: bool,
    ) -> None:
        self.number, self.rng, self.by_rooms = number, rng, by_rooms
        self.model, self.supervisor = model, supervisor
        self.bands = bands.for_worker(shared, rng)
        self.goal = supervisor.goal + shared.tolerance
        # With twins even random layouts agree in many rooms, and good ones in far more, so the spacing is
        # smaller.
        twins = np.bincount(shared.kinds)
        self.spacing = _SPACING * shared.n * (1 - twins @ (twins - 1) / shared.n**2) ** 2
        self.record = new_record(shared.n)
        self.best, self.best_cost = shared.places, np.inf

    @property
    def swaps(self) -> int:
        return int(self.bands.clock[0])

    def _goes_on(self) -> bool:
        return self.supervisor.should_go_on(self.number, self.swaps)

    def _offer(self, places: Array, cost: float) -> None:
        if cost < self.best_cost:
            self.best, self.best_cost = places.copy(), cost
        reached = self.best_cost <= self.goal
        self.supervisor.report(self.number, self.swaps, self.best_cost, self.best, reached=reached)

    def _breed(self, group: Population, swaps: float, spacing: float) -> None:
        until, limit = int(self.swaps + 1 + swaps), self.supervisor.limits[self.number]
        breed(self.bands, group, until, max(1.0, spacing), self.goal, limit)
        top = group.costs.argmin()
        self._offer(group.layouts[top], group.costs[top])

    def _seeds(self) -> list[Array]:
        """The improved start and, for the first worker, a guess at the problem's coarse shape."""
        self._breed(_population([self.best], self.record, self.by_rooms), 0, 0)
        seeds = [self.best]
        if self.number == 0 and self._goes_on():
            guess = first_guess.guess(self.model, self.rng, self.supervisor)
            if guess is not None:
                seeds.insert(0, guess)
                self._offer(guess, float(self.model.cost(self.model.layout_of(guess))))
        return seeds

    def _round(self, length: int, seeds: list[Array]) -> None:
        """Breed a new population for `length` swaps. The last round takes whatever is left of the budget."""
        n, supervisor = self.bands.n, self.supervisor
        left = supervisor.swaps_left(self.number, self.swaps)
        # The first round (the one with seeds) never counts as the last: the rate of swaps is not yet known.
        is_last = left < 4 * length and not seeds
        planned = left if is_last else min(left, length)
        first_swap, began = self.swaps, supervisor.share_done(self.number, self.swaps)
        children = max(planned, 0) * self.record[RUNS].sum() / self.record[SWAPS].sum()
        size = int(np.clip(_SIZE * np.sqrt(children), 2, 200))
        newcomers = [self.model.random_places(self.rng) for _ in range(size - len(seeds))]
        group = _population([*seeds, *newcomers], self.record, self.by_rooms)
        done = 0.0
        while done < 1 and self._goes_on():
            self._breed(group, min(planned / _SLICES, 2e8 / n**2), self.spacing * (1 - done))
            done = (supervisor.share_done(self.number, self.swaps) - began) / max(1 - began, 1e-9)
            if not is_last:
                done = max(done, (self.swaps - first_swap) / length)

    def run(self) -> None:
        n = self.bands.n
        seeds, length = self._seeds(), _FIRST_ROUND * n
        while self._goes_on():
            self._round(length, seeds)
            seeds, length = [], min(length * _GROWTH, _LONGEST_ROUND * n)


def prepare(model: Model, supervisor: Supervisor, rngs: Sequence[np.random.Generator]) -> list[Job]:
    """Build what the workers share and load the kernel. Returns a job for each worker."""
    places = model.places_of(supervisor.start)
    shared = bands.build(model, Tables(model, places))
    # Published instances often give the distances first, so the denser table is taken to be the distances.
    by_rooms = bool(np.count_nonzero(shared.Q) >= np.count_nonzero(shared.P))
    with supervisor.loading():
        if model.rules.restricts:
            # Random starts under rules need SciPy, and its import must not count as search time.
            import_module("scipy.optimize")
        breed(
            shared, _population([places], new_record(shared.n), by_rooms), 0, 0.0, 0.0, supervisor.limits[0]
        )

    def work(number: int, rng: np.random.Generator) -> None:
        _Worker(number, rng, model, supervisor, shared, by_rooms).run()

    return [partial(work, *worker) for worker in enumerate(rngs)]
