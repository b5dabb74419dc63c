"""A site as the stepper, the views and the app need it, with the same interface as a model of rooms."""

from collections.abc import Sequence
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from roomswap.basics.arrays import Array, frozen
from roomswap.basics.names import numbered
from roomswap.basics.parts import Parts
from roomswap.errors import InputError
from roomswap.method import Tables
from roomswap.model.model import Model, Terms
from roomswap.rules import IndexedRules, Objection, Rules
from roomswap.sites import layouts, starting
from roomswap.sites.floor import TYPING, Floor, by
from roomswap.sites.swaps import Swaps

NO_CORRECTION = "On a site a swap changes all the distances, so the paper's correction does not apply."
# Blocks that differ by less than this share of the site are the same. Typed ones are rounded.
_SAME = 1e-6


class SiteRules(IndexedRules):
    """The only rule is that every shape is kept."""

    def __init__(self, model: "SiteModel", names: Sequence[str]) -> None:
        count = len(names)
        super().__init__(Rules(), names, numbered(count), Parts([1] * count), np.arange(count))
        self._model, self._floor = model, model.floor

    @property
    def restricts(self) -> bool:
        return not self._floor.is_row or len(self._floor.placed) < len(self.names)

    def are_home(self, layout: Array) -> Array:
        """Whether each department has today's block. With no layout of today, nobody counts as moved."""
        model = self._model
        return model.are_alike(layout, model.today) if model.has_today else np.ones(len(self.names), bool)

    def objection_to_swap(self, places: Array, first: int, second: int) -> Objection | None:
        floor, swaps = self._floor, self._model.swaps_at(places)
        for k in (first, second):
            if not floor.area[k]:
                return Objection("door", f"{self.names[k]} {floor.need_in_words(k)}", has_gain=False)
        if not swaps.layout.cuts:
            return Objection("cut", "straight cuts cannot part these rectangles", has_gain=False)
        _, broken, culprit, *sides = (table[first, second] for table in swaps.outcomes)
        if not broken:
            return None
        too_small = f"{self.names[int(culprit)]} would get only {by(*sides)}"
        return Objection("shape", f"{too_small}, but {floor.need_in_words(int(culprit))}")

    def open_swaps(self, places: Array) -> Array:
        swaps, has_size = self._model.swaps_at(places), self._floor.area > 0
        is_open = np.outer(has_size, has_size) & (swaps.outcomes.broken == 0) & bool(swaps.layout.cuts)
        np.fill_diagonal(is_open, False)
        return np.asarray(is_open)

    def breaches(self, layout: Array) -> list[str]:
        return self._floor.breaches(self._model.blocks_at(layout))


class SiteModel(Model):
    """The model of a site. It has no table of distances between rooms.

    Its places are the same as its layouts: arrays in the form that the module `layouts` describes.
    """

    has_fixed_rooms = False

    def __init__(self, flow: Array, floor: Floor, start: Array | None, today: Array | None) -> None:
        self.floor, self.flow, self.has_today = floor, flow, today is not None
        self.rules = SiteRules(self, floor.names)
        self.parts, self.owners = self.rules.parts, self.rules.owners
        self.part_count = self.room_count = len(flow)
        self.split, self.placing, self.is_whole = None, None, False
        # Each pair's trips, both ways, once.
        self.trips = np.triu(self.terms.A + self.terms.A.T)
        self._swaps_of = lru_cache(maxsize=8)(self.fresh_swaps)
        start, self.about_the_start = starting.begun(floor, self.trips, start, today)
        self.start = frozen(start)
        self.today = self.rules.today = self.start if today is None else frozen(today)

    def fresh_swaps(self, data: bytes) -> Swaps:
        return Swaps(self.floor, self.trips, layouts.opened(np.frombuffer(data, np.int64), self.part_count))

    def swaps_at(self, places: Array) -> Swaps:
        return self._swaps_of(np.asarray(places, np.int64).tobytes())

    def blocks_at(self, places: Array) -> Array:
        """Rows of x, y, width and depth, with a column for each department."""
        return self.swaps_at(places).blocks

    def distances_at(self, places: Array, starts: Array, ends: Array) -> Array:
        return np.asarray(self.swaps_at(places).distances[np.ix_(starts, ends)])

    def checked(self, layout: ArrayLike) -> Array:
        return starting.checked(self.floor, layout)

    def breaches_of_today(self) -> list[str]:
        """The rules that today's rectangles break, with more tolerance, since typed numbers are rounded."""
        return self.floor.breaches(self.blocks_at(self.today), TYPING)

    def places_of(self, layout: ArrayLike) -> Array:
        return self.checked(layout).copy()

    def layout_of(self, places: Array) -> Array:
        return places

    def _mended(self, layout: Array) -> Array:
        return starting.begun(self.floor, self.trips, layout, None)[0]

    def random_places(self, rng: "np.random.Generator | None" = None) -> Array:
        return starting.at_random(self.floor, rng or np.random.default_rng())

    def cost_at(self, places: Array, S: Array | None = None) -> float:
        return self.swaps_at(places).cost

    def gain_at(self, places: Array, first: int, second: int) -> float:
        after = places.copy()
        after[[first, second]] = places[[second, first]]
        return self.cost_at(places) - self.cost_at(after)

    def are_alike(self, layout: Array, other: Array) -> Array:
        """For each department, whether it has the same block in both."""
        apart = np.abs(self.blocks_at(layout) - self.blocks_at(other)).max(0)
        return np.asarray(apart <= _SAME * max(self.floor.width, self.floor.depth))

    def is_same(self, layout: Array, other: Array) -> bool:
        return bool(self.are_alike(layout, other).all())

    def _size_of_cost(self, layout: Array) -> float:
        return float(self.reach[0])

    @cached_property
    def reach(self) -> Array:
        """A bound on the whole cost, the same for every department, since any swap may move everyone."""
        floor = self.floor
        size = floor.width + floor.depth + max((abs(x) + abs(y) for x, y in floor.doors.values()), default=0)
        return np.full(self.part_count, np.abs(self.trips).sum() * size)

    @cached_property
    def terms(self) -> Terms:
        """The terms with an empty B, so code that assumes fixed distances fails instead of being wrong."""
        A = self.flow.astype(float)
        np.fill_diagonal(A, 0)
        return Terms(A, np.zeros((0, 0)), None)

    @cached_property
    def has_one_way_distances(self) -> bool:
        return False

    @cached_property
    def is_open_walk(self) -> bool:
        return False

    @cached_property
    def tour(self) -> Array | None:
        return None


class SiteTables(Tables):
    """The flows, the distances and the gains, worked out afresh for each layout."""

    def __init__(self, model: SiteModel, places: Array) -> None:
        self._model, self.places, self.correction = model, places.copy(), ()
        self.A, self.B, self.L = model.terms
        self.multiply()

    def __getattr__(self, name: str) -> Array:
        if name in ("T", "U2"):
            raise InputError(f"{NO_CORRECTION} There is no T, U or F.")
        raise AttributeError(name)

    def multiply(self) -> None:
        swaps = self._model.swaps_at(self.places)
        self.S, self.gains = swaps.distances, swaps.outcomes.gains

    def swap(self, r: int, s: int) -> None:
        self.places[[r, s]] = self.places[[s, r]]
        self.multiply()
