"""Open floors and rows, on which each department is one rectangle. All their mathematics is here.

`SiteModel` has the interface of a `Model` of rooms: costs, gains, objections and a start. So the stepper,
the trail, undo and most views serve both, and `site_of(problem)` tells them apart where a rectangle must be
shown. A site's layout is an array like any other, with its cuts after its rooms, and only `sites/` looks
inside. In the app, a pane or a command that serves one kind says so with `only_on=Ground.ROOMS` or
`Ground.SITE`, and the screen hides or refuses it on the other.

- A step exchanges two leaves and makes the same cuts anew. All distances may change, so each pair's gain
  comes from costing its layout afresh. That is numpy, and nothing is compiled.
- The search on a site anneals the slicing tree: it exchanges, moves and turns branches. A broken shape adds
  a penalty, and only layouts that keep every shape are answers. Spare floor is held in extra leaves, whose
  sizes change too. After each good round, a linear programme slides the blocks together and reshapes them.
  Each tree that is tried counts as one of `iterations`.
- The search on a row moves one machine past its neighbours at O(1) a place, with random kicks and fresh
  starts. A kick is one of `iterations`.
- The proof of a row is dynamic programming over the set of machines that come first, so its work doubles
  with each machine.

In a saved file, a place such as `"6(0.8,1,0.8) |(0.2) -"` is the sixth leaf of the tree, and the cuts that
follow it in postfix order. `|` is upright and `-` is flat. The shares in brackets, from 0 to 1, say how a
leaf is shaped and placed, and how a cut parts its spare floor.
"""
