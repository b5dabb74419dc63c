"""The search and the proof, with their threads and their clock.

A module that imports `compiling` or `vectors` also loads numba, so it is imported only under
`Supervisor.loading()`.

Workers are threads. Their results are taken in a fixed order, so their timing cannot change the answer.
Kernels are compiled on first use and cached beside the package, or in the user's cache folder if that is
read-only. The app compiles the kernels for the open problem in a second process, at the lowest priority.
While a search waits for its kernels, plain descent lowers the cost. A search that makes all of its
`iterations` ignores the descent's layout, so that its answer is reproducible.

Needless moves are taken out last. Swaps of gain 0 send departments back to today's rooms, and a branch and
bound over the symmetries of the distances finds the equivalent layout with the fewest moves. Both have a
fixed budget of work, and both end 0.2 s after the time limit or a stop. That deadline matters only in a
building with very many symmetries, or with thousands of rooms.

The tour search reverses and exchanges stretches of the tour, with double-bridge kicks. An open walk is solved
as a tour through one dummy room, which joins its ends.
"""
