"""The search of large buildings, which never holds more of a gain table than one window of it.

- A window is the 64 rooms nearest to some department, or to it and to a far partner. Everyone else stands
  still, so the window's T is small, and the paper's correction keeps it. The heat follows the window's own
  gains.
- A new layout comes in one of the next three ways. Flows "form groups" if merging them into eights takes in
  55 % of them. Rooms "nest" if a gap in the steps between nearest rooms parts them into tight groups, such
  as floors or bays. With more than 100 partners each, and in the first short round, it is always from
  coarse to fine.
- By zones, where the flows form no groups. The rooms are merged into at most 160 zones. Each department in
  turn draws its zone afresh, from all at once. A zone may hold too many meanwhile, at a rising price, so
  nobody waits for room.
- From the top down, where the flows form groups and the rooms nest. The outermost groups of rooms are the
  zones. Clusters of partners find theirs first, and then ever smaller ones. Each group is then a problem of
  its own, in which partners outside count as placement costs.
- From coarse to fine, otherwise. Close partners are merged in pairs, and so are neighbouring rooms, until
  at most 48 are left. Each level is annealed window by window, and hands its layout down. A team thus
  crosses the building in one swap. Coarse levels know the rules as fines, and the finest keeps them.
- A light department of several rooms is annealed as if it held together half as firmly as is usual. Else it
  would fill distant nooks. The layouts are still judged by their true cost.
- Polishing anneals one window of the present layout anew, and keeps it if it is better. After many failures
  in a row it takes a small loss. All workers share that layout, and the best one met is the answer.
- Rounds of both steps triple in length, and the last takes most of what is left. Each worker anneals afresh
  in each, and merges afresh too where the round is long enough and memory allows.
- Under a cap there is only polishing. A move must then earn a price, which rises while the cap binds. Half
  of the windows are at a department that has moved, since a better move must wait till a worse one is
  undone.
- About n²/32 tried swaps count as one of `iterations`, since they take as long as one swap of tabu search.
"""
