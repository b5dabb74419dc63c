"""The search and the proof, with their threads and their clock.

Whatever imports `compiling` or `vectors` brings numba with it, and is imported only under `loading()`.

Workers are threads. Their results are taken in a fixed order, so their timing cannot change the answer.
Kernels are compiled on first use and cached beside the package, or in the user's cache folder if that is
read-only. The app has those for the open problem compiled by a second process, at the lowest priority.
Plain descent lowers the cost meanwhile. A search that makes all of its `iterations` does not use that
layout, so that it repeats.

Needless moves are taken out last. Swaps of gain 0 send departments home, and a branch and bound over the
symmetries of the distances finds the image that moves fewest. Both have a fixed budget of work, and both
end 0.2 s after the time limit or a stop. That matters only in a building with very many symmetries, or with
thousands of rooms.

The tour search reverses and exchanges stretches of the tour, with double-bridge kicks. An open walk is a
tour through one more place, which joins its ends.
"""
