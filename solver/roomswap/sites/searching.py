"""The search on a site or a row: what each worker does, from round to round."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.engine.random_numbers import new_state
from roomswap.engine.supervisor import Job, Supervisor
from roomswap.sites import finding_cuts, layouts, rows, runs, shifting
from roomswap.sites.cuts import Cuts
from roomswap.sites.model import SiteModel

# Each round is this many times as long as the one before, up to the run's `longest_round`.
_GROWTH = 6
# Under a time limit, the last round leaves out this share of the tries that remain, so that it ends in time.
_MARGIN = 0.08
# Sliding seldom saves more than this share of the cost, so a round further behind the best is not slid.
_SLIDING_GAIN = 0.06
# The search on a row restarts after this many kicks for each machine have found nothing better.
_PATIENCE = 4
_KICKS_AT_ONCE = 20


class _Worker:
    def __init__(
        self, model: SiteModel, supervisor: Supervisor, number: int, rng: np.random.Generator
    ) -> None:
        self._model, self._supervisor, self._number, self._rng = model, supervisor, number, rng
        self._tries, self._best, self._least = 0, supervisor.start, math.inf

    def _count_and_go_on(self, further_tries: int = 0) -> bool:
        self._tries = self._supervisor.swaps[self._number] = self._tries + further_tries
        return self._supervisor.should_go_on(self._number, self._tries)

    def _tries_left(self) -> float:
        return self._supervisor.swaps_left(self._number, self._tries)

    def _offer(self, layout: Array) -> float:
        """Report the layout if it keeps every shape and is this worker's best so far. Returns its cost.

        The cost is worked out as the stepper does it, whatever the kernels made of it.
        """
        swaps = self._model.fresh_swaps(layout.tobytes())
        if swaps.cost < self._least and not self._model.floor.breaches(swaps.blocks):
            self._least, self._best = swaps.cost, layout
            reached = swaps.cost <= self._supervisor.goal
            self._supervisor.report(self._number, self._tries, swaps.cost, layout, reached=reached)
        return swaps.cost

    def _take_round(self, run: runs.Run) -> None:
        floor, supervisor = self._model.floor, self._supervisor
        if not run.has_found:
            return
        tree, blocks = run.best()
        cost = self._offer(layouts.with_cuts(finding_cuts.fitted(floor, tree, blocks)))
        is_promising = cost - self._least <= _SLIDING_GAIN * abs(self._least)
        if floor.has_spare and is_promising and not supervisor.halted.is_set():
            from roomswap.sites import sliding

            blocks = sliding.slid(
                floor, self._model.trips, tree, blocks, max(0.0, min(supervisor.seconds_left, 1e6))
            )
            self._offer(layouts.with_cuts(finding_cuts.fitted(floor, tree, blocks)))

    def _sound_tree(self) -> Cuts:
        """The slicing tree of the best layout so far, renumbered so that department k is in room k."""
        layout = layouts.opened(self._best, self._model.part_count)
        names = layout.occupants.tolist()
        return tuple(node._replace(kind=names[node.kind]) if node.is_room else node for node in layout.cuts)

    def anneal(self) -> None:
        """Anneal in ever longer rounds. Short ones come first, for an early answer and to learn the pace."""
        run = runs.Run(self._model.floor, self._model.trips, self._rng)
        length = run.shortest_round
        while self._count_and_go_on():
            left = self._tries_left()
            tries = (
                length
                if left > 2 * length
                else left * (1 if self._supervisor.paced_by_swaps else 1 - _MARGIN)
            )
            for made in run.round(max(1, int(tries)), self._sound_tree()):
                if not self._count_and_go_on(made):
                    break
            self._take_round(run)
            length = min(length * _GROWTH, run.longest_round)

    def _order_at_random(self, row: rows.Row) -> shifting.Order:
        """A random order of the machines. Its `cost` starts at 0, so it tracks only the changes."""
        machines = self._rng.permutation(len(row.pitches))
        places = np.argsort(machines)
        starts = (np.cumsum(row.pitches[machines]) - row.pitches[machines])[places]
        return shifting.Order(
            machines, starts, (row.trips * np.sign(places[:, None] - places)).sum(1), np.zeros(1)
        )

    def shift(self) -> None:
        floor, random = self._model.floor, new_state(self._rng)
        row, rounding = rows.Row.of(floor, self._model.trips), 1e-11 * float(self._model.reach[0])
        while self._count_and_go_on():
            best, tried, idle = self._order_at_random(row), self._order_at_random(row), 0
            while idle < _PATIENCE * len(row.pitches) and self._count_and_go_on():
                before, kicks = (
                    best.cost[0],
                    min(_KICKS_AT_ONCE, self._supervisor.quotas[self._number] - self._tries),
                )
                shifting.improve(row, best, tried, random, kicks, rounding)
                self._count_and_go_on(kicks)
                idle = idle + kicks if best.cost[0] >= before - rounding else 0
                if not idle:
                    self._offer(rows.layout_of(floor, floor.placed[best.machines]))


def _load(model: SiteModel) -> None:
    """Load or compile the kernels, by running a search of a single try."""
    trial, rng = Supervisor(model.start, 1, None, 1), np.random.default_rng(0)
    worker = _Worker(model, trial, 0, rng)
    (worker.shift if model.floor.is_row else worker.anneal)()
    if model.floor.has_spare and not model.floor.is_row:
        from roomswap.sites import sliding  # noqa: F401


def prepare(model: SiteModel, supervisor: Supervisor, rngs: Sequence[np.random.Generator]) -> list[Job]:
    with supervisor.loading():
        _load(model)
    work = _Worker.shift if model.floor.is_row else _Worker.anneal
    return [partial(work, _Worker(model, supervisor, number, rng)) for number, rng in enumerate(rngs)]
