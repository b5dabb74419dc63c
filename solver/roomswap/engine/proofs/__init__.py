"""Branch and bound. A tree expands open nodes (frames), and the frontier keeps the nodes that wait.

- Bounds. Every node gets the Gilmore–Lawler bound. If either table is symmetric, the convex bound of
  Anstreicher and Brixius follows, down to the depth where it no longer adds much, and for up to 300 rooms.
  Reduced costs bar departments from rooms. With whole numbers, a bound is rounded up to the next cost that
  can occur.
- Even a proof with no time gets the projected eigenvalue bound of Hadley, Rendl and Wolkowicz. Past 500 rooms
  that bound is worked out only if the time allows: about 10 s at 4,096.
- Branches are the rooms of one department or the departments in one room, whichever leaves less to do.
- Symmetries. Once a branch is done, so are its images under twins and under the symmetries of the flows and
  of the building that leave all placed departments alone. Symmetries are looked for up to 150 rooms.
- Under a small cap on moves, the proof branches on who moves, and on whom that displaces. Each move is priced
  against today's layout. Where that tree may not end in time, both trees take turns.
"""
