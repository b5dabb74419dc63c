"""Coarsening of the flows as a sparse graph. Only partners are merged, so clusters differ in size."""

from typing import NamedTuple

import numpy as np

from roomswap.basics.arrays import Array

# Coarsening ends once a step leaves more than this share of the clusters.
_STALLED = 0.93


class Clusters(NamedTuple):
    """The flows as an edge list in both directions, sorted by `own`. `sizes` counts each cluster's parts."""

    own: Array
    partners: Array
    trips: Array
    sizes: Array

    @classmethod
    def of(cls, flows: Array) -> "Clusters":
        own, partners = np.divmod(np.flatnonzero(flows), len(flows))
        return cls(own, partners, flows[own, partners], np.ones(len(flows), np.float32))

    def mates(self, most: float, rng: np.random.Generator) -> Array:
        """The cluster that each cluster merges with, or itself. No pair has more than `most` parts.

        Small clusters with heavy flows pair off first. Clusters with no flows pair off among themselves.
        """
        own, partners, trips, sizes = self
        some = np.flatnonzero((own < partners) & (trips > 0) & (sizes[own] + sizes[partners] <= most))
        closeness = (
            trips[some] ** 2 / (sizes[own[some]] * sizes[partners[some]]) * rng.uniform(1, 1.5, len(some))
        )
        some = some[np.argsort(-closeness, kind="stable")]
        lone = np.setdiff1d(np.flatnonzero(2 * sizes <= most), own).tolist()
        mates = list(range(len(sizes)))
        pairs = (
            *zip(own[some].tolist(), partners[some].tolist(), strict=True),
            *zip(lone[::2], lone[1::2], strict=False),
        )
        for one, other in pairs:
            if mates[one] == one and mates[other] == other:
                mates[one], mates[other] = other, one
        return np.array(mates)

    def merged(self, cluster_of: Array) -> "Clusters":
        count, own, partners = int(cluster_of.max()) + 1, cluster_of[self.own], cluster_of[self.partners]
        pairs, pair_of = np.unique((own * count + partners)[own != partners], return_inverse=True)
        trips = np.bincount(pair_of, self.trips[own != partners]).astype(np.float32)
        return Clusters(
            *np.divmod(pairs, count), trips, np.bincount(cluster_of, self.sizes).astype(np.float32)
        )


def coarsened(finest: Clusters, most: float, rng: np.random.Generator) -> list[tuple[Array, Clusters]]:
    """Ever coarser sets of clusters, none of whose clusters has more than `most` parts.

    Each set comes with the map from the previous set's clusters to its own.
    """
    scales, fine = list[tuple[Array, Clusters]](), finest
    while True:
        mates = fine.mates(most, rng)
        cluster_of = np.unique(np.minimum(mates, np.arange(len(mates))), return_inverse=True)[1]
        if cluster_of.max() + 1 > _STALLED * len(mates):
            return scales
        scales.append((cluster_of, fine := fine.merged(cluster_of)))
