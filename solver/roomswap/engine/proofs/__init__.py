"""Branch and bound. A tree turns open frames into more of them, and the frontier keeps those that wait.

- Bounds. Every node has that of Gilmore and Lawler. If either table is symmetric, the convex bound of
  Anstreicher and Brixius follows, down to where it no longer adds much, and for up to 300 rooms. Reduced
  costs bar departments from rooms. Whole costs are rounded up to the next that can occur.
- With no time at all there is the projected eigenvalue bound of Hadley, Rendl and Wolkowicz. Past 500 rooms
  it is worked out only if the time allows: about 10 s at 4,096.
- Branches are the rooms of one department or the departments in one room, whichever leaves less to do.
- Symmetries. Once a branch is done, so are its images under twins and under the symmetries of the flows and
  of the building that leave all placed departments alone. They are looked for up to 150 rooms.
- Under a small cap it branches on who moves, and on whom that displaces. Each move is priced against
  today's layout. Where that may not end in time, both kinds of branching take turns.
"""
