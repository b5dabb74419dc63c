"""Suganami's tables, under the paper's letters.

With flow A, placement cost L, and S the distances between departments where they now stand:

    T = A Sᵀ + Aᵀ S + L      U = (A + Aᵀ) ∘ (S + Sᵀ) / 2      F = T + U
    gain(i, j) = F[i,i] + F[j,j] − F[i,j] − F[j,i]

For symmetric distances this is the paper's T = P S and U = P ∘ S, with P = A + Aᵀ.
"""

import numpy as np

from roomswap.basics.arrays import Array, in_bands, is_symmetric, product
from roomswap.model.model import Model

Correction = tuple[tuple[Array, Array], ...]
# Past this many changed rows and columns, one full product is quicker.
_MOST_REVISED = 6


class Tables:
    """T, U and the gains of one layout. `places[i]` is the room of department i."""

    def __init__(self, model: Model, places: Array) -> None:
        self.model = model
        self.A, self.B, self.L = model.terms
        self.places = places.copy()
        self.correction: Correction = ()
        self.multiply()

    def multiply(self) -> None:
        """Work out every table from scratch, in O(n³)."""
        A, p = self.A, self.places
        S = self.S = self.B.take(p, 0).take(p, 1)
        P = A + A.T
        T = product(P, S) if is_symmetric(S) else product(A, S.T) + product(A.T, S)
        self.T = T if self.L is None else T + self.L[:, p]
        # Twice U, so that whole numbers stay whole.
        self.U2 = P * (S + S.T)
        own = self.T.diagonal()
        self.gains = (own[:, None] + own) - (self.T + self.T.T) - self.U2

    def swap(self, r: int, s: int) -> None:
        """Swap two departments by the paper's correction, in O(n²)."""
        A, S, T = self.A, self.S, self.T
        a, b, c, e = A[:, r] - A[:, s], S[:, r] - S[:, s], A[r] - A[s], S[r] - S[s]
        # Where the distances or the flows are symmetric, the two outer products are one.
        if (b == e).all():
            self.correction = ((a + c, b),)
        elif (a == c).all():
            self.correction = ((a, b + e),)
        else:
            self.correction = ((a, b), (c, e))
        # Two tables and two products must fit the cache together.
        for rows in in_bands(len(T), 4 * len(T)):
            for x, y in self.correction:
                T[rows] -= x[rows, None] * y
                self.gains[rows] -= (x[rows, None] - x) * (y[rows, None] - y)
        self._correct_U(r, s, b + e)
        for table in (T.T, S, S.T):
            table[r], table[s] = table[s].copy(), table[r].copy()
        self.places[r], self.places[s] = self.places[s], self.places[r]
        self._renew_gains(r)
        self._renew_gains(s)

    def _correct_U(self, r: int, s: int, twice_b: Array) -> None:
        """Corrects U by the paper's β: U[r,j] falls by P[r,j] × (S[r,j] − S[s,j]), and U[s,j] likewise."""
        # The distance between r and s themselves does not change.
        twice_b[r] = twice_b[s] = 0
        for k, fall in ((r, twice_b), (s, -twice_b)):
            self.U2[k] -= (self.A[k] + self.A[:, k]) * fall
            self.U2[:, k] = self.U2[k]

    def _renew_gains(self, k: int) -> None:
        """Work out row and column k of the gains again, in O(n)."""
        T = self.T
        self.gains[k] = self.gains[:, k] = (T[k, k] + T.diagonal()) - (T[k] + T[:, k]) - self.U2[k]

    def revise(self, model: Model) -> None:
        """Follow an edit of a few cells in O(n²): only their rows and columns of T are worked out again."""
        (A, B, L), p = model.terms, self.places
        rows = np.flatnonzero(_touched(A, self.A) | _rows_that_differ(L, self.L))
        columns = np.flatnonzero(_touched(B, self.B)[p])
        # When an edit turns fractions into whole numbers, the tables are recomputed, to clear any rounding.
        becomes_exact = A.dtype != self.A.dtype and A.dtype != np.float64
        self.model, self.A, self.B, self.L, self.correction = model, A, B, L, ()
        if becomes_exact or len(rows) + len(columns) > _MOST_REVISED:
            self.multiply()
            return
        tables = (self.S, self.T, self.U2, self.gains)
        self.S, self.T, self.U2, self.gains = (table.astype(A.dtype, copy=False) for table in tables)
        S, T = self.S, self.T
        for k in columns:
            S[k], S[:, k] = B[p[k], p], B[p, p[k]]
        T[rows] = product(A[rows], S.T) + product(A.T[rows], S)
        if L is not None:
            T[rows] += L[rows][:, p]
        T[:, columns] = (product(S[columns], A.T) + product(S.T[columns], A)).T
        if L is not None:
            T[:, columns] += L[:, p[columns]]
        for k in (*rows, *columns):
            self.U2[k] = self.U2[:, k] = (A[k] + A[:, k]) * (S[k] + S[:, k])
            self._renew_gains(k)


def _touched(new: Array, old: Array) -> Array:
    """For each k, whether row k or column k has changed."""
    differs = new != old
    return np.asarray(differs.any(0) | differs.any(1))


def _rows_that_differ(new: Array | None, old: Array | None) -> Array | bool:
    """For each row, whether it has changed. None stands for a table of zeros."""
    if new is None and old is None:
        return False
    return np.asarray(np.not_equal(0 if new is None else new, 0 if old is None else old).any(1))
