"""Annealing a new layout, in the way that suits the flows and the rooms.

If both flows and rooms form groups, parts are assigned to groups of rooms from the top down. If only the
flows do, annealing goes from coarse to fine. If the flows form no groups, it goes by small zones.
"""

import math
from typing import Self

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.engine.annealing import levels, nesting
from roomswap.engine.annealing.levels import Level, Merger, both_ways
from roomswap.engine.annealing.windows import WINDOW, anneal, loss_between, new_window
from roomswap.engine.annealing.zones import Zones, by_zone
from roomswap.engine.random_numbers import new_state

_COARSEST, _MOST_SMALL_ZONES = 48, 160
# Zones are used only if a part has at most this many partners on average.
_MOST_PARTNERS = 100
# Flows form groups if coarsening three times, into clusters of eight, puts this share inside clusters.
_GROUPED = 0.55
# Each pair is a level's first and last temperature. A window stays at about one temperature for a visit,
# which lasts at least _VISIT sweeps.
COLDEST = 0.04
_COARSEST_HEATS, _COARSE_HEATS, _FINE_HEATS, _MILD_HEATS = (
    (1.5, 0.1),
    (0.25, 0.06),
    (1.0, COLDEST),
    (0.35, COLDEST),
)
_VISIT = 8
# The shares of a layout's work that go to the coarse levels, to small zones, to assigning parts to groups of
# rooms, and to arranging the inside of those groups.
_COARSE_SHARE, _ZONES_SHARE, _GROUPS_SHARE, _INSIDES_SHARE = 0.45, 0.75, 0.4, 0.45
# Which partners are merged has a large effect on the result. Coarsening anew pays once a layout gets more
# than this many sweeps for each WINDOW² cells of the flow table.
_WORTH_MERGING = 30


def opening(level: Level) -> int:
    """The work of setting up a window, measured in sweeps."""
    return 4 + len(level.partners) // len(level.kinds) // 20


class Afresh:
    """Anneals new layouts, for any number of threads at once. Work is measured in sweeps of a window."""

    def __init__(self, level: Level, rng: np.random.Generator, limit: Array) -> None:
        self._level, self._limit, count = level, limit, len(level.kinds)
        self._mergers = self._merged(rng) if count > WINDOW else []
        self._small_zones: Zones | None = None
        self._groups: Zones | None = None

    def study(self) -> Self:
        """Set up zones if they suit better than going from coarse to fine. Slow among thousands of rooms."""
        level = self._level
        is_sparse = len(level.partners) <= _MOST_PARTNERS * len(level.kinds) * len(level.flows)
        if self._mergers and is_sparse and self._limit[0]:
            if not self._flows_form_groups():
                self._small_zones = Zones(level, self._merged_rooms())
            elif (groups := nesting.outermost_groups(both_ways(level.distances))) is not None:
                self._groups = Zones(level, groups)
        return self

    def _merged(self, rng: np.random.Generator) -> list[Merger]:
        mergers = [Merger(self._level, rng)]
        while len(mergers[-1].coarse.kinds) > _COARSEST and self._limit[0]:
            mergers.append(Merger(mergers[-1].coarse, rng))
        return mergers

    def _flows_form_groups(self) -> bool:
        if len(self._mergers) < 3:
            return True
        between, whole = (np.abs(each.flows).sum() for each in (self._mergers[2].coarse, self._level))
        return bool(between <= (1 - _GROUPED) * whole)

    def _merged_rooms(self) -> Array:
        zone_of = np.arange(len(self._level.kinds))
        for merger in self._mergers:
            zone_of = merger.coarse_room[zone_of] if zone_of.max() >= _MOST_SMALL_ZONES else zone_of
        return zone_of

    def _cool(
        self, level: Level, places: Array, heats: tuple[float, float], work: float, random: Array
    ) -> None:
        each = max(_VISIT, opening(level))
        visits = math.ceil(work / (each + opening(level)))
        schedule = np.geomspace(*heats, visits * each).reshape(visits, each)
        if level is self._level:
            schedule[-math.ceil(visits / 30) :] = 0
        # No strain is spare: this runs only without a cap, where any strain is a broken rule.
        anneal(level, places, new_window(level), schedule, 0, 0.0, random, self._limit)

    def _coarse_to_fine(self, mergers: list[Merger], work: float, rng: np.random.Generator) -> Array:
        sizes = [len(merger.coarse.kinds) for merger in mergers]
        shares = np.sqrt(sizes) / np.sqrt(sizes).sum()
        places, heats, random = rng.permutation(sizes[-1]), _COARSEST_HEATS, new_state(rng)
        for merger, share in zip(mergers[::-1], shares[::-1].tolist(), strict=True):
            self._cool(merger.coarse, places, heats, work * share, random)
            places, heats = merger.unmerged(places), _COARSE_HEATS
        return places

    def _arrange_insides(self, places: Array, groups: Array, work: float, rng: np.random.Generator) -> None:
        """Anneal each group of rooms as a problem of its own. Partners outside count as placement costs."""
        level, group_of_part, sizes = self._level, groups[places], np.bincount(groups)
        trips = by_zone(both_ways(level.flows), group_of_part).T
        trips[np.arange(len(places)), group_of_part] = 0
        distances = by_zone(both_ways(level.distances), groups) / (len(level.distances) * sizes[:, None])
        placing = levels.placing_with_rules(level)
        for group in np.flatnonzero(sizes > 1).tolist():
            if not self._limit[0]:
                return
            parts, rooms = np.flatnonzero(group_of_part == group), np.flatnonzero(groups == group)
            pulls = np.einsum("pg,gr->pr", trips[parts], distances[:, rooms])
            piece = levels.piece_of(
                level, parts, rooms, pulls + (placing[np.ix_(parts, rooms)] if placing.size else 0)
            )
            places[parts] = rooms[
                Afresh(piece, rng, self._limit).study().layout(work * len(parts) / len(places), rng)
            ]

    def layout(self, work: float, rng: np.random.Generator, *, may_merge_anew: bool = False) -> Array:
        level, count = self._level, len(self._level.kinds)
        if self._small_zones:
            places = self._small_zones.layout(work * _ZONES_SHARE, rng, self._limit)
            heats, spent = _MILD_HEATS, _ZONES_SHARE
        elif self._groups:
            places = self._groups.layout(work * _GROUPS_SHARE, rng, self._limit, by_clusters=True)
            self._arrange_insides(places, self._groups.zone_of, work * _INSIDES_SHARE, rng)
            heats, spent = _MILD_HEATS, _GROUPS_SHARE + _INSIDES_SHARE
        elif self._mergers:
            is_worth_it = may_merge_anew and work > _WORTH_MERGING * (count / WINDOW) ** 2
            mergers = self._merged(rng) if is_worth_it else self._mergers
            places = self._coarse_to_fine(mergers, work * _COARSE_SHARE, rng)
            heats, spent = _FINE_HEATS, _COARSE_SHARE
        else:
            places, heats, spent = rng.permutation(count), (_COARSEST_HEATS[0], COLDEST), 0
        if level.strain.size:
            # So far the rules were only penalties, so the layout may break them.
            places = levels.mended(level, places)
        self._cool(level, cooled := places.copy(), heats, work * (1 - spent), new_state(rng))
        # Where rooms nest exactly, this last annealing can make the layout worse.
        return cooled if loss_between(level, places, cooled) < 0 else places
